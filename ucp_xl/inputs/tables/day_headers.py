"""Which of a table's dates is the one that its rows are for."""

import re

from ucp_xl.cells.book import Cell
from ucp_xl.cells.words import as_text

PAPERWORK = (
    r"issued?|print(ed)?|generated|created|updated|published|download(ed)?|prepared|revised|"
    r"uploaded|exported|run|(trade|trading|auction|revision) date"
)
_OF_PAPERWORK = re.compile(rf"\b({PAPERWORK})\b(?!.*\bfor\b)")
_OF_DELIVERY = re.compile(r"\b(delivery|for)\b")
_DAY = re.compile(r"\b(dated?|dt)\b|दिनांक|तारीख")
_UTC = re.compile(r"(?i)(?<![a-z])(utc|gmt)(?! ?\+ ?0?5)(?![a-z])")


def names_a_day(header: Cell) -> bool:
    return bool(_DAY.search(_words(header)))


def is_utc(header: Cell) -> bool:
    return bool(_UTC.search(as_text(header)[:200]))


def is_aside(header: Cell) -> bool:
    """Whether it says when the row was written or traded, or is not in local time."""
    return is_utc(header) or bool(_OF_PAPERWORK.search(_words(header)))


def day_doubt(header: Cell) -> tuple[bool, bool]:
    """Lowest for the header that most surely gives the row's own day."""
    return is_aside(header), not _OF_DELIVERY.search(_words(header))


def _words(header: Cell) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|[_\s]+", " ", as_text(header)[:200])
    return spaced.lower()
