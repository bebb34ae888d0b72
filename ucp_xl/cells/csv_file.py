"""A table that a job gives as a CSV file, to send or to upload."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from ucp_xl.cells.sheet import Value

_BEGINS_A_FORMULA = ("=", "+", "-", "@")


@dataclass(frozen=True)
class CsvFile:
    label: str
    """Follows the workbook's name in the file's name. A user's text needs cleaning first."""
    rows: Sequence[Sequence[Value]]
    """The header first."""

    def content(self) -> bytes:
        text = io.StringIO()
        csv.writer(text).writerows([_written(value) for value in row] for row in self.rows)
        # Without the byte order mark, Excel does not read the file as UTF-8.
        return text.getvalue().encode("utf-8-sig")


def _written(value: Value) -> object:
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%d %H:%M}"
    if isinstance(value, float):
        return f"{round(value, 6) + 0.0:f}".rstrip("0").rstrip(".")
    if isinstance(value, str) and value.lstrip().startswith(_BEGINS_A_FORMULA):
        return f"'{value}"
    return value
