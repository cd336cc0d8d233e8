"""python run_highs.py MODEL SOLUTION"""

import sys

import highspy

if __name__ == "__main__":
    highs = highspy.Highs()
    for option, value in (("threads", 1), ("mip_rel_gap", 0.0), ("mip_abs_gap", 0.0)):
        highs.setOptionValue(option, value)
    if highs.readModel(sys.argv[1]) == highspy.HighsStatus.kError:
        sys.exit("HiGHS cannot read the model")
    highs.run()
    highs.writeSolution(sys.argv[2], 0)
