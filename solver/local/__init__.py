"""Local search from the approximation's set."""
