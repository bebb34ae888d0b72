"""Evaluate a workbook's formulas without Excel."""
