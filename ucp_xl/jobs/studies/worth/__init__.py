"""`worth`: what each source saves, against its fixed charge."""
