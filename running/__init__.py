"""Child processes, limits, the parallel runner, Dask and checkpoints."""
