"""Each source's profile, and what it says about the source's row in MustTake."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ucp_xl.case import Floats
from ucp_xl.cells.book import Book
from ucp_xl.cells.edits import Edit, SetCells
from ucp_xl.cells.words import is_empty
from ucp_xl.inputs.declared.purchases import MUST_TAKE
from ucp_xl.inputs.merge import Merged
from ucp_xl.inputs.merge.parts import has_formula
from ucp_xl.inputs.merge.room import NoRoom, Room
from ucp_xl.inputs.tables.records import Record, Records
from ucp_xl.jobs.weather.profiles import Profiles


@dataclass(frozen=True, eq=False, kw_only=True)
class Total:
    name: str
    kind: str
    capacity_mw: float
    mw: Floats
    """To a tenth, as it is written."""
    potential_mwh: float
    actual_mwh: float | None

    @property
    def utilisation(self) -> float | None:
        """Per cent of the potential that was taken; at most 100, as the column is."""
        if self.actual_mwh is None or not self.potential_mwh:
            return None
        return round(min(100.0, 100 * self.actual_mwh / self.potential_mwh), 2)

    def doubts(self, row: Record) -> Iterator[str]:
        if abs(self.capacity_mw - row["capacity"]) > 0.005 * row["capacity"]:
            yield (
                f"The sites of {self.name} add up to {self.capacity_mw:,.10g} MW, but its Capacity "
                f"at {row.place('capacity')} is {row['capacity']:,.10g} MW. The sites' MW are used."
            )
        if self.actual_mwh is not None and self.actual_mwh > self.potential_mwh:
            yield (
                f"{self.name} gave {self.actual_mwh / 1000:,.6g} MU, which is more than the "
                f"{self.potential_mwh / 1000:,.6g} MU that the weather allows. Check the span that "
                "the figure covers, the capacity, and for wind the height of the measurements."
            )


def totals_of(profiles: Profiles, actual_mwh: Mapping[str, float]) -> list[Total]:
    """`actual_mwh`, by source, replaces what the sites give."""
    totals = []
    for name in dict.fromkeys(profile.site.source for profile in profiles.sites):
        parts = profiles.of(name)
        mw = sum((part.mw for part in parts[1:]), parts[0].mw).round(1)
        given = [part.site.actual_mwh for part in parts if part.site.actual_mwh is not None]
        total = Total(
            name=name,
            kind=parts[0].site.kind,
            capacity_mw=sum(part.site.capacity_mw for part in parts),
            mw=mw,
            potential_mwh=float(mw.sum()) * profiles.timeline.hours,
            actual_mwh=actual_mwh.get(name, sum(given) if given else None),
        )
        totals.append(total)
    return totals


def set_utilisation(book: Book, table: Records, shares: Mapping[str, float]) -> Merged:
    """Where a cell cannot be written without loss, the user is told what to type."""
    header = MUST_TAKE.field("utilisation").header
    rows = [(row, shares[row["name"]]) for row in table if row["name"] in shares]
    edits: list[Edit] = []
    lines, warnings = [], []
    column = table.columns.get("utilisation")
    if rows and column is None:
        try:
            room = Room(book, table.region, [c.strip for c in table.columns.values()])
            top = room.add_column(header)
            for row, share in rows:
                room.put(place := top._replace(row=row.place().row), share)
                lines.append(f"{header} of {row['name']} ({place}) is now {share:g}.")
            return Merged(room.edits(), lines)
        except NoRoom as reason:
            wanted = ", ".join(f"{share:g} for {row['name']}" for row, share in rows)
            return Merged([], [], [f"MustTake {reason}. Add a {header} column, with {wanted}."])
    for row, share in rows:
        assert column
        place = row.place("utilisation")
        if has_formula(book, place):
            warnings.append(f"{place} keeps its formula. {header} works out to {share:g}.")
            continue
        percent = book.shown_as_percent(place.sheet, place.column, place.row, place.row)[0]
        fraction = percent or getattr(book, "fractions", False)
        edits.append(SetCells(*place, [[round(share / (100 if fraction else column.factor), 4)]]))
        was = "blank" if is_empty(column.strip.cells[row.index]) else f"{row['utilisation']:g}"
        lines.append(f"{header} of {row['name']} ({place}) is now {share:g}; it was {was}.")
    return Merged(edits, lines, warnings)
