"""The only code that knows a spreadsheet: a file, or live Excel."""
