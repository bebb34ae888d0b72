"""Read and write a workbook that is open in Excel, through xlwings."""
