"""Solvers under test: built-in methods, Python functions and outside programs."""
