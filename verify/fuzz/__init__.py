"""Fuzzing solvers and reductions against exact answers."""
