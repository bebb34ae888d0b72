"""Each day's revisions and actuals, kept in the workbook, and the report that adds them up."""
