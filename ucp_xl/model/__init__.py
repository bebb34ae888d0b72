"""A Case as a MILP, one file per family of constraints."""
