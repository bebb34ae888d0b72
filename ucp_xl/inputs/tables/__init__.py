"""Finding a declared table in a book, and reading it as records or as a series."""
