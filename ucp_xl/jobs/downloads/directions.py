"""What the user says about where the data is in a download."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ucp_xl.cells.addresses import parse_area, split_sheet
from ucp_xl.cells.errors import refusal
from ucp_xl.cells.numbers import plain_number
from ucp_xl.cells.times import DAY, parse_moment
from ucp_xl.cells.words import Unreadable, listed, shown
from ucp_xl.inputs.series.titles import factor_to
from ucp_xl.jobs.downloads.kinds import Kind


@dataclass(frozen=True)
class Directions:
    """Each is None, or empty, where the reader is to find it."""

    sheet: str | None = None
    range: str | None = None
    column: str | None = None
    unit: str | None = None
    period: int | None = None
    sources: Mapping[str, str] = field(default_factory=dict)
    """The column of each source whose header does not name it."""

    def over(self, earlier: "Directions") -> "Directions":
        """These, with the earlier ones for whatever these leave out."""
        return Directions(
            sheet=self.sheet or earlier.sheet,
            range=self.range or earlier.range,
            column=self.column or earlier.column,
            unit=self.unit or earlier.unit,
            period=self.period or earlier.period,
            sources={**earlier.sources, **self.sources},
        )

    def __str__(self) -> str:
        parts = [
            self.sheet and f"sheet {shown(self.sheet)}",
            self.range and f"cells {self.range}",
            self.column and f"column {shown(self.column)}",
            self.unit and f"figures in {self.unit}",
            f"{self.period}-minute periods" if self.period else None,
            *(f"{source} from {shown(column)}" for source, column in self.sources.items()),
        ]
        return listed(filter(None, parts)) or "nothing in particular"

    def fault(self, kind: Kind) -> tuple[str, str] | None:
        """The key of one that cannot be followed, and what was expected of it."""
        if self.range and parse_area(self.range) is None:
            return "range", f"is {shown(self.range)}; expected cells, such as A5:D101."
        if self.unit and not factor_to(self.unit, kind.unit, 60):
            return "unit", f"is {shown(self.unit)}; expected a unit that converts to {kind.unit}."
        if self.period is not None and (self.period < 1 or DAY % self.period):
            return "period", f"is {self.period}; expected minutes that divide a day, such as 15."
        if self.sources and not kind.table.per_source:
            return "source", f"cannot be used for {kind.name}, which has no column for a source."
        return None


def given_directions(arguments: Mapping[str, Any], kind: Kind) -> Directions:
    """Raises InputError."""
    sheet, cells = split_sheet(arguments.get("range") or "")
    directions = Directions(
        sheet=arguments.get("sheet") or sheet,
        range=cells or None,
        column=arguments.get("column") or None,
        unit=arguments.get("unit") or None,
        period=_period(arguments.get("period")),
        sources=dict(map(_source_and_column, arguments.get("source") or ())),
    )
    if fault := directions.fault(kind):
        raise refusal(f"--{fault[0]} {fault[1]}")
    return directions


def given_date(typed: str | None, flag: str = "date") -> int | None:
    """Its midnight. Raises InputError."""
    if typed is None:
        return None
    try:
        moment = parse_moment(typed)
        if moment.day is None or moment.clock:
            raise Unreadable
    except Unreadable as why:
        text = f"--{flag} is {shown(typed)}; expected a date, such as 01-07-2025. {why}"
        raise refusal(text.strip()) from None
    return moment.day


def _period(typed: str | None) -> int | None:
    if typed is None:
        return None
    minutes = plain_number(typed)
    if minutes is None or not minutes.is_integer():
        raise refusal(f"--period is {shown(typed)}; expected minutes, such as 15.")
    return int(minutes)


def _source_and_column(typed: str) -> tuple[str, str]:
    source, _, column = (part.strip() for part in typed.partition("="))
    if not (source and column):
        text = f'--source is {shown(typed)}; expected a source and its column, as "Wind=WTG total".'
        raise refusal(text)
    return source, column
