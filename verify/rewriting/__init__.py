"""Many models with one known optimum, to put before a solver of SMT-LIB, LP, MPS or OPB."""
