"""One cell, or one column of them, as a name, a number, a unit or a time."""
