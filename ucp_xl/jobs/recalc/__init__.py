"""Change cells and evaluate a workbook's formulas around a solve, without Excel."""
