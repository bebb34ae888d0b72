"""The job that adds up a week or a month from the record. It solves nothing."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from itertools import combinations
from pathlib import Path
from typing import Any

from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.times import to_datetime
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.jobs.desk.record.adding_up import DAY, Day, Period, midnight, runs_of_days
from ucp_xl.jobs.desk.record.entries import Entry, read_record
from ucp_xl.jobs.desk.record.sheets import report_sheets
from ucp_xl.jobs.desk.sheets import DESK_HOURS
from ucp_xl.jobs.downloads.directions import given_date
from ucp_xl.jobs.folders import files_in
from ucp_xl.jobs.job import Outcome, Request
from ucp_xl.results.wording import day, listed

_MOST_DAYS = 366


def report(request: Request) -> Outcome:
    log, records = Findings(), [read_record(request.book)]
    if folder := request.arguments.get("folder"):
        records += _other_records(Path(folder), request, log)
    entries = [entry for entries in records for entry in entries]
    if not entries:
        text = (
            "There is no record yet. Revise, Actual and Next day each begin one. So does a solve "
            f"of up to {DESK_HOURS} hours that has a Market, or periods under an hour. A workbook "
            "with several areas has none."
        )
        raise InputError([Problem(text)])
    dates = sorted({midnight(entry.start) for entry in entries})
    period = Period(entries, *_first_and_last(request.arguments, dates[-1]))
    if len(period.missing) == len(period.days):
        text = f"There is no record of {period.title}. The record has {runs_of_days(dates)}."
        raise InputError([Problem(text)])
    if disputed := [each.date for each in period.days if _differs(each.date, records)]:
        text = (
            f"The workbooks differ on {runs_of_days(disputed)}. Each day counts once: from its "
            "actuals, or else from the schedule that was recorded last."
        )
        log.warn("", text)
    warnings = [*period.warnings(), *log.warnings]
    return Outcome(
        sheets=report_sheets(period, warnings),
        lines=[f"Report for {period.title}.", *period.sentences()],
        warnings=warnings,
        figures=period.figures(),
    )


def _other_records(folder: Path, request: Request, log: Findings) -> list[list[Entry]]:
    records, without = [], []
    for path in files_in(folder, request.path):
        if path.suffix.lower() not in (".xlsx", ".xlsm"):
            continue
        request.progress(f"reading {path.name}", None)
        try:
            records.append(read_record(FileBook(path)))
        except InputError as error:
            log.warn("", f"{path.name} is left out. {error.problems[0]}")
            continue
        without += [] if records[-1] else [path.name]
    if without:
        log.warn("", f"There is no record in {listed(without, most=10)}.")
    return records


def _differs(date: datetime, records: Sequence[Sequence[Entry]]) -> bool:
    """Actuals do not dispute a schedule, which every later workbook has a copy of."""
    days = [Day(date, [e for e in entries if midnight(e.start) == date]) for entries in records]
    return any(a.basis == b.basis and a.supply != b.supply for a, b in combinations(days, 2))


def _first_and_last(arguments: Mapping[str, Any], latest: datetime) -> tuple[datetime, datetime]:
    """Left to itself, it is the month so far."""
    first, last = (_date(arguments.get(name), name) for name in ("from_", "to"))
    if arguments.get("week"):
        if first and last:
            raise InputError([Problem("--week is seven days; give --from or --to, not both.")])
        last = last or (first + 6 * DAY if first else latest)
        return last - 6 * DAY, last
    if last is None and first:
        month_end = (first.replace(day=1) + 32 * DAY).replace(day=1) - DAY
        last = min(latest, month_end) if latest >= first else month_end
    last = last or latest
    first = first or last.replace(day=1)
    if not 0 <= (last - first).days < _MOST_DAYS:
        text = (
            f"The report would run from {day(first)} to {day(last)}; expected a last day that is "
            "not before the first, and within a year of it."
        )
        raise InputError([Problem(text)])
    return first, last


def _date(typed: str | None, name: str) -> datetime | None:
    minutes = given_date(typed, name.rstrip("_"))
    return None if minutes is None else to_datetime(minutes)
