"""Metered drawal against the drawal schedule, and the estimated charge for the difference."""
