"""The periods to schedule, and whether each series covers them."""

from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np

from ucp_xl.case import Ints, Timeline
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.limits import MAX_ERRORS_LISTED, MAX_PERIODS
from ucp_xl.cells.times import DAY, spelled, to_datetime, to_minutes
from ucp_xl.inputs.assemble.sources import Tables
from ucp_xl.inputs.tables.records import Record
from ucp_xl.inputs.tables.series import Series
from ucp_xl.inputs.tables.setting_values import Settings
from ucp_xl.inputs.tables.strips import TitleDay

UNDATED = datetime(2000, 1, 1)


def dated_demand(
    demand: Series, settings: Settings, other: Series | None, tables: Tables, log: Findings
) -> Series:
    """`other` is a dated series, whose first day serves if Demand and Start give none."""
    if demand.dated:
        return demand
    if title := demand.title_day:
        # Start may pick a later day out of several that begin on the title's.
        start = settings["start"]
        if not start or 0 <= to_minutes(start) - title.midnight < demand.end:
            return _from_title(demand, title, log)
        _warn_of_title(title, demand.name, start, log)
    start = settings["start"] or (to_datetime(other.starts[0]) if other else UNDATED)
    guessed = not settings["start"] and not (other and other.end - other.starts[0] <= demand.end)
    dates = [
        row.place(key)
        for rows in tables.rows.values()
        for row in rows
        for key, value in row.values.items()
        if isinstance(value, datetime)
    ]
    if guessed and (dates or other):
        where = dates[0] if dates or not other else other.place(0, None)
        text = f"Demand has no dates, so {where} cannot be placed. Add a Date column, or set Start."
        log.error(demand.place(0, None), text)
    text = f"Demand has no dates, and is taken to begin on {start:%d %b %Y}. Start sets the date."
    log.note(demand.place(0, None), text)
    return demand.from_day(to_minutes(start) // DAY * DAY)


def _from_title(series: Series, title: TitleDay, log: Findings) -> Series:
    day = to_datetime(title.midnight)
    log.note(title.place, f"{series.name} has no dates, and takes {day:%d %b %Y} from this title.")
    return series.from_day(title.midnight)


def _warn_of_title(title: TitleDay | None, what: str, start: datetime, log: Findings) -> None:
    if title and start != UNDATED and title.midnight != to_minutes(start) // DAY * DAY:
        text = (
            f"This title says {to_datetime(title.midnight):%d %b %Y}, but {what} is used "
            f"for {start:%d %b %Y}."
        )
        log.warn(title.place, text)


def span(demand: Series, settings: Settings, log: Findings) -> Timeline | None:
    first, end = int(demand.starts[0]), demand.end
    covered = f"Demand runs from {spelled(first)} to {spelled(end)}"
    start = first if settings["start"] is None else to_minutes(settings["start"])
    anchor = start
    if start == first - first % DAY:
        start = first
    if not first <= start < end:
        log.error(settings.place("start"), f"Start is {spelled(start)}, but {covered}.")
        return None
    if settings["days"] is not None:
        stop = anchor + round(settings["days"] * DAY)
        if stop > end:
            text = f"Days is {settings['days']:g}, which ends at {spelled(stop)}, but {covered}."
            log.error(settings.place("days"), text)
            return None
        end = stop
    minutes = round(settings["period"] or demand.step)
    periods, over = divmod(end - start, minutes)
    if over or periods < 1:
        text = (
            f"The span from {spelled(start)} to {spelled(end)} is not a whole number of "
            f"{minutes}-minute periods. Change Period, Start or Days."
        )
        log.error(settings.place("period" if settings["period"] else "days"), text)
        return None
    if periods > MAX_PERIODS:
        text = f"The span has {periods:,} periods; the most is {MAX_PERIODS:,}. Set fewer Days."
        log.error(settings.place("days"), text)
        return None
    return Timeline(to_datetime(start), minutes, periods)


def dated_over(series: Series, timeline: Timeline, log: Findings) -> Series:
    title = series.title_day
    if title and not series.dated and series.end > DAY and timeline.start != UNDATED:
        return _from_title(series, title, log)
    if not series.dated:
        _warn_of_title(title, series.name, timeline.start, log)
        how = "is used for each day" if series.end <= DAY else "begins on the span's first day"
        log.note(series.place(0, None), f"{series.name} has no dates, and {how}.")
    first = to_minutes(timeline.start)
    days = (first % DAY + timeline.periods * timeline.minutes) // DAY + 1
    return series.from_day(first - first % DAY, days)


def covering_rows(
    series: Series, timeline: Timeline, required: str | None, log: Findings, *, ends: bool = True
) -> Ints:
    """The rows under the span, with an error for a missing time or a blank `required` value.

    Without `ends`, the series may begin late or end early.
    """
    rows = series.rows_under(timeline)
    part = timeline.minutes // rows.shape[1]
    missing = to_minutes(timeline.start) + np.flatnonzero(rows.ravel() < 0) * part
    if not ends:
        missing = missing[(missing > series.starts[0]) & (missing < series.end)]
    if len(missing):
        after = min(int(np.searchsorted(series.starts, missing[0])), len(series.starts) - 1)
        hours = len(missing) * part / 60
        text = (
            f"{series.name} has no row for {spelled(missing[0])}; expected one every "
            f"{series.step} minutes. In all, {hours:,g} h of the span are missing."
        )
        if not series.starts[0] < missing[0] < series.end:
            text += f" It runs from {spelled(series.starts[0])} to {spelled(series.end)}."
        log.error(series.place(after, None), text)
    elif len(gaps := np.flatnonzero(np.diff(series.starts) > series.step)):
        when = spelled(series.starts[gaps[0]] + series.step)
        text = f"{series.name} has no row for {when}, which is outside the span."
        log.note(series.place(int(gaps[0]) + 1, None), text)
    if required:
        check_filled(series, rows, required, log)
    if series.step != timeline.minutes or rows.shape[1] > 1:
        text = (
            f"{series.name} is resampled from {series.step}-minute rows to "
            f"{timeline.minutes}-minute periods, keeping its energy."
        )
        log.note(series.place(0, None), text)
    return rows


def check_filled(series: Series, rows: Ints, key: str, log: Findings) -> None:
    if key not in series.values:
        return
    used = np.unique(rows[rows >= 0])
    blanks = used[np.isnan(series.values[key][used])].tolist()
    reported = {(problem.sheet, problem.cell) for problem in log.problems}
    for row in blanks[:MAX_ERRORS_LISTED]:
        place = series.place(row, key)
        if (place.sheet, place.cell) not in reported:
            what, when = key[0].upper() + key[1:], spelled(series.starts[row])
            log.error(place, f"{what} is blank for {when}; expected a number.")


def with_look_ahead(
    timeline: Timeline, hours: float, needed: list[tuple[Series, str | None]]
) -> Timeline:
    """The span run on for `hours`, or for as long as every series has its values."""
    extra = Timeline(
        timeline.time(timeline.periods), timeline.minutes, timeline.whole_periods(hours)
    )
    known = np.ones(extra.periods, dtype=bool)
    for series, key in needed:
        rows = series.rows_under(extra)
        known &= ~np.isnan(series.over(rows, key)) if key else (rows >= 0).all(axis=1)
    return replace(timeline, periods=timeline.periods + int(np.logical_and.accumulate(known).sum()))


def interval(
    row: Record, keys: tuple[str, str], span: Timeline, log: Findings
) -> tuple[float, float] | None:
    """A row's two times as minutes from the epoch; a blank is endless. None, with an error."""
    midnight = to_minutes(span.start) // DAY * DAY
    one_day = to_minutes(span.time(span.periods)) <= midnight + DAY
    times: list[float] = []
    for key, endless in zip(keys, (-np.inf, np.inf), strict=True):
        value = row[key]
        if not isinstance(value, timedelta):
            times.append(endless if value is None else to_minutes(value))
        elif times and isinstance(row[keys[0]], datetime):
            times.append(times[0] // DAY * DAY + value.total_seconds() / 60)
        elif one_day:
            if not times or row[keys[0]] is None:
                _warn_of_title(row.title_day, f"the time at {row.place(key)}", span.start, log)
            times.append(midnight + value.total_seconds() / 60)
        else:
            log.error(row.place(key), "This time has no date; a span of several days needs one.")
            return None
    if row[keys[1]] == timedelta(0):
        times[1] += DAY
    if times[1] <= times[0]:
        text = (
            f"{spelled(times[1])} is not after the start, {spelled(times[0])} "
            f"({row.place(keys[0])}); expected the time at which it is over."
        )
        log.error(row.place(keys[1]), text)
        return None
    return times[0], times[1]
