"""Puts series into a user's table by time, as edits that leave every other cell alone."""

from collections.abc import Collection, Mapping, Sequence
from datetime import datetime

import numpy as np

from ucp_xl.case import Floats
from ucp_xl.cells.book import Book
from ucp_xl.cells.errors import refusal
from ucp_xl.cells.times import to_minutes
from ucp_xl.inputs.declare import Table
from ucp_xl.inputs.fields import JOB_TABLES, TABLES
from ucp_xl.inputs.merge.existing import find_existing
from ucp_xl.inputs.merge.fresh import on_fresh_sheet
from ucp_xl.inputs.merge.in_place import in_place
from ucp_xl.inputs.merge.parts import Incoming, Merged
from ucp_xl.inputs.merge.room import NoRoom

__all__ = ["Merged", "merge_series"]


def merge_series(
    book: Book,
    table: str | Table,
    times: Sequence[datetime],
    minutes: int,
    columns: Mapping[str, Floats],
    *,
    keep_step: bool = False,
    to_follow: Collection[str] = (),
) -> Merged:
    """Creates the table, or replaces those columns at those times and adds what it lacks.

    `times` start periods of `minutes`, rise, and may have gaps. `columns` are by field key or
    source name, in the declared unit; a NaN changes nothing. With `keep_step`, periods shorter
    than the table's rows are averaged into them. A table that cannot take the change where it
    stands is copied, with the change, to a new sheet. Raises InputError.
    """
    starts = np.array([to_minutes(time) for time in times], dtype=np.int64)
    declared = (TABLES | JOB_TABLES)[table] if isinstance(table, str) else table
    incoming = Incoming(declared, starts, minutes, dict(columns), to_follow)
    existing = find_existing(book, incoming)
    if existing is None:
        return on_fresh_sheet(book, incoming)
    try:
        return in_place(book, existing, incoming, keep_step)
    except NoRoom as reason:
        if declared.name == "Demand" and declared.per_source:
            # A copy would hold only the columns that this merge knows.
            raise refusal(f"Demand {reason}, so this area's figures cannot be added.") from None
        return on_fresh_sheet(book, incoming, existing, str(reason))
