"""python run_cvc5.py FILE.smt2 [OPTION=VALUE ...]"""

import signal
import sys
from importlib.metadata import version

import cvc5


def main(file: str, *options: str) -> None:
    solver = cvc5.Solver()
    for option in options:
        solver.setOption(*option.split("="))
    parser = cvc5.InputParser(solver)
    parser.setFileInput(cvc5.InputLanguage.SMT_LIB_2_6, file)
    while not (command := parser.nextCommand()).isNull():
        print(command.invoke(solver, parser.getSymbolManager()), end="", flush=True)


if __name__ == "__main__":
    if sys.argv[1] == "--version":
        print("cvc5", version("cvc5"))
    else:
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # Python would hear it only after the search.
        main(*sys.argv[1:])
