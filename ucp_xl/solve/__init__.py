"""A Case to a Schedule."""
