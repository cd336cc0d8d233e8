"""A machine check of the tree theorem for every number of items and all values."""
