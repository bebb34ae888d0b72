"""Each job's name, help and arguments. Its code is imported only when it runs."""
