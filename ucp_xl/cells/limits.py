"""How much the reader accepts."""

MAX_PERIODS = 120_000
MAX_SOURCES = 2_000
MAX_AREAS = 500
MAX_LINES = 1_000
MAX_SOURCE_PERIODS = 25_000_000
MAX_RECORDS = 200_000
"""Rows in a table that is not a series."""
MAX_TEXT_BYTES = 200_000_000
"""Of one CSV or JSON file, unpacked."""
MAX_NUMBER = 1e12
MAX_MW = 1e7
MAX_ERRORS_LISTED = 50
"""For one column; the rest are counted."""
