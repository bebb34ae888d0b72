"""Carrying one day's closing state into the inputs of the next, and taking that back."""
