"""Dates and times of day. Both are counted in whole minutes, dates from Excel's day 0."""

import re
from collections.abc import Iterable
from datetime import datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from ucp_xl.cells.book import Cell
from ucp_xl.cells.numbers import plain_number
from ucp_xl.cells.words import Unreadable, tidy

EPOCH = datetime(1899, 12, 30)
DAY = 1440
FIRST_YEAR, LAST_YEAR = 1950, 2199

_MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
WEEKDAY = re.compile(r"\(?\b(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?\b[.,)]*")
_REST = r"(?:(?:t|[ ,_:-]+(?:at )?)(?P<rest>.+))?"
_YEAR = r"(?P<y>\d{4}|\d\d)"
_NUMERIC = re.compile(rf"(?P<d>\d\d?) ?([-/.]) ?(?P<m>\d\d?) ?\2 ?{_YEAR}{_REST}")
_DATES = (
    re.compile(rf"(?P<y>\d{{4}})[-/. ](?P<m>\d\d?|[a-z]{{3,9}})[-/. ](?P<d>\d\d?){_REST}"),
    _NUMERIC,
    re.compile(rf"(?P<d>\d\d?)(?:st|nd|rd|th)?[-/. ]*(?P<m>[a-z]{{3,9}})[-/., ']*{_YEAR}{_REST}"),
    re.compile(rf"(?P<m>[a-z]{{3,9}})[-/. ]*(?P<d>\d\d?)(?:st|nd|rd|th)?[-/., ]+{_YEAR}{_REST}"),
    re.compile(rf"(?P<y>(?:19|20)\d\d)(?P<m>\d\d)(?P<d>\d\d){_REST}"),
)
_LONG_PERIOD = re.compile(
    r"(?:fy ?(?=\d+-)|(?P<m>[a-z]{3,9})[ ,.'/-]*)?(?P<y>(?:19|20)\d\d)(?:-(?P<end>\d\d|\d{4}))?"
)
_CLOCK = re.compile(r"(\d\d?)(?:[:.](\d\d)(?::(\d\d(?:\.\d+)?))?|(\d\d))? ?(?:([ap])\.?m\.?)?")
_SUFFIX = re.compile(r" ?(hrs?\.?|hours)?( ?(ist|\+05:?30))?$")
_ZONE = re.compile(r"\d ?(z|utc|gmt|\+\d\d:?\d\d)$")


class Moment(NamedTuple):
    day: int | None = None
    """Minutes from the epoch to its midnight."""
    clock: int | None = None
    """Minutes after midnight; 1440 for 24:00."""
    length: int | None = None
    """Of a slot such as 00:00-00:15."""

    @property
    def minutes(self) -> int:
        return (self.day or 0) + (self.clock or 0)


def to_minutes(when: datetime) -> int:
    local = when.replace(tzinfo=None) if when.tzinfo else when  # `replace` is slow.
    return round((local - EPOCH).total_seconds() / 60)


def to_datetime(minutes: float) -> datetime:
    return EPOCH + timedelta(minutes=int(minutes))


def spelled_day(minutes: float) -> str:
    return f"{to_datetime(minutes):%d %b %Y}"


def spelled(minutes: float) -> str:
    return f"{to_datetime(minutes):%d %b %Y %H:%M}"


EARLIEST, LATEST = (to_minutes(datetime(year, 1, 1)) for year in (FIRST_YEAR, LAST_YEAR + 1))


def parse_moment(cell: Cell, month_first: bool = False) -> Moment:
    """A date, a time of day, both, or a slot. Raises Unreadable."""
    if isinstance(cell, str) and len(cell) < 100:
        return _from_text(cell, month_first)
    if isinstance(cell, datetime):
        minutes = to_minutes(cell)
        # Readers disagree by a day about Excel's first dates; either way these mean 24:00.
        return Moment(clock=DAY) if minutes in (DAY, 2 * DAY) else _from_minutes(minutes)
    if isinstance(cell, time):
        return Moment(clock=round(cell.hour * 60 + cell.minute + cell.second / 60))
    if isinstance(cell, timedelta):
        return _from_minutes(round(cell.total_seconds() / 60))
    if isinstance(cell, int | float) and not isinstance(cell, bool) and 0 <= cell < 1e8:
        if cell > 19_000_000 and cell == int(cell):
            return _from_digits(str(int(cell)))
        return _from_minutes(round(cell * DAY))
    raise Unreadable


def first_day(text: str) -> datetime | None:
    """Of `1998`, `Mar 1998` or the financial year `1998-99`, as lists of stations give them."""
    if not (found := _LONG_PERIOD.fullmatch(_plain(text))):
        return None
    year, month, end = int(found["y"]), found["m"], found["end"]
    if end:
        return datetime(year, 4, 1) if not month and str(year + 1).endswith(end) else None
    named = (n for n, name in enumerate(_MONTHS, 1) if name.startswith(month or "jan"))
    return next((datetime(year, number, 1) for number in named), None)


def proves_month_first(cells: Iterable[Cell]) -> bool:
    """Whether some of these dates can only be month first, and none can only be day first."""
    pairs = set(_leading_numbers(cells).values())
    return any(a <= 12 < b <= 31 for a, b in pairs) and not any(b <= 12 < a for a, b in pairs)


def either_order(cells: Iterable[Cell]) -> list[str]:
    """The dates that would be other days month first, unless some date settles the order."""
    pairs = _leading_numbers(cells)
    if any(max(pair) > 12 for pair in pairs.values()):
        return []
    return [text for text, (a, b) in pairs.items() if a != b]


def _leading_numbers(cells: Iterable[Cell]) -> dict[str, tuple[int, int]]:
    texts = dict.fromkeys(cell for cell in cells if isinstance(cell, str))
    found = {text: _NUMERIC.fullmatch(_plain(text)) for text in texts}
    return {text: (int(match["d"]), int(match["m"])) for text, match in found.items() if match}


def _from_minutes(minutes: int) -> Moment:
    if 0 <= minutes <= DAY:
        return Moment(clock=minutes)
    if not EARLIEST <= minutes < LATEST:
        raise Unreadable(f"Dates run from {FIRST_YEAR} to {LAST_YEAR}.")
    return Moment(minutes - minutes % DAY, minutes % DAY or None)


def _from_digits(digits: str) -> Moment:
    """Year first, as 20150701. Any other eight digits are an amount."""
    if not (match := _DATES[-1].fullmatch(digits)):
        raise Unreadable(f"Dates run from {FIRST_YEAR} to {LAST_YEAR}.")
    return Moment(_midnight(match["y"], match["m"], match["d"]))


def _plain(text: str) -> str:
    return tidy(WEEKDAY.sub("", tidy(text).lower())).removeprefix("'")


@lru_cache(maxsize=4096)
def _from_text(text: str, month_first: bool) -> Moment:
    text = _plain(text)
    for pattern in _DATES:
        if match := pattern.fullmatch(text):
            day, month = match["d"], match["m"]
            if month_first and pattern is _NUMERIC:
                day, month = month, day
            midnight = _midnight(match["y"], month, day)
            return (
                _slot(match["rest"])._replace(day=midnight) if match["rest"] else Moment(midnight)
            )
    number = plain_number(text)
    if number is not None and number > 2400:
        return parse_moment(number)
    if text.isdigit() and len(text) != 4:
        raise Unreadable
    return _slot(text)


@lru_cache(maxsize=4096)
def _midnight(year: str, month: str, day: str) -> int:
    full_year = int(year) if len(year) == 4 else int(year) + (2000 if int(year) < 70 else 1900)
    named = (number for number, name in enumerate(_MONTHS, 1) if name.startswith(month))
    try:
        date = datetime(full_year, int(month) if month.isdigit() else next(named, 0), int(day))
    except ValueError:
        raise Unreadable("There is no such day. Dates are read day first.") from None
    if not FIRST_YEAR <= full_year <= LAST_YEAR:
        raise Unreadable(f"Dates run from {FIRST_YEAR} to {LAST_YEAR}.")
    return to_minutes(date)


@lru_cache(maxsize=4096)
def _slot(text: str) -> Moment:
    text = _SUFFIX.sub("", text)
    if _ZONE.search(text):
        raise Unreadable("Give local time, with no time zone.")
    first, *rest = re.split(r" ?(?:-|to) ?", text)
    start = _clock(first)
    if not rest:
        return Moment(clock=start)
    length = (_clock(rest[0]) - start) % DAY or DAY
    # 00:00-00:14 and 23:45-23:59 name their last minute.
    if length % 5 == 4:
        length += 1
    if len(rest) > 1 or (DAY // 2 < length < DAY):
        raise Unreadable
    return Moment(clock=start, length=length)


def _clock(text: str) -> int:
    match = _CLOCK.fullmatch(_SUFFIX.sub("", text))
    if not match:
        raise Unreadable
    hour, minute, second = int(match[1]), int(match[2] or match[4] or 0), float(match[3] or 0)
    if match[5] and hour <= 12:
        hour = hour % 12 + (12 if match[5] == "p" else 0)
    minutes = round(hour * 60 + minute + second / 60)
    if minute > 59 or second > 60 or minutes > DAY:
        raise Unreadable
    return minutes
