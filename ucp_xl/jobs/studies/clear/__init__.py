"""`clear`: a system operator's clearing of the Offers table."""
