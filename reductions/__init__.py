"""The source problems, their solvers, and the two constructions that turn them into trees."""
