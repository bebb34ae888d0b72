"""The Excel add-in: its buttons, its worksheet functions, and how it is built and installed."""
