"""The Z3 decider."""
