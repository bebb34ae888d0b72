"""Cells as text: what is blank, when two names are the same, and how to quote a cell."""

import difflib
import re
import unicodedata
from collections.abc import Iterable
from datetime import datetime, time
from functools import lru_cache

from ucp_xl.cells.book import Cell, ErrorCell

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u202a\u202c\u2060\ufeff\u00ad"))
_DASHES = dict.fromkeys(map(ord, "\u2010\u2011\u2012\u2013\u2014\u2212"), "-")
_BLANKS = frozenset(("", "-", "--", "---", "na", "n/a", "n.a.", "n.a"))
_ERROR = re.compile(r"#(N/A|NAME\?|GETTING_DATA|(REF|DIV/0|VALUE|NUM|NULL|SPILL|CALC)!)")


class Unreadable(ValueError):
    """A cell is not what was asked for. The message, if any, says why."""


def tidy(text: str) -> str:
    """With plain digits, dashes and single spaces."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_INVISIBLE | _DASHES)
    return " ".join(text.split())


def is_empty(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, str) and not tidy(cell))


def is_blank(cell: Cell) -> bool:
    """Empty, or one of the marks that people type for no value."""
    return cell is None or (isinstance(cell, str) and tidy(cell).lower() in _BLANKS)


def is_error(cell: Cell) -> bool:
    """An error value, or its text as a CSV file or a paste leaves it."""
    return isinstance(cell, ErrorCell) or (
        isinstance(cell, str) and bool(_ERROR.fullmatch(cell.strip()))
    )


def as_text(cell: Cell) -> str:
    if cell is None:
        return ""
    if isinstance(cell, ErrorCell):
        return cell.text
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, datetime):
        return f"{cell:%d %b %Y}" if cell.time() == time() else f"{cell:%d %b %Y %H:%M}"
    return str(cell).strip()


def shown(cell: Cell) -> str:
    """The cell as a message quotes it."""
    if is_empty(cell):
        return "blank"
    text = " ".join(as_text(cell).split())
    if not isinstance(cell, str) or is_error(cell):
        return text[:200]
    return f"'{text if len(text) <= 60 else text[:57] + '...'}'"


def name_key(cell: Cell) -> str:
    """Equal for two spellings of a name that differ only in case and spacing."""
    return tidy(as_text(cell)).casefold()


@lru_cache(maxsize=4096)
def label_key(text: str) -> str:
    """Equal for two headers that differ only in case, spacing and punctuation."""
    text = re.sub(r"(min|max)imum", r"\1", tidy(text).casefold())
    return re.sub(r"[\W_]+", "", text)


def nearest(text: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    by_key = {name_key(name): name for name in known}
    close = difflib.get_close_matches(name_key(text)[:100], by_key, 1, cutoff)
    return by_key[close[0]] if close else None


def listed(items: Iterable[str], last: str = "and", most: int = 8) -> str:
    words = list(items)
    if len(words) > most:
        words = [*words[: most - 1], f"{len(words) - most + 1:,} more"]
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)
