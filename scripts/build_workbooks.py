"""Rebuild workbook/*.xlsx from workbook/source: `python3 scripts/run.py workbooks [NAME]...`."""

import sys

from ucp_xl.template.examples import EXAMPLES, example_path
from ucp_xl.template.sources import read_example
from ucp_xl.template.workbook import input_workbook

if __name__ == "__main__":
    for name in sys.argv[1:] or EXAMPLES:
        example_path(name).write_bytes(input_workbook(*read_example(name)))
        print(f"Wrote {example_path(name)}")
