"""The claims that `reproduce` re-establishes."""
