"""A cell merged down several rows looks like a value for each, but only the first holds it."""

from collections.abc import Sequence
from itertools import islice, pairwise

from ucp_xl.cells.book import Book
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.words import is_blank, shown
from ucp_xl.inputs.declare import Table
from ucp_xl.inputs.tables.headers import matches
from ucp_xl.inputs.tables.strips import Strip

_MOST_ASKED = 20
"""In one column, as each is a call to Excel."""


def warn_of_merged(book: Book, table: Table, strips: Sequence[Strip], log: Findings) -> None:
    """It is not copied down: a merged rate is each unit's, but a merged limit may be their sum."""
    if not hasattr(book, "is_merged") or table.layout != "records":
        return
    # The reader itself copies down a station's name and a day's date.
    fields = [f for f in table.fields[1:] if f.key != "station" and f.kind not in ("time", "date")]
    for strip in (strip for strip in strips if matches(strip.header, fields)):
        steps = (
            row
            for row, (cell, below) in enumerate(pairwise(strip.cells))
            if below is None and not is_blank(cell)
        )
        for row in islice(steps, _MOST_ASKED):
            if book.is_merged(*strip.place(row + 1)) and book.is_merged(*strip.place(row)):
                text = (
                    f"{shown(strip.header)} is merged over several rows here, but is read only for "
                    "the first. Unmerge the column, and type a value in each row."
                )
                log.warn(strip.place(row), text)
                break
