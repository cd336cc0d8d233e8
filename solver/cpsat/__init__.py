"""Exact optima on any graph, by OR-Tools' CP-SAT."""
