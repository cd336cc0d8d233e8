"""Exact optima on trees with one failure. docs/tree-solver.md has the proof."""
