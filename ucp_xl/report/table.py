"""A table of plain values, with a style for each column."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ucp_xl.cells.sheet import Style, Value


@dataclass(frozen=True)
class Table:
    header: list[str]
    rows: list[list[Value]]
    styles: list[Style]


@dataclass(frozen=True)
class Column:
    header: str
    values: Sequence[Value]
    style: Style


def numbers(header: str, values: ArrayLike, style: Style) -> Column:
    """A column from an array, in which NaN stands for a blank cell."""
    array = np.asarray(values)
    cells = array.tolist()
    for row in np.flatnonzero(~np.isfinite(array)):
        cells[row] = None
    return Column(header, cells, style)


def ratio(top: ArrayLike, bottom: ArrayLike) -> np.ndarray:
    """NaN where there is nothing to divide by."""
    divisor = np.asarray(bottom, dtype=float)
    return np.asarray(np.asarray(top) / np.where(abs(divisor) > 1e-6, divisor, np.nan))


def table_of(columns: Iterable[Column]) -> Table:
    chosen = list(columns)
    return Table(
        header=_distinct([column.header for column in chosen]),
        rows=[list(row) for row in zip(*(column.values for column in chosen), strict=True)],
        styles=[column.style for column in chosen],
    )


def _distinct(headers: list[str]) -> list[str]:
    """A source may be named like a column of ours. Look-ups ignore case and take the first
    match, so the later of the two gains a number."""
    reserved, seen, distinct = {header.casefold() for header in headers}, set(), []
    for header in headers:
        name, count = header, 1
        while name.casefold() in seen or (count > 1 and name.casefold() in reserved):
            count += 1
            name = f"{header} ({count})"
        seen.add(name.casefold())
        distinct.append(name)
    return distinct
