"""The studies' own inputs, checked against the case. Every problem names its cell."""
