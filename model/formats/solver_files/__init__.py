"""Complete models of an instance, for other solvers to read."""
