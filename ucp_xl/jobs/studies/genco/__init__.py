"""`genco`: a generating company's most profitable schedule, and its offers."""
