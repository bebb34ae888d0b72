"""Each study from a Request to an Outcome: read, solve, describe."""
