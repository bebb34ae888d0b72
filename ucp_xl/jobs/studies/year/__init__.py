"""`study`: the paper's study of a year, by scenario, month and station."""
