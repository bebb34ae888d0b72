"""Dates and times, which a workbook holds as numbers that only their format tells apart."""

import re
from datetime import datetime, time, timedelta
from typing import Literal

Shown = Literal["number", "percent", "date", "time", "duration"]

_BUILT_IN: dict[int, Shown] = {
    **dict.fromkeys((9, 10, 67, 68), "percent"),
    **dict.fromkeys((*range(14, 18), 22, *range(27, 32), 36, *range(50, 59)), "date"),
    **dict.fromkeys((*range(18, 22), *range(32, 36), 45, 47), "time"),
    46: "duration",
}
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?!h+\]|m+\]|s+\])[^\]]*\]|general|e[+-]')
_DAY_MS = 86_400_000
_AFTER_9999 = 2_957_003


def shown_as(format_id: int, code: str | None) -> Shown:
    if code is None:
        return _BUILT_IN.get(format_id, "number")
    code = _LITERALS.sub("", code.lower()).partition(";")[0]
    if "[" in code:
        return "duration"
    # In `0.00 MW` or `Rs 0`, written without quotes, the letters are not months or seconds.
    if re.search("[0#?]", re.sub(r"s\.0+", "s", code)):
        return "percent" if "%" in code else "number"
    if "d" in code or "y" in code:
        return "date"
    return "time" if "h" in code or "s" in code else "date" if "m" in code else "number"


def epoch(date1904: bool) -> datetime:
    return datetime(1904, 1, 1) if date1904 else datetime(1899, 12, 30)


def from_serial(serial: float, shown: Shown, date1904: bool) -> float | datetime | time | timedelta:
    if shown in ("number", "percent") or not 0 <= serial < _AFTER_9999:
        return serial
    span = timedelta(0, 0, 0, round(serial * _DAY_MS))
    # 24:00 is held as 1, and a date in a duration's format is still a date.
    if (shown == "duration" and span.days < 10_000) or (shown == "time" and span.days == 1):
        return span
    return epoch(date1904) + span if span.days else (datetime.min + span).time()


def to_serial(value: datetime | time | timedelta, date1904: bool) -> float:
    if isinstance(value, time):
        value = datetime.combine(epoch(date1904), value)
    if isinstance(value, datetime):
        value = value.replace(tzinfo=None) - epoch(date1904)
    return value / timedelta(days=1)
