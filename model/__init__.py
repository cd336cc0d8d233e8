"""Instances, exact numbers, distances, the cost of a facility set, and file formats."""
