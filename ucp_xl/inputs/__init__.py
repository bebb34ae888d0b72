"""Raw cells to a Case, or to errors that name their cells."""
