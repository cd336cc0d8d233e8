"""The constructions that turn a source problem into a tree, one a file."""
