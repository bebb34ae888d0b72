"""Merging a series into a table where it stands."""

from dataclasses import replace

import numpy as np

from ucp_xl.case import Ints
from ucp_xl.cells.book import Book, Cell
from ucp_xl.cells.errors import InputError
from ucp_xl.cells.findings import Findings, Place
from ucp_xl.cells.times import DAY, to_datetime
from ucp_xl.cells.words import is_blank, listed
from ucp_xl.inputs.merge.existing import Existing
from ucp_xl.inputs.merge.parts import TIME_FORMAT, Incoming, Merged, as_number, extent, has_formula
from ucp_xl.inputs.merge.room import NoRoom, Room
from ucp_xl.inputs.series.clock import read_starts
from ucp_xl.inputs.series.context import Context
from ucp_xl.inputs.series.marks import parse_count
from ucp_xl.inputs.series.roles import role_of
from ucp_xl.inputs.series.time_column import time_column


def in_place(book: Book, existing: Existing, incoming: Incoming, keep_step: bool) -> Merged:
    step = existing.step
    if existing.block.grid:
        raise NoRoom("does not have one row to a period")
    anchor = int((existing.starts if len(existing.starts) else incoming.starts)[0])
    if not keep_step and (incoming.step % step or (anchor - incoming.starts[0]) % step):
        raise NoRoom(f"has {step}-minute rows, which cannot hold these periods")
    added = np.setdiff1d(incoming.rows_touched(step, anchor), existing.starts)
    filled = [~np.isnan(incoming.over(key, added, step)) for key in incoming.values]
    writer = _Writer(book, existing, incoming, added[np.any(filled, axis=0)])
    for key in incoming.values:
        writer.column(key)
    if step > incoming.step:
        writer.lines.append(f"The values are averaged into rows of {step} minutes.")
    return Merged(writer.room.edits(), writer.lines, writer.warnings)


class _Writer:
    def __init__(self, book: Book, existing: Existing, incoming: Incoming, added: Ints) -> None:
        self.book, self.existing, self.incoming, self.added = book, existing, incoming, added
        self.name, self.height = incoming.table.name, existing.block.height
        self.timed = [column.strip for column in existing.timed]
        known = [*self.timed, *(column.strip for column in existing.columns.values())]
        self.room = Room(book, existing.block.region, known)
        self.rows = [self.timed[0].place(index).row for index in range(self.height)]
        # There a blank is no trade, which is usual.
        self.blanks_matter = self.name != "TradeBlocks"
        self.lines: list[str] = []
        self.warnings: list[str] = []
        if len(added):
            self._add_rows()

    def column(self, key: str) -> None:
        existing, header = self.existing, self.incoming.header(key)
        starts = np.concatenate([existing.starts, self.added])
        values = self.incoming.over(key, starts, existing.step)
        given = np.flatnonzero(~np.isnan(values)).tolist()
        if not given:
            self.warnings.append(f"{header} covers no whole row of {self.name}, and is left out.")
            return
        column = existing.columns.get(key)
        top = column.strip.header_place if column else self.room.add_column(header)
        replaced = 0
        for index in given:
            held = column and index < self.height
            place = (
                column.strip.place(index) if column and held else top._replace(row=self.rows[index])
            )
            if has_formula(self.book, place):
                text = f"{header} has a formula here, which would be lost. Clear its cells first."
                raise InputError([place.problem(text)])
            factor = column.factor if column else 1
            if header.endswith("(%)") and self._shown_as_percent(place):
                factor = 100
            self.room.cells[place] = as_number(values[index] / factor)
            replaced += bool(column and held and not is_blank(column.strip.cells[index]))
        what = f"{_counted(len(given), 'value')} {extent(starts[given], existing.step)}"
        fate = f"replacing {replaced:,}" if replaced else "in empty cells"
        self.lines.append(f"{header} in {self.name} ({top}) has {what}, {fate}.")
        if not column and self.blanks_matter and (blank := len(values) - len(given)):
            self.warnings.append(f"{header} is blank in {_counted(blank, 'row')} of {self.name}.")

    def _shown_as_percent(self, place: Place) -> bool:
        return self.book.shown_as_percent(place.sheet, place.column, place.row, place.row)[0]

    def _add_rows(self) -> None:
        existing, count = self.existing, len(self.added)
        first = max(self.rows, default=existing.block.region.top) + 1
        if areas := existing.area_column:
            first = max([first, *(areas.place(row).row + 1 for row in range(len(areas.cells)))])
            (area,) = self.incoming.values
            for row in range(first, first + count):
                self.room.cells[areas.header_place._replace(row=row)] = area
        self.room.add_rows(first, count)
        self.rows += range(first, first + count)
        for strip, cells in zip(self.timed, self._times(), strict=True):
            for row, cell in enumerate(cells, first):
                self.room.cells[strip.header_place._replace(row=row)] = cell
        gained = f"{_counted(count, 'row')}, {extent(self.added, existing.step)}"
        self.lines.append(f"{self.name} gains {gained}.")
        left = [
            self.incoming.header(key)
            for key, column in existing.columns.items()
            if key not in (*self.incoming.values, *self.incoming.to_follow)
            and not all(map(is_blank, column.strip.cells))
        ]
        if left and self.blanks_matter:
            self.warnings.append(f"The new rows of {self.name} have no {listed(left, 'or')}.")

    def _times(self) -> list[list[Cell]]:
        """The new rows' cells for each time column, if the reader would read them back rightly."""
        existing, clock = self.existing, self.added % DAY
        made: list[list[Cell]] = []
        for strip in self.timed:
            role, column = role_of(strip.header), strip.header_place.column
            if role in ("year", "month", "minute"):
                raise NoRoom("tells the time in a way that new rows cannot follow")
            if role in ("hour", "block") and len(existing.timed) > 1:
                first = int(0 not in map(parse_count, strip.cells))
                made.append((clock // (60 if role == "hour" else existing.step) + first).tolist())
            elif role == "date" and len(existing.timed) > 1:
                made.append([*map(to_datetime, (self.added - clock).tolist())])
                self.room.formats[column] = "dd-mmm-yyyy"
            elif len(existing.timed) > 1:
                made.append([f"{minute // 60:02}:{minute % 60:02}" for minute in clock.tolist()])
            else:
                made.append([*map(to_datetime, self.added.tolist())])
                self.room.formats[column] = TIME_FORMAT
        longer = [
            time_column(replace(strip, cells=[*strip.cells, *cells], place=lambda _: Place()))
            for strip, cells in zip(self.timed, made, strict=True)
        ]
        read = (
            read_starts(longer, Context(existing.block.titles), Findings())
            if existing.dated
            else None
        )
        if not read or not np.array_equal(read.minutes, np.append(existing.starts, self.added)):
            raise NoRoom("tells the time in a way that new rows cannot follow")
        return made


def _counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"
