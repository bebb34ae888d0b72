"""The chosen series of a report on one run of periods, ready to merge."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ucp_xl.case import Bools
from ucp_xl.cells.book import Book
from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.limits import MAX_PERIODS
from ucp_xl.cells.times import DAY, spelled, spelled_day
from ucp_xl.cells.words import is_blank, listed
from ucp_xl.inputs.declare import Table
from ucp_xl.inputs.merge.existing import find_existing
from ucp_xl.inputs.merge.parts import Incoming
from ucp_xl.jobs.downloads import gaps
from ucp_xl.jobs.downloads.values import Values


def together(table: Table, series: Mapping[str, Values], file: str) -> Incoming:
    """Raises InputError."""
    first = min(int(values.starts[0]) for values in series.values())
    end = max(int(values.starts[-1]) + values.step for values in series.values())
    step = math.gcd(*(n for v in series.values() for n in (v.step, int(v.starts[0]) - first)))
    if (end - first) // step > MAX_PERIODS:
        text = f"The report runs from {spelled(first)} to {spelled(end)}: too long to import."
        raise InputError([Problem(text, file)])
    starts = np.arange(first, end, step)
    columns = {
        key: Incoming(table, v.starts, v.step, {key: v.numbers}).over(key, starts, step)
        for key, v in series.items()
    }
    return Incoming(table, starts, step, columns)


def on_date(incoming: Incoming, date: int, titled: bool, file: str, log: Findings) -> Incoming:
    """One day's report is moved to the date; a longer one is cut to it. Raises InputError."""
    days = incoming.starts // DAY * DAY
    first, last = int(days[0]), int(days[-1])
    if len(days) * incoming.step <= DAY:
        if first != date:
            text = f"The report is for {spelled_day(first)}, and is put on {spelled_day(date)}."
            log.warn(file, text)
        return replace(incoming, starts=incoming.starts + date - first)
    if not titled:
        return incoming
    covered = f"The report runs from {spelled_day(first)} to {spelled_day(last)}"
    if date not in days:
        raise InputError([Problem(f"{covered}, and does not have {spelled_day(date)}.", file)])
    log.note("", f"{covered}; only {spelled_day(date)} is taken.")
    values = {key: numbers[days == date] for key, numbers in incoming.values.items()}
    return replace(incoming, starts=incoming.starts[days == date], values=values)


def with_estimates(book: Book, incoming: Incoming, file: str, log: Findings) -> Incoming:
    """An estimate never replaces a value that the workbook already has."""
    existing = find_existing(book, incoming)
    columns, said = {}, {}
    for key, numbers in incoming.values.items():
        filled = gaps.estimated(numbers, incoming.step)
        if existing and key in existing.columns and len(existing.starts):
            order = np.argsort(existing.starts)
            cells = existing.columns[key].strip.cells
            held = np.array([np.nan if is_blank(cells[row]) else 1.0 for row in order.tolist()])
            table = Incoming(incoming.table, existing.starts[order], existing.step, {key: held})
            filled = np.where(table.over(key, incoming.starts, incoming.step) == 1, numbers, filled)
        columns[key], said[key] = filled, np.isnan(numbers) & ~np.isnan(filled)
    for when, headers in _by_gap(incoming, said).items():
        log.warn(file, f"{headers} is estimated for {when}.")
    return replace(incoming, values=columns)


def report_gaps(incoming: Incoming, hint: bool, file: str, log: Findings) -> None:
    missing = {key: np.isnan(numbers) for key, numbers in incoming.values.items()}
    for when, headers in _by_gap(incoming, missing).items():
        advice = " To estimate them, use --fill-gaps." if hint else ""
        log.warn(file, f"The report has no {headers} for {when}.{advice}")
    first, end = int(incoming.starts[0]), int(incoming.starts[-1]) + incoming.step
    if first % DAY or end % DAY:
        log.warn(file, f"The report covers part of a day: {spelled(first)} to {spelled(end)}.")


def _by_gap(incoming: Incoming, missing: Mapping[str, Bools]) -> dict[str, str]:
    """Columns with the same gaps are said together."""
    headers: dict[str, list[str]] = {}
    for key, flags in missing.items():
        if flags.any():
            when = gaps.described(incoming.starts, incoming.step, flags)
            headers.setdefault(when, []).append(incoming.header(key))
    return {when: listed(names) for when, names in headers.items()}
