"""The charge for one block's deviation, from the table of bands."""

import math
from itertools import pairwise

from ucp_xl.cells.book import Book
from ucp_xl.cells.errors import InputError
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.memory import MemoryBook
from ucp_xl.inputs.declared.deviation import DEVIATION_BANDS, ILLUSTRATIVE_BANDS, OVER, UNDER
from ucp_xl.inputs.reader import read_table
from ucp_xl.inputs.tables.records import Record
from ucp_xl.results.states import TOLERANCE_MW
from ucp_xl.results.wording import megawatts


class Bands:
    def __init__(self, book: Book, log: Findings) -> None:
        """The workbook's own, or else those that Add table would bring. Raises InputError."""
        shipped = list(
            read_table(MemoryBook({DEVIATION_BANDS.name: ILLUSTRATIVE_BANDS}), DEVIATION_BANDS)
            or ()
        )
        self._rows = list(read_table(book, DEVIATION_BANDS, log) or ()) or shipped
        self.illustrative = list(map(_figures, self._rows)) == list(map(_figures, shipped))
        for row in self._rows:
            low, high = _frequencies(row)
            if low >= high:
                text = f"Frequency below is {high:g} Hz; expected more than {low:g} Hz."
                log.error(row.place("below_hz"), text)
        log.raise_problems()

    def charged_mw(self, deviation: float, schedule: float, frequency: float) -> float:
        """The MW that, at the normal rate, cost what this deviation does. Negative is received.

        Each band charges only the part of the deviation that lies within it. Raises InputError.
        """
        size, direction = abs(deviation), OVER if deviation > 0 else UNDER
        if size <= TOLERANCE_MW:
            return 0.0
        # A mean of 50.04 and 50.06 must not fall a hair short of a band that begins at 50.05.
        frequency = round(frequency, 6)
        rows = [
            row
            for row in self._rows
            if row["direction"] == direction
            and _frequencies(row)[0] <= frequency < _frequencies(row)[1]
        ]
        rows.sort(key=lambda row: (_end_mw(row, schedule), _size(row)))
        for first, second in pairwise(rows):
            if _size(first) == _size(second):
                text = (
                    f"This row and {first.place('direction')} both give the same band of "
                    f"{direction.lower()} at {frequency:g} Hz. Change or delete one."
                )
                raise InputError([second.place("direction").problem(text)])
        charged = reached = 0.0
        for row in rows:
            end = min(_end_mw(row, schedule), size)
            charged += (end - reached) * row["rate"] / 100
            reached = end
        if reached < size - TOLERANCE_MW:
            text = (
                f"No band covers an {direction.lower()} of {megawatts(size)} at {frequency:g} Hz. "
                "Add a row for that frequency, with Share of schedule and Up to left blank."
            )
            raise InputError([(rows or self._rows)[-1].place("direction").problem(text)])
        return charged if direction == OVER else -charged


def _figures(row: Record) -> list[object]:
    return [row[field.key] for field in DEVIATION_BANDS.fields if field.key != "basis"]


def _frequencies(row: Record) -> tuple[float, float]:
    return row["from_hz"] or 0.0, row["below_hz"] or math.inf


def _size(row: Record) -> tuple[float, float]:
    return row["percent"] or math.inf, row["mw"] or math.inf


def _end_mw(row: Record, schedule: float) -> float:
    percent, mw = _size(row)
    return mw if math.isinf(percent) else min(abs(schedule) * percent / 100, mw)
