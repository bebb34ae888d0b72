"""Questions that take several solves: a folder for each study, and `shared` for what they share.

In each folder, start at `job.py`. It reads the workbook, solves, and describes the sheets.
"""
