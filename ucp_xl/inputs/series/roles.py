"""What a column's header says about time."""

import re
from functools import lru_cache

from ucp_xl.cells.book import Cell
from ucp_xl.cells.words import as_text, label_key, tidy
from ucp_xl.inputs.series.marks import BRACKET, parse_count, words

PAPERWORK = (
    r"issued?|print(ed)?|generated|created|updated|published|download(ed)?|prepared|revised|"
    r"uploaded|exported|submitted|submission|reporting|reported|date of report|run|"
    r"(trade|trading|auction|revision) date"
)
_OF_PAPERWORK = re.compile(rf"\b({PAPERWORK})\b(?!.*\bfor\b)")
_OF_DELIVERY = re.compile(r"\b(delivery|for)\b")
_DAY = re.compile(r"\b(dated?|dt)\b|दिनांक|तारीख")
_UTC = re.compile(r"(?i)(?<![a-z])(utc|gmt)(?! ?\+ ?0?5)(?![a-z])")
_ROLES = (
    ("serial", r"^(s|sl|sr|ser|serial) ?(no|n|number)$|^(no|index|id)$"),
    ("year", r"^(year|yr)$"),
    ("month", r"^month$"),
    ("minute", r"^(minutes?|mins?)$"),
    ("end", r"^(?!.*\b(from|start)\b)(to|till|upto|(.* )?(end|ending|ended)( .*)?)$"),
    ("block", r"\b((time)?(blocks?|blk|slots?)(no)?|tb)\b|ब्लॉक|खंड"),
    ("hour", r"\b(hours?|hrs?)\b|घंट"),
    ("time", r"\b(time|timestamp|datetime|period|interval|from)\b|समय"),
    ("date", r"\b(dated?|day|dt)\b|दिनांक|तारीख"),
)
_QUANTITY = re.compile(
    r"\b([kmg]wh?|mu|rs|inr|hz|demand|load|price|mcp|real|ahead|peak|forecast|revision|wise)\b"
)
_TIME_HEADERS = {
    "date": "date day dated deliverydate scheduledate deliveryday",
    "time": "time datetime dateandtime timestamp timeslot slot period timeperiod interval from "
    "start starttime fromtime timefrom periodstart timeofday timedesc timeinterval t",
    "hour": "hour hours hr hrs hourno hourofday hourending he",
    "block": "block blocks blockno blocknumber timeblock timeblockno blk blkno tb slotno",
    "end": "to end endtime totime timeto periodend periodending timeending",
}
_COUNTED = re.compile(r"\b[01] ?(-|to) ?(23|24|95|96)$|\bIST$")
_TIME_ROLES = {key: role for role, keys in _TIME_HEADERS.items() for key in keys.split()}


def time_role(header: Cell) -> str | None:
    """`date`, `time`, `hour`, `block` or `end`, if the header is one that tells the time."""
    if not isinstance(header, str) or len(header) > 200:
        return None
    return _TIME_ROLES.get(label_key(_COUNTED.sub("", BRACKET.sub("", tidy(header)))))


def role_of(header: Cell) -> str | None:
    """The part of the time that a header speaks of, in any wording. The cells must bear it out."""
    return _role(header) if isinstance(header, str) and len(header) < 60 else None


@lru_cache(maxsize=4096)
def _role(header: str) -> str | None:
    text = words(header)
    if _QUANTITY.search(text) or re.search(r"\d{4}", text) or parse_count(header) is not None:
        return time_role(header)
    found = (role for role, pattern in _ROLES if re.search(pattern, text))
    return next(found, None) or time_role(header)


def names_a_day(header: Cell) -> bool:
    return bool(_DAY.search(words(as_text(header))))


def is_utc(header: Cell) -> bool:
    return bool(_UTC.search(as_text(header)[:200]))


def is_aside(header: Cell) -> bool:
    """Whether it says when the row was written or traded, or is not in local time."""
    return is_utc(header) or bool(_OF_PAPERWORK.search(words(as_text(header))))


def day_doubt(header: Cell) -> tuple[bool, bool]:
    """Lowest for the header that most surely gives the row's own day."""
    return is_aside(header), not _OF_DELIVERY.search(words(as_text(header)))
