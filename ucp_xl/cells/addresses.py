"""A1 notation. Rows and columns count from 0."""

import re
from functools import cache

from ucp_xl.cells.book import Region
from ucp_xl.cells.sheet import Area

MAX_ROWS = 1_048_576
MAX_COLUMNS = 16_384

_CORNER = re.compile(r"\$?([A-Za-z]{1,3})?\$?([0-9]{1,7})?")
_SHEET = re.compile(r"(?:'((?:[^'\[\]]|'')+)'|([^\s'!\[\](),:#\"=+*/&^<>-]+))!(.*)", re.DOTALL)


@cache
def column_letters(column: int) -> str:
    rest, last = divmod(column, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + last)


@cache
def column_index(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(f"{letters!r} is not a column")
    before = column_index(letters[:-1]) + 1 if len(letters) > 1 else 0
    return before * 26 + ord(letters[-1].upper()) - ord("A")


def cell_name(row: int, column: int) -> str:
    return f"{column_letters(column)}{row + 1}"


def area_name(area: Area) -> str:
    first, last = cell_name(area.top, area.left), cell_name(area.bottom, area.right)
    return first if first == last else f"{first}:{last}"


def address(region: Region) -> str:
    corners = cell_name(region.top, region.left), cell_name(region.bottom, region.right)
    return f"{region.sheet}!{':'.join(corners)}"


def quoted(sheet: str) -> str:
    return "'" + sheet.replace("'", "''") + "'"


def absolute(sheet: str, area: Area) -> str:
    return quoted(sheet) + "!" + re.sub(r"([A-Z]+)([0-9]+)", r"$\1$\2", area_name(area))


def split_sheet(reference: str) -> tuple[str | None, str]:
    """`'My sheet'!A1` as the sheet and the rest."""
    reference = reference.strip().removeprefix("=")
    match = _SHEET.fullmatch(reference)
    if not match:
        return None, reference
    return match[2] or match[1].replace("''", "'"), match[3]


def parse_area(text: str) -> Area | None:
    """`B2`, `$B$2:$C$9`, `B:C` or `2:9`; None for anything else."""
    ends = text.split(":")
    first, last = _CORNER.fullmatch(ends[0]), _CORNER.fullmatch(ends[-1])
    if len(ends) > 2 or not first or not last:
        return None
    shape = [bool(part) for part in first.groups()]
    if shape != [bool(part) for part in last.groups()] or sum(shape) < (2 if len(ends) == 1 else 1):
        return None
    left, right = sorted((column_index(first[1] or "A"), column_index(last[1] or "XFD")))
    top, bottom = sorted((int(first[2] or 1) - 1, int(last[2] or MAX_ROWS) - 1))
    inside = top >= 0 and bottom < MAX_ROWS and right < MAX_COLUMNS
    return Area(top, left, bottom, right) if inside else None
