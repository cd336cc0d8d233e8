"""Command lines for solvers that PyPI has only as libraries. Each runs without rftfl."""
