"""Wind and solar output from weather files."""
