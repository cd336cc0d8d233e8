"""Command lines for solvers from PyPI. Each runs without rftfl, and with old releases."""
