"""The source problems: their definitions, exact solvers, hard families and files."""
