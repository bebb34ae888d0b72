"""What every spreadsheet has: addresses, sheets, edits, and values as people type them."""
