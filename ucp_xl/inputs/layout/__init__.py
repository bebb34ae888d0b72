"""Where the tables over time are in a sheet, going by its cells alone."""
