"""Bounds on input, well above real use, so that no file can exhaust time or memory."""

MAX_BYTES = 128 * 2**20
MAX_NODES = 1_000_000
MAX_EDGES = 2_000_000
MAX_RECORDS = MAX_NODES + MAX_EDGES
# Of a complete graph: the side of a matrix, or the points of a TSPLIB file.
MAX_POINTS = 1500
MAX_LISTED_NUMBERS = 2_000_000
MAX_NESTING = 100
# A cost has about four times the digits of the data, so it stays below the 4,300 at which
# Python refuses to print an integer.
MAX_DIGITS = 1000
