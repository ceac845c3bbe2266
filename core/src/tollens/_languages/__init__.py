"""SMT-LIB and DIMACS: reading them, and replying."""
