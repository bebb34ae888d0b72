"""A user's own columns that have the header of a field which the table can do without.

A list of stations has Commissioned, GCV or Units for its reader's sake, in any words and units.
What cannot be read there is passed over with a warning, and does not stop a solve.
"""

from collections.abc import Sequence
from dataclasses import replace

from ucp_xl.cells.book import Book
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.times import proves_month_first
from ucp_xl.cells.words import is_blank, shown
from ucp_xl.inputs.declare import Table
from ucp_xl.inputs.tables.columns import Column, assign, read_column
from ucp_xl.inputs.tables.stations import take_counts
from ucp_xl.inputs.tables.strips import Strip

_FUEL = {"heat_rate", "gcv", "fuel_price"}


def readable(book: Book, strips: Sequence[Strip], table: Table, log: Findings) -> list[Strip]:
    """The strips, without the headers and cells of that kind."""
    columns = assign(strips, table.fields, Findings())[0]
    if all(field.key in columns for field in table.fields if field.incidental):
        return list(strips)  # Only the template has them all, and there each is meant.
    needed, kept = _needed(columns), {strip: strip for strip in strips}
    own = {k: c for k, c in columns.items() if c.match.field.incidental and k not in needed}
    dates = (x for c in own.values() if c.match.field.kind == "date" for x in c.strip.cells)
    month_first, sizes = proves_month_first(dates), dict(own)
    take_counts(sizes, Findings())
    for key, column in own.items():
        strip, field = column.strip, column.match.field
        if not (faulty := read_column(book, sizes[key], Findings(), month_first)[1]):
            continue
        if column.match.factor is None:
            text = f"{shown(strip.header)} is not used; expected {field.header}."
            log.warn(strip.header_place, text)
        else:
            more = f" So are {len(faulty) - 1:,} more in the column." if len(faulty) > 1 else ""
            text = (
                f"{field.header} is {shown(strip.cells[min(faulty)])}; expected {field.expected}. "
                f"It is taken as blank.{more} To leave the column out, begin its header with Note."
            )
            log.warn(strip.place(min(faulty)), text)
        # Beside 1,200 units of energy, 50 is no count either.
        lost = range(len(strip.cells)) if key == "units" else faulty
        cells = [None if index in lost else cell for index, cell in enumerate(strip.cells)]
        kept[strip] = replace(strip, cells=cells)
    return list(kept.values())


def _needed(columns: dict[str, Column]) -> set[str]:
    """The keys from which some row's Max or cost is to be worked out."""

    def lacking(*keys: str) -> bool:
        typed = [columns[key].strip.cells for key in keys if key in columns]
        rows = enumerate(columns["name"].strip.cells if "name" in columns else ())
        return any(not is_blank(name) and all(is_blank(c[n]) for c in typed) for n, name in rows)

    needed = {"gross", "aux", "units"} if lacking("max") and "gross" in columns else set()
    if columns.keys() >= _FUEL and lacking("energy_charge", "a", "b", "c"):
        needed |= {*_FUEL, "aux"}
    return needed
