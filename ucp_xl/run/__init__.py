"""A Case to an audited Result: the look-ahead, a fixed past, and the cost of orders."""
