"""Rows of Maintenance, as overhauls on the whole days of the span."""

from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np

from ucp_xl.case import Case, Ints, Timeline, Unit
from ucp_xl.case.system import Life
from ucp_xl.cells.book import Book
from ucp_xl.cells.errors import refusal
from ucp_xl.cells.findings import Findings, Place
from ucp_xl.cells.times import DAY, to_datetime, to_minutes
from ucp_xl.inputs.declared.adequacy import MAINTENANCE
from ucp_xl.inputs.tables.records import Record
from ucp_xl.jobs.studies.shared.groups import Groups
from ucp_xl.jobs.studies.shared.tables import sound_rows
from ucp_xl.results.wording import counted, day


class Days:
    """The whole days of a span, counted from 0."""

    def __init__(self, timeline: Timeline) -> None:
        start = to_minutes(timeline.start)
        first = -(-start // DAY) * DAY
        self.first = to_datetime(first)
        self.count = max((start + timeline.periods * timeline.minutes - first) // DAY, 0)
        midnights = first - start + DAY * np.arange(self.count + 1)
        # As in Outages, a period that a day touches is part of it.
        self.firsts: Ints = midnights[:-1] // timeline.minutes
        self.stops: Ints = -(-midnights[1:] // timeline.minutes)

    def date(self, number: int) -> datetime:
        return self.first + timedelta(days=int(number))

    def number(self, date: datetime) -> int:
        return (date - self.first).days

    def periods(self, first: int, count: int) -> slice:
        return slice(int(self.firsts[first]), int(self.stops[first + count - 1]))


@dataclass(frozen=True)
class Overhaul:
    name: str
    row: int
    """Of `case.sources`."""
    station: str
    days: int
    starts: range
    """The days on which it may begin."""
    place: Place


def read_overhauls(
    book: Book, every: Case, case: Case, days: Days, log: Findings
) -> list[Overhaul]:
    """`every` also has the sources that are not in service. Raises InputError."""
    groups, overhauls = Groups(every), []
    lives = {life.source: life for life in case.lives}
    for row in sound_rows(book, MAINTENANCE, log):
        if not (group := groups.find(row["name"])):
            log.error(row.place(), groups.unknown(row["name"]))
            continue
        if not (built := [name for name in group[1] if name in case.sources.names]):
            log.warn(row.place(), f"{group[0]} is not in service, so its overhaul is left out.")
            continue
        if not (starts := _starts(row, days, log)):
            continue
        length = round(row["days"])
        for name in built:
            index, alive = case.sources.row(name), _in_life(starts, length, lives.get(name), days)
            source = case.sources.all[index]
            station = source.station if isinstance(source, Unit) else ""
            if alive:
                overhauls.append(Overhaul(name, index, station, length, alive, row.place()))
            else:
                text = (
                    f"{name} is not in service for {counted(length, 'day')} within these dates, so "
                    "its overhaul is left out. See its Commissioned and Retired."
                )
                log.warn(row.place(), text)
    log.raise_problems()
    if not overhauls:
        how = "Use Add table to add Maintenance, and give each overhaul a Name and its Days."
        raise refusal(f"There are no overhauls to place. {' '.join(log.warnings) or how}")
    return overhauls


def _starts(row: Record, days: Days, log: Findings) -> range:
    """Empty, with an error, if the overhaul does not fit its dates."""
    length = round(row["days"])
    first = days.number(row["earliest"]) if row["earliest"] else 0
    last = days.number(row["latest"]) if row["latest"] else days.count - 1
    starts = range(max(first, 0), min(last + 1, days.count) - length + 1)
    covered = f"Demand covers {counted(days.count, 'whole day')} from {day(days.first)}"
    if first >= days.count > 0 or (last < 0 and row["latest"]):
        key = "earliest" if first >= days.count else "latest"
        log.error(row.place(key), f"{key.title()} is {day(row[key])}, but {covered}.")
    elif last < first and row["latest"]:
        text = f"Latest is {day(row['latest'])}; expected Earliest or later."
        log.error(row.place("latest"), text)
    elif not starts:
        room = counted(starts.stop + length - 1 - starts.start, "day")
        text = f"Days is {length}, but its dates leave only {room}. {covered}."
        log.error(row.place("days"), text)
    return starts


def _in_life(starts: range, length: int, life: Life | None, days: Days) -> range:
    """Otherwise the search would overhaul it for nothing, before it is built or once retired."""
    first = days.number(life.commissioned) if life and life.commissioned else 0
    stop = days.number(life.retired) if life and life.retired else days.count
    return range(max(starts.start, first), min(starts.stop, stop - length + 1))
