"""The date and the unit that a report gives in words, around its table."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from ucp_xl.cells.book import Cell
from ucp_xl.cells.units import conversion, parse_unit
from ucp_xl.cells.words import as_text, is_blank, tidy
from ucp_xl.inputs.series.marks import moment_in, words
from ucp_xl.inputs.series.roles import PAPERWORK

MONTH = (
    r"(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|"
    r"sep(?:t(?:ember)?)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)"
)
_ORDINAL = r"\d\d?(?:st|nd|rd|th)?"
_DATE = re.compile(
    r"(?<!\d)(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d? ?[-/.] ?\d\d? ?[-/.] ?(?:\d{4}|\d\d)"
    rf"|{_ORDINAL}[-/. ]*{MONTH}[-/., ']*(?:\d{{4}}|\d\d)"
    rf"|\b{MONTH}[-/. ]*{_ORDINAL}[-/., ]+\d{{4}})(?!\d)",
    re.IGNORECASE,
)
_MONTH_YEAR = re.compile(rf"\b({MONTH})[-/., ']*(\d{{4}}|\d\d)\b", re.IGNORECASE)
_OF_PAPERWORK = re.compile(
    rf"\b({PAPERWORK}|rev(ision)?\W*(no\W*)?\d+\W+dated)\b(?!.*\bfor\b)\D*$", re.IGNORECASE
)
_OF_A_RECORD = re.compile(r"(?i)\b(all[ -]time|highest|so far|record|last year)\b")
_OF_VALIDITY = re.compile(r"(?i)\b(as (on|of|at)|w\.?e\.?f|dated)\b")
_UNIT = re.compile(
    r"(?<![a-z])((?:rs\.?|inr|₹|rupees|paise|paisa|p) ?(?:/|per|_| ) ?(?:[kmg]wh(?:r)?|unit)"
    r"|[kmg]w(?:hr?)?|mus?|lu|(?:lakh|million) units|hz|mvar?|kv|%)(?![a-z])",
    re.IGNORECASE,
)
_CLOSING_UNIT = re.compile(r"(?i)(?:^|[(\[]|\bin )([^()\[\]]+?)[)\].]*$")
_FIGURE_AND_UNIT = re.compile(
    rf"(?<!'00)\d ?{_UNIT.pattern}|{_UNIT.pattern}[)\]]?[ :=-]*(?!20\d\d\b)\d[\d,.]*\s*$",
    re.IGNORECASE,
)
_PLAIN_WORDS = re.compile(
    r"\b(notes?|nb|all|the|are|is|in|of|for|on|and|above|given|shown|expressed|figures?|figs?|"
    r"values?|units?|data|dated?|day|delivery|report|table|prices?|rates?|power|quantum|\d+)\b"
    r"|दिनांक|तारीख"
)
_OF_ALL = re.compile(r"\b(all (the )?)?(figures?|figs?|values)\b|^(notes? )?all\b")
_SYNONYMS = (
    {"demand", "load", "drawal"},
    {"capacity", "capacities", "max", "maximum", "min", "minimum", "share"},
)
_OTHER_QUANTITIES = {"peak", "capacity", "total", "max", "maximum", "shortage"}


def line_of(cells: Iterable[Cell]) -> str:
    return tidy(" ".join(as_text(cell)[:300] for cell in cells if not is_blank(cell)))[:1000]


def days_in(text: str, sure: bool = False) -> list[int]:
    """The days that a line is about: not that of its printing, nor the end of a range.

    With `sure`, a day that comes after "as on" or "dated" does not count either.
    """
    text = _OF_VALIDITY.sub("issued", text) if sure else text
    days: list[int] = []
    end = 0
    for found in _DATE.finditer(text):
        before, end = text[end : found.start()], found.end()
        closes = days and re.fullmatch(r"\W*(-|(to|till|upto|end)( date)?)\W*", before.lower())
        aside = _OF_PAPERWORK.search(before) or _OF_A_RECORD.search(before)
        if not closes and not aside and (moment := moment_in(found[0])):
            days.append(moment.minutes)
    return days


def title_days(lines: Sequence[str]) -> list[int]:
    """The days that these lines may be for. One after "as on" counts only if there is no other."""
    days = [day for line in lines for day in days_in(line, sure=True)]
    return list(dict.fromkeys(days or (day for line in lines for day in days_in(line))))


def without_dates(text: str) -> str:
    return tidy(_DATE.sub(" ", text).replace("( )", ""))


def month_in(lines: Iterable[str]) -> int | None:
    """The first day of the month that a title names."""
    months = (found for line in lines for found in _MONTH_YEAR.finditer(line))
    firsts = filter(None, (moment_in(f"1 {month[1]} {month[2]}") for month in months))
    return next((first.minutes for first in firsts), None)


def is_about_table(line: str, header: str = "") -> bool:
    """Whether a line under a table speaks of all of it or of this column, and of nothing else."""
    subject = _subject(line)
    named = _named_by(header)
    is_note = bool(re.match(r"(?i)\W*(note|n\.?b)|[*#]", line))
    of_all = _OF_ALL.search(words(line)) and (is_note or words(line).startswith("all "))
    return subject <= named or bool(of_all) or (is_note and bool(subject & named))


def stated_units(line: str, header: str) -> list[str]:
    """The units that a title may give to this column: not that of some figure quoted in it."""
    units: list[str] = []
    for clause, stated in _clauses_with_units(line):
        subject = _subject(clause)
        is_ours = subject & _named_by(header) or _OF_ALL.search(words(clause))
        if is_ours or not subject & _OTHER_QUANTITIES:
            units += stated
    return units


@lru_cache(maxsize=256)  # Each column asks about the same few titles.
def _clauses_with_units(line: str) -> list[tuple[str, list[str]]]:
    clauses = []
    for clause in re.split(r";|,(?!\d)", without_dates(line)):
        end = clause.strip()[-200:]
        endings = (_CLOSING_UNIT.match(end, start) for start in range(len(end)))
        closing = [found[1] for found in endings if found and parse_unit(found[1])]
        units = closing[:1] or units_in(end)
        # A bare `Units` is a heading, not kWh.
        if units and end.lower() not in ("unit", "units") and not _FIGURE_AND_UNIT.search(clause):
            clauses.append((clause, units))
    return clauses


def _named_by(header: str) -> set[str]:
    """A header's words, and others that mean the same."""
    named = set(words(without_units(header)).split())
    return named.union(*(alike for alike in _SYNONYMS if alike & named))


def _subject(line: str) -> set[str]:
    return set(_PLAIN_WORDS.sub(" ", words(without_units(without_dates(line)))).split())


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
