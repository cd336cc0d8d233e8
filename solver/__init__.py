"""Exact solvers, the approximation algorithms, and writers of input for other solvers."""
