"""The date and the unit that a report gives in words, around its table."""

import re
from collections.abc import Iterable, Iterator

from ucp_xl.cells.book import Cell
from ucp_xl.cells.times import parse_moment
from ucp_xl.cells.units import conversion
from ucp_xl.cells.words import Unreadable, as_text, is_blank, tidy
from ucp_xl.inputs.tables.day_headers import PAPERWORK

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}"
_ORDINAL = r"\d\d?(?:st|nd|rd|th)?"
_DATE = re.compile(
    r"(?<!\d)(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d? ?[-/.] ?\d\d? ?[-/.] ?(?:\d{4}|\d\d)"
    rf"|{_ORDINAL}[-/. ]*{_MONTH}[-/., ']*(?:\d{{4}}|\d\d)"
    rf"|\b{_MONTH}[-/. ]*{_ORDINAL}[-/., ]+\d{{4}})(?!\d)",
    re.IGNORECASE,
)
_MONTH_YEAR = re.compile(rf"\b({_MONTH})[-/., ']*(\d{{4}}|\d\d)\b", re.IGNORECASE)
_OF_PAPERWORK = re.compile(
    rf"\b({PAPERWORK}|rev(ision)?\W*(no\W*)?\d+\W+dated)\b(?!.*\bfor\b)\D*$", re.IGNORECASE
)
_UNIT = re.compile(
    r"(?<![a-z])((?:rs\.?|inr|₹|rupees|paise|paisa|p) ?(?:/|per|_| ) ?(?:[kmg]wh(?:r)?|unit)"
    r"|[kmg]w(?:hr?)?|mus?|lu|(?:lakh|million) units|hz|mvar?|kv|%)(?![a-z])",
    re.IGNORECASE,
)


def line_of(cells: Iterable[Cell]) -> str:
    return tidy(" ".join(as_text(cell)[:300] for cell in cells if not is_blank(cell)))[:1000]


def days_in(text: str) -> list[int]:
    """The days that a line is about: not that of its printing, nor the end of a range."""
    days: list[int] = []
    end = 0
    for found in _DATE.finditer(text):
        before, end = text[end : found.start()], found.end()
        closes = days and re.fullmatch(r"\W*(-|(to|till|upto|end)( date)?)\W*", before.lower())
        if not closes and not _OF_PAPERWORK.search(before):
            days += list(_readings(found[0]))[:1]
    return days


def without_dates(text: str) -> str:
    return tidy(_DATE.sub(" ", text).replace("( )", ""))


def month_in(lines: Iterable[str]) -> int | None:
    """The first day of the month that a title names."""
    months = (found for line in lines for found in _MONTH_YEAR.finditer(line))
    return next((day for m in months for day in _readings(f"1 {m[1]} {m[2]}")), None)


def _readings(date: str) -> Iterator[int]:
    for month_first in (False, True):
        try:
            yield parse_moment(date, month_first).minutes
        except Unreadable:
            continue


def units_in(text: str) -> list[str]:
    """Each unit of power, energy, price or the like, wherever it stands in the text."""
    units = [found[0] for found in _UNIT.finditer(text.replace("_per_", "/"))]
    priced = r"(?i)^(rs\.?|inr|₹|rupees|paise|paisa|p) ?(?:/|per|_| ) ?"
    return [re.sub(priced, r"\1/", unit) for unit in units]


def without_units(text: str) -> str:
    return tidy(re.sub(r"(?i)[(\[]\s*(in)?\s*[)\]]|\bin\s*$|\*", " ", _UNIT.sub(" ", text)))


def factor_to(unit: str, wanted: str, minutes: int) -> float | None:
    """Energy in a period converts to its mean power."""
    if wanted == "MW" and (energy := conversion(unit, "MWh")):
        return energy * 60 / minutes
    return conversion(unit, wanted)
