"""python run_highs.py MODEL SOLUTION [OPTION=VALUE ...]"""

import json
import os
import signal
import sys
from importlib.metadata import version

import highspy


def main(model: str, solution: str, *options: str) -> None:
    highs = highspy.Highs()
    for option in ("threads=1", "mip_rel_gap=0.0", "mip_abs_gap=0.0", *options):
        name, value = option.split("=", 1)
        highs.setOptionValue(name, value if value in ("on", "off") else json.loads(value))
    if highs.readModel(model) == highspy.HighsStatus.kError:
        raise ValueError("HiGHS cannot read the model")
    highs.run()
    # An old release still has the file of better solutions open, and would write over the answer.
    if os.path.isfile(solution) and not os.path.islink(solution):
        os.remove(solution)
    highs.writeSolution(solution, 0)


if __name__ == "__main__":
    if sys.argv[1] == "--version":
        print("highspy", version("highspy"))
    else:
        # HiGHS hears no signal, so each better solution goes to the file as soon as it is found.
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        file = f"mip_improving_solution_file={json.dumps(sys.argv[2])}"
        main(*sys.argv[1:], "mip_improving_solution_save=true", file)
