"""Rows of Maintenance, as overhauls on the whole days of the span."""

from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np

from ucp_xl.case import Case, Ints, Timeline, Unit
from ucp_xl.cells.book import Book
from ucp_xl.cells.errors import refusal
from ucp_xl.cells.findings import Findings, Place
from ucp_xl.cells.times import DAY, to_datetime, to_minutes
from ucp_xl.inputs.declared.adequacy import MAINTENANCE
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
    for row in sound_rows(book, MAINTENANCE, log):
        if not (group := groups.find(row["name"])):
            log.error(row.place(), groups.unknown(row["name"]))
            continue
        if not (built := [name for name in group[1] if name in case.sources.names]):
            log.warn(row.place(), f"{group[0]} is not in service, so its overhaul is left out.")
            continue
        length = round(row["days"])
        first = (row["earliest"] - days.first).days if row["earliest"] else 0
        last = (row["latest"] - days.first).days if row["latest"] else days.count - 1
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
        for index in case.sources.rows(built):
            source = case.sources.all[index]
            station = source.station if isinstance(source, Unit) else ""
            overhauls.append(Overhaul(source.name, index, station, length, starts, row.place()))
    log.raise_problems()
    if not overhauls:
        raise refusal(
            "There are no overhauls to place. Use Add table to add Maintenance, and give each "
            "overhaul a Name and its Days."
        )
    return overhauls
