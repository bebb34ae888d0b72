"""DataFrames to cells, and described sheets to DataFrames."""

from collections.abc import Iterable
from datetime import date, datetime, time, timedelta
from typing import Any

import numpy as np
import pandas as pd

from ucp_xl.cells.book import Cell, Rows
from ucp_xl.cells.sheet import Formula, Sheet, Value


def frame_rows(frame: pd.DataFrame, first_header: str) -> Rows:
    """The index becomes the first column, unless it only numbers the rows or is a column too."""
    index = frame.index
    header: list[object] = list(frame.columns)
    levels = [level or first_header for level in index.names]
    only_counts = index.name is None and pd.api.types.is_integer_dtype(index)
    if len(index) and not only_counts and not set(levels) <= set(header):
        header, frame = [*levels, *header], frame.reset_index(allow_duplicates=True)
    rows = [header, *frame.itertuples(index=False, name=None)]
    return [[as_cell(value) for value in row] for row in rows]


def as_cell(value: Any) -> Cell:
    if isinstance(value, np.datetime64):
        value = pd.Timestamp(value)
    if pd.api.types.is_scalar(value) and pd.isna(value):
        return None
    if isinstance(value, pd.Timestamp):
        value = value.to_pydatetime(warn=False)
    elif isinstance(value, pd.Timedelta):
        value = value.to_pytimedelta()
    elif isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, datetime):
        return value.replace(tzinfo=None)
    if isinstance(value, date):
        return datetime.combine(value, time())
    return value if isinstance(value, float | int | time | timedelta) else str(value)


def named_frames(sheets: Iterable[Sheet]) -> dict[str, pd.DataFrame]:
    """Every table that has a defined name, indexed by its first column. One cell is no table."""
    return {
        name: _frame(sheet.cells(area))
        for sheet in sheets
        for name, area in sheet.names.items()
        if area.height * area.width > 1
    }


def _frame(cells: list[list[Value]]) -> pd.DataFrame:
    header, *rows = ([c.value if isinstance(c, Formula) else c for c in row] for row in cells)
    index = pd.Index([row[0] for row in rows], name=header[0])
    body = [[np.nan if cell is None else cell for cell in row[1:]] for row in rows]
    return pd.DataFrame(body, index=index, columns=header[1:])
