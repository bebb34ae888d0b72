"""The Record sheet: a row for each schedule, actual or deviation account, within one day."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any

from ucp_xl.cells import styles
from ucp_xl.cells.book import Book, Cell, region_named
from ucp_xl.cells.findings import Findings, Place
from ucp_xl.cells.sheet import Sheet, Style
from ucp_xl.cells.words import as_text, is_blank, shown
from ucp_xl.report.kit import table_sheet
from ucp_xl.report.table import Column, table_of

RECORD_NAME = "Result_Record"
SCHEDULE, ACTUAL, DEVIATION = "Schedule", "Actual", "Deviation"
BOUGHT, SOLD = "Bought", "Sold"
"""The kinds under which firm trades and the exchange are kept."""

REVISION, FROM_BLOCK = "Revision", "From block"
COST, FIXED, LEFT = "Total cost (Rs)", "Fixed charges (Rs)", "Left on the table (Rs)"
SERVED, SHORTAGE = "Demand met (MWh)", "Shortage (MWh)"
OVERDRAWAL, UNDERDRAWAL = "Overdrawal (MWh)", "Underdrawal (MWh)"
CHARGE, UNPRICED, ILLUSTRATIVE = "Deviation charge (Rs)", "Blocks not charged", "Illustrative rates"
OF_DEVIATION = (OVERDRAWAL, UNDERDRAWAL, CHARGE, UNPRICED, ILLUSTRATIVE)
_TOTALS = (REVISION, FROM_BLOCK, COST, FIXED, SERVED, SHORTAGE, LEFT, *OF_DEVIATION)
_LEADING = ("From", "To", "Entry", "Recorded")
_DRAWAL = "Drawal schedule (MW)"


@dataclass(frozen=True, kw_only=True)
class Entry:
    start: datetime
    end: datetime
    kind: str
    recorded: datetime = field(compare=False)
    figures: Mapping[str, float]
    """By header. A source has two, from `source_header`, unless a later entry has replaced it."""
    drawal_mw: tuple[float, ...] = ()
    """A schedule's, in each of its periods, for meter readings that come days later."""

    def overlaps(self, other: "Entry") -> bool:
        return self.start < other.end and other.start < self.end

    @property
    def replaced(self) -> bool:
        """A later schedule has taken its place, and only its totals are left."""
        return self.kind == SCHEDULE and not (self.drawal_mw or self.sources)

    @property
    def totals(self) -> dict[str, float]:
        return {header: value for header, value in self.figures.items() if header in _TOTALS}

    @property
    def sources(self) -> dict[tuple[str, str], tuple[float, float]]:
        """MWh and Rs, by kind and name."""
        found = {}
        for header in self.figures:
            kind, colon, rest = header.partition(": ")
            if colon:
                name = rest.rpartition(" (")[0]
                mwh, rs = (self.figures.get(source_header(kind, name, u), 0) for u in ("MWh", "Rs"))
                found[kind, name] = (mwh, rs)
        return found


def source_header(kind: str, name: str, unit: str) -> str:
    return f"{kind}: {name} ({unit})"


def read_record(book: Book) -> list[Entry]:
    """Raises InputError for a cell that has been typed over, since a rewrite would lose its day."""
    if (region := region_named(book, RECORD_NAME)) is None:
        return []
    log, entries = Findings(), []
    header, *rows = [
        row[region.left :] for row in book.rows(region.sheet)[region.top : region.bottom + 1]
    ] or [()]
    headers = [as_text(cell) for cell in header]
    if tuple(headers[: len(_LEADING)]) != _LEADING:
        text = "The Record's headers have been changed; expected From, To, Entry and Recorded."
        log.error(Place(region.sheet, region.top, region.left), text)
        log.raise_problems()
    for down, row in enumerate(rows, region.top + 1):
        if all(map(is_blank, row)):
            continue
        cells = {}
        for across, name in enumerate(headers):
            cell = row[across] if across < len(row) else None
            if name and (name in _LEADING or not is_blank(cell)):
                try:
                    cells[name] = _read_cell(name, cell)
                except ValueError as expected:
                    text = (
                        f"{name} in the Record is {shown(cell)}; expected {expected}. Put it "
                        "back, or delete the row."
                    )
                    log.error(Place(region.sheet, down, region.left + across), text)
        if not log.problems:
            entries.append(_entry(cells))
    log.raise_problems()
    return entries


def _read_cell(header: str, cell: Cell) -> object:
    """Raises ValueError, with what was expected."""
    if header == "Entry":
        if cell not in (SCHEDULE, ACTUAL, DEVIATION):
            raise ValueError(f"{SCHEDULE}, {ACTUAL} or {DEVIATION}")
        return cell
    if header in _LEADING:
        if not isinstance(cell, datetime):
            raise ValueError("a date and time")
        return (cell + timedelta(seconds=0.5)).replace(microsecond=0)
    if header == _DRAWAL:
        try:
            return tuple(map(float, as_text(cell).split()))
        except ValueError:
            raise ValueError("numbers with spaces between them") from None
    if not isinstance(cell, int | float):
        raise ValueError("a number")
    return cell


def _entry(cells: dict[str, Any]) -> Entry:
    start, end, kind, recorded = (cells.pop(header) for header in _LEADING)
    drawal = cells.pop(_DRAWAL, ())
    return Entry(
        start=start, end=end, kind=kind, recorded=recorded, figures=cells, drawal_mw=drawal
    )


def record_sheet(entries: Sequence[Entry]) -> Sheet:
    entries = sorted(entries, key=lambda entry: entry.start.date())
    headers = dict.fromkeys([*_TOTALS, *(header for e in entries for header in e.figures)])
    leading = [
        Column("From", [entry.start for entry in entries], styles.TIME),
        Column("To", [entry.end for entry in entries], styles.TIME),
        Column("Entry", [entry.kind for entry in entries], styles.TEXT),
        Column("Recorded", [entry.recorded for entry in entries], styles.TIME),
    ]
    figures = [
        Column(header, [entry.figures.get(header) for entry in entries], _look(header))
        for header in headers
    ]
    drawals = [" ".join(f"{mw:.10g}" for mw in entry.drawal_mw) or None for entry in entries]
    return table_sheet(
        "record",
        "Record",
        table_of([*leading, *figures, Column(_DRAWAL, drawals, styles.INDENTED)]),
        title="The record",
        caption="Report adds up these rows. Keep this sheet: it is the only copy of past days.",
        name=RECORD_NAME,
    )


def _look(header: str) -> Style:
    return styles.TENTHS if header.endswith("(MWh)") else styles.WHOLE
