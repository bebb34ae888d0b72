"""A table with one period to a row."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ucp_xl.case import Floats, Ints, Timeline
from ucp_xl.cells.book import Book, Region
from ucp_xl.cells.findings import Findings, Place
from ucp_xl.cells.times import DAY, spelled, to_minutes
from ucp_xl.cells.words import is_blank, shown
from ucp_xl.inputs.declare import Table
from ucp_xl.inputs.series.clock import Starts, read_starts
from ucp_xl.inputs.series.context import Context
from ucp_xl.inputs.series.order import closing_readings, firsts, off_step
from ucp_xl.inputs.tables.area_columns import Listed, area_columns, area_key, side_by_side
from ucp_xl.inputs.tables.names import Names
from ucp_xl.inputs.tables.source_columns import source_columns
from ucp_xl.inputs.tables.strips import Block, TitleDay
from ucp_xl.inputs.tables.time_strips import split_times
from ucp_xl.inputs.tables.values import read_numbers


@dataclass(frozen=True)
class Series:
    region: Region
    starts: Ints
    """Rising, in minutes from the epoch or, if not `dated`, from the first midnight."""
    step: int
    dated: bool
    values: Mapping[str, Floats]
    """By field key or source name. NaN is a blank."""
    place: Callable[[int, str | None], Place]
    """The cell of a row's value or, with no key, of its time."""
    title_day: TitleDay | None = None
    """The day that a title gives, where the rows have none."""
    areas: Mapping[str, Place] = field(default_factory=dict)
    """Those that it names, each with its cell. Demand keeps their values by `area_key`."""

    @property
    def name(self) -> str:
        return self.region.name

    @property
    def end(self) -> int:
        return int(self.starts[-1]) + self.step

    def from_day(self, midnight: int, days: int = 1) -> "Series":
        """An undated series given a date. One of a day or less repeats for `days`."""
        if self.dated:
            return self
        size, times = len(self.starts), days if self.end <= DAY else 1
        return replace(
            self,
            starts=(midnight + DAY * np.arange(times)[:, None] + self.starts).ravel(),
            dated=True,
            values={key: np.tile(values, times) for key, values in self.values.items()},
            place=lambda row, key: self.place(row % size, key),
        )

    def rows_under(self, timeline: Timeline) -> Ints:
        """For each period, the row under each of its equal parts; -1 where there is none."""
        first = to_minutes(timeline.start)
        part = math.gcd(self.step, timeline.minutes, first - int(self.starts[0]))
        times = first + np.arange(0, timeline.periods * timeline.minutes, part)
        rows = np.searchsorted(self.starts, times, side="right") - 1
        rows[times >= self.starts[rows] + self.step] = -1
        return rows.reshape(timeline.periods, -1)

    def over(self, rows: Ints, key: str, blank: float | Floats = math.nan) -> Floats:
        """The mean over each period, which keeps energy."""
        fill = np.broadcast_to(blank, len(rows))
        if key not in self.values:
            return fill.astype(float)
        values = np.where(rows >= 0, self.values[key][rows], np.nan)
        values = np.where(np.isnan(values), fill[:, None], values)
        level = (values == values[:, :1]).all(axis=1)
        return np.where(level, values[:, 0], values.mean(axis=1))


def read_series_block(
    book: Book, block: Block, table: Table, names: Names | None, log: Findings
) -> Series | None:
    """None if it holds nothing, or, with errors, if its times cannot be read.

    `names` are the sources or areas that may head columns; None if those could not be read.
    """
    listed: Listed = {}
    areas: dict[str, Place] = {}
    if not table.per_source:
        block, listed = side_by_side(block, table, log)
    timed, rest = split_times(block, names)
    if not block.height:
        return None
    if not timed:
        text = f"{table.name} has no Time column; expected Time, or Date with Hour or Block."
        log.error(block.corner, text)
        return None
    if table.per_source:
        columns = source_columns(rest, table, table.per_source, names, log)
    else:
        columns, areas = area_columns(block, table, rest, listed, names, log)
    filled = any(not all(map(is_blank, column.strip.cells)) for column in columns.values())
    if not filled and table.name != "Demand":
        return None
    used = [column.strip for column in timed] + [column.strip for column in columns.values()]
    timeless = [row for row, cell in enumerate(used[0].cells) if cell is None or cell == ""]
    if spare := {row for row in timeless if all(is_blank(strip.cells[row]) for strip in used)}:
        kept = [row for row in range(block.height) if row not in spare]
        timed = [replace(column, strip=column.strip.only(kept)) for column in timed]
        columns = {key: replace(c, strip=c.strip.only(kept)) for key, c in columns.items()}
        if not kept:
            return None
    starts = read_starts(timed, Context(block.titles, daily=table.name != "Demand"), log)
    values = {
        key: read_numbers(book, column.strip, column.match, log)[0]
        for key, column in columns.items()
        if column.match.factor
    }
    if starts is None:
        return None
    values = {key: starts.period_means(column) for key, column in values.items()}
    if not (ordered := _ordered(starts, table, list(values.values()), log)):
        return None
    order, step = ordered
    values = {k: v * 60 / step if columns[k].match.energy else v for k, v in values.items()}

    def place(row: int, key: str | None) -> Place:
        return (columns[key].strip if key in columns and key else starts.strip).place(
            int(order[row])
        )

    values = {key: column[order] for key, column in values.items()}
    if loads := [values[key] for area in areas if (key := area_key("demand", area)) in values]:
        values["demand"] = np.sum(loads, axis=0)
    region = block.region if listed else block.around(used)
    day = None if starts.dated else block.title_day
    return Series(region, starts.minutes[order], step, starts.dated, values, place, day, areas)


def _ordered(
    starts: Starts, table: Table, values: Sequence[Floats], log: Findings
) -> tuple[Ints, int] | None:
    """The rows in time order, and their step. None, with an error, if times repeat or stray."""
    minutes, place = starts.minutes, starts.strip.place
    order, first_of = firsts(minutes)

    def when(row: int) -> str:
        return spelled(minutes[row]) if starts.dated else shown(starts.strip.cells[row])

    repeats = np.flatnonzero(first_of != np.arange(len(minutes)))
    for second in () if starts.snapshots else repeats.tolist():
        first = int(first_of[second])
        # One day's 24:00 and the next day's 00:00 may both be listed.
        midnight = (
            minutes[first] % DAY == 0 and starts.strip.cells[first] != starts.strip.cells[second]
        )
        if midnight and all(np.array_equal(v[first], v[second], equal_nan=True) for v in values):
            continue
        more = f" In all, {len(repeats):,} rows repeat a time." if len(repeats) > 1 else ""
        log.error(place(second), f"{when(second)} is repeated: it is also at {place(first)}.{more}")
        return None
    step = starts.step or 60
    _note_sorting(starts, table, step, log)
    if step > DAY:
        text = (
            f"{when(int(order[1]))} is more than a day after the time before; "
            "expected a row for each period."
        )
        log.error(place(int(order[1])), text)
        return None
    if len(stray := order[off_step(minutes[order], step)]):
        text = f"{when(int(stray[0]))} is off the {step}-minute step of {table.name}."
        log.error(place(int(stray[0])), text)
        return None
    closing = starts.at_24 & closing_readings(minutes, step)
    if closing.any():
        text = (
            "This is the reading at 24:00, which ends its day, so it is not read as a period. "
            "To schedule it, give it the next day's date and 00:00."
        )
        log.warn(place(int(np.argmax(closing))), text)
    return order[~closing[order]], step


def _note_sorting(starts: Starts, table: Table, step: int, log: Findings) -> None:
    moves = np.diff(starts.minutes)
    back = np.flatnonzero(moves < 0)
    daily = not starts.dated and table.name != "Demand"
    if len(back) and not daily and step < DAY // 2 and (moves[back] == step - DAY).all():
        text = (
            "The times run past midnight with no new date, so these rows are sorted earlier on "
            "the same day. If they are for the next day, give them its date."
        )
        log.warn(starts.strip.place(int(back[0]) + 1), text)
    elif len(back):
        text = f"{table.name} is not in time order, and is read sorted."
        log.note(starts.strip.header_place, text)
