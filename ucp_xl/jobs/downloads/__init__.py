"""Reports as they are downloaded, read by their shape and merged into a workbook."""
