"""The last solve's schedule, read back from the result sheets."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta

import numpy as np

from ucp_xl.case import Case, Floats, Schedule, Timeline
from ucp_xl.case.areas import flow_limits
from ucp_xl.cells.book import Book, Cell, region_named
from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.cells.units import KWH_PER_MWH
from ucp_xl.results.states import TOLERANCE_MW, offered_mw, stack
from ucp_xl.results.wording import moment, span

CARRIED_NAME = "Result_Carried"


@dataclass(frozen=True, eq=False, kw_only=True)
class Stored:
    schedule: Schedule
    """A source that the solve did not have is off."""
    must_take_mw: Floats
    """As scheduled, whatever the profiles are now."""
    prices: Floats
    """As `Solution.prices`; NaN where the sheets do not give it."""
    total_cost: Floats
    revised_from: int
    """The first period that the last revision could change; 0 after a plain solve."""
    revision: int = 0
    """How many revisions there have been since the plain solve."""


def named_rows(book: Book, name: str) -> list[list[Cell]]:
    """The cells under one of our defined names; none if it is absent."""
    if (region := region_named(book, name)) is None:
        return []
    width, rows = region.right - region.left + 1, book.rows(region.sheet)
    cut = (row[region.left : region.right + 1] for row in rows[region.top : region.bottom + 1])
    return [[*row, *[None] * (width - len(row))] for row in cut]


def read_stored(book: Book, case: Case) -> Stored:
    """Checks only that it covers this span. Whether it keeps the rules is for the caller."""
    dispatch, commitment, costs = (
        _Columns(book, name, case.timeline) for name in ("Dispatch", "Commitment", "Costs")
    )
    curtailing = dispatch["Curtailed (MW)"] > TOLERANCE_MW
    offered, taken = offered_mw(case), stack((dispatch[s.name] for s in case.must_take), case)
    schedule = Schedule(
        on=stack((commitment[unit.name] for unit in case.units), case) > 0.5,
        output=stack((dispatch[unit.name] for unit in case.units), case),
        drawn=stack((dispatch[contract.name] for contract in case.contracts), case),
        curtailed=np.clip(offered - taken, 0, offered) * curtailing,
        shortage=dispatch["Shortage (MW)"],
        surplus=dispatch["Surplus (MW)"],
        discharged=stack((dispatch[store.name] for store in case.storage), case),
        traded=dispatch["Bought (MW)"] - dispatch["Sold (MW)"],
    )
    prices = costs.numbers("Marginal price (Rs/kWh)")
    if case.areas:
        schedule, prices = _with_areas(book, case, schedule, dispatch)
    return Stored(
        schedule=schedule,
        must_take_mw=taken,
        prices=prices * KWH_PER_MWH,
        total_cost=costs["Total cost (Rs)"],
        revised_from=_revised_from(book, case.timeline),
        revision=_revision(book),
    )


def _with_areas(
    book: Book, case: Case, schedule: Schedule, dispatch: "_Columns"
) -> tuple[Schedule, Floats]:
    flows, prices = (_Columns(book, name, case.timeline) for name in ("Flows", "AreaPrices"))
    names, unknown = case.area_index.names, np.full(case.timeline.periods, np.nan)
    schedule = replace(
        schedule,
        flows=stack((flows[line.name] for line in case.lines), case),
        area_shortage=stack((dispatch[f"Shortage in {name} (MW)"] for name in names), case),
        area_surplus=stack((dispatch[f"Surplus in {name} (MW)"] for name in names), case),
    )
    return schedule, np.array([*map(prices.numbers, names), *(unknown for _ in flow_limits(case))])


def stored_revision(book: Book, timeline: Timeline) -> tuple[int, int]:
    """Its number and first period. That period is 0 if the sheets are of another span."""
    return _revision(book), _revised_from(book, timeline)


def dispatch_column(book: Book, case: Case, header: str) -> Floats:
    return _Columns(book, "Dispatch", case.timeline)[header]


class _Columns:
    def __init__(self, book: Book, sheet: str, timeline: Timeline) -> None:
        rows = named_rows(book, f"Result_{sheet}")
        if len(rows) < 2:
            raise InputError([Problem("This workbook holds no schedule yet. Solve it first.")])
        times, expected = [row[0] for row in rows[1:]], timeline.times()
        if len(named_rows(book, CARRIED_NAME)) > 1 and _same_time(times[-1], timeline.time(-1)):
            text = (
                f"Next day has moved on to {moment(timeline.start)}, which has no schedule yet. "
                "Solve it, or Undo next day to go back."
            )
            raise InputError([Problem(text)])
        if len(times) != len(expected) or not all(map(_same_time, times, expected)):
            begins = f" from {moment(times[0])}" if isinstance(times[0], datetime) else ""
            text = (
                f"The last schedule has {len(times)} periods{begins}, but the inputs now ask for "
                f"{timeline.periods} from {span(timeline, 0, timeline.periods)}. Solve first, or "
                "give the same Start, Days and Period as that solve."
            )
            raise InputError([Problem(text)])
        self._sheet, self._periods = sheet, timeline.periods
        # Time is left out, so that a source may have that name.
        columns = list(zip(*rows, strict=True))[:0:-1]
        self._cells = {str(cells[0]).casefold(): cells[1:] for cells in columns}
        if "time (2)" in self._cells:
            self._cells.setdefault("time", self._cells["time (2)"])

    def numbers(self, header: str) -> Floats:
        """NaN where a cell holds no number."""
        cells = self._cells.get(header.casefold(), [0.0] * self._periods)
        return np.array(
            [cell if isinstance(cell, int | float) else np.nan for cell in cells], float
        )

    def __getitem__(self, header: str) -> Floats:
        if np.isnan(values := self.numbers(header)).any():
            text = f"The column '{header}' no longer holds a number in every row. Solve again."
            raise InputError([Problem(text, self._sheet)])
        return values


def _same_time(cell: Cell, time: datetime) -> bool:
    return isinstance(cell, datetime) and abs(cell - time) < timedelta(seconds=30)


def _revised_from(book: Book, timeline: Timeline) -> int:
    cells = [cell for row in named_rows(book, "Result_RevisedFrom") for cell in row]
    periods = (p for cell in cells for p, t in enumerate(timeline.times()) if _same_time(cell, t))
    return next(periods, 0)


def _revision(book: Book) -> int:
    """A revision that has a time and no number was made before they were numbered."""
    names = ("Result_RevisionNumber", "Result_RevisedFrom")
    cells = [cell for name in names for row in named_rows(book, name) for cell in row]
    numbers = [int(cell) for cell in cells if isinstance(cell, int | float)]
    return numbers[0] if numbers else int(any(isinstance(cell, datetime) for cell in cells))
