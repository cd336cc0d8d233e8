"""python run_highs.py MODEL SOLUTION [OPTION=VALUE ...]"""

import json
import sys
from importlib.metadata import version

import highspy


def main(model: str, solution: str, *options: str) -> None:
    highs = highspy.Highs()
    for option in ("threads=1", "mip_rel_gap=0.0", "mip_abs_gap=0.0", *options):
        name, value = option.split("=")
        highs.setOptionValue(name, value if value in ("on", "off") else json.loads(value))
    if highs.readModel(model) == highspy.HighsStatus.kError:
        raise ValueError("HiGHS cannot read the model")
    highs.run()
    highs.writeSolution(solution, 0)


if __name__ == "__main__":
    if sys.argv[1] == "--version":
        print("highspy", version("highspy"))
    else:
        main(*sys.argv[1:])
