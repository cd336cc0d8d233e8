"""Benchmark sets with known answers: making, auditing and grading on them."""
