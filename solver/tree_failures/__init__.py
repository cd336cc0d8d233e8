"""Exact optima on trees with any number of failures. docs/tree-failures.md has the proof."""
