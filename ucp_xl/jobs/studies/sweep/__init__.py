"""`sweep`: the cases of the Sweeps table."""
