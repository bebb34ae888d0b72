"""The time of each reading in a weather file."""

from collections.abc import Sequence
from datetime import datetime, timedelta

import numpy as np

from ucp_xl.case import Ints
from ucp_xl.cells.errors import InputError
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.numbers import plain_number
from ucp_xl.cells.times import to_minutes
from ucp_xl.cells.words import shown
from ucp_xl.inputs.series.clock import usual_step
from ucp_xl.inputs.series.order import off_step
from ucp_xl.inputs.series.time_column import read_moments
from ucp_xl.jobs.weather.layout import STAMP, Layout


def read_stamps(file: Layout, log: Findings) -> tuple[list[int], Ints, int]:
    """The rows in time order, their minutes since 1970, and the step between them."""
    if len(file.body) < 2:
        raise file.fault(file.top, 0, "There are fewer than two readings under this header.")
    if "locationid" in file.header and "time" in file.header:
        text = "This file has several places. Download a file for each."
        raise file.fault(file.top, file.header.index("locationid"), text)
    if set(STAMP[:4]) <= set(file.header):
        columns = [file.header.index(key) for key in STAMP if key in file.header]
        stamps, column = [_from_parts(file, row, columns) for row in file.body], columns[3]
        if "minute" not in file.header:
            # An hour with no minute is a mean over that hour, which is counted from 0 or from 1.
            hours = {plain_number(file.sheet.cell(row, column)) for row in file.body}
            to_middle = timedelta(minutes=-30 if 24 in hours and 0 not in hours else 30)
            stamps = [stamp + to_middle for stamp in stamps]
        minutes = np.array(stamps, dtype="datetime64[m]").astype(np.int64)
    else:
        column = file.header.index("time")
        moments = read_moments(
            file.sheet.strip("Time", file.top, file.body, column), log, dates=True
        )
        if moments is None:
            raise InputError(log.problems)
        minutes = moments.days + moments.clock - to_minutes(datetime(1970, 1, 1))
    order = minutes.argsort(kind="stable")
    minutes, rows = minutes[order], [file.body[index] for index in order]
    step = usual_step(minutes) or 60
    for wrong, text in (
        (
            np.append(False, np.diff(minutes) == 0),
            "This time is repeated; expected one row for each.",
        ),
        (off_step(minutes, step), f"This time is off the file's {step}-minute step."),
    ):
        if wrong.any():
            raise file.fault(rows[int(wrong.argmax())], column, text)
    if 60 % step:
        raise file.fault(rows[1], column, "Readings must be an hour apart, or a part of an hour.")
    return rows, minutes, step


def _from_parts(file: Layout, row: int, columns: Sequence[int]) -> datetime:
    parts = []
    bounds = ((1900, 2200), (1, 12), (1, 31), (0, 24), (0, 59))
    for key, column, (low, high) in zip(STAMP, columns, bounds, strict=False):
        value = plain_number(cell := file.sheet.cell(row, column))
        if value is None or value != int(value) or not low <= value <= high:
            text = f"{key.title()} is {shown(cell)}; expected a whole number, {low} to {high}."
            raise file.fault(row, column, text)
        parts.append(int(value))
    year, month, day, hour, *minute = parts
    try:
        return datetime(year, month, day) + timedelta(hours=hour, minutes=sum(minute))
    except ValueError:
        raise file.fault(row, columns[2], f"Month {month} of {year} has no day {day}.") from None
