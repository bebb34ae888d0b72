"""Saved macro workbooks call `udfs` by this path, so it stays here."""
