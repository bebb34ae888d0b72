"""Checked tables to the parts of a Case."""
