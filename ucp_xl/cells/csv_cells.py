"""The text of a CSV file as cells: numbers and plain dates typed, and the rest left as text."""

import re
from collections.abc import Collection, Iterable, Sequence
from datetime import datetime
from pathlib import Path

from ucp_xl.cells.book import Cell
from ucp_xl.cells.csv_text import read_csv_text
from ucp_xl.cells.errors import InputError
from ucp_xl.cells.findings import Place
from ucp_xl.cells.times import FIRST_YEAR, LAST_YEAR

_PLAIN = re.compile(r"-?(0|[1-9][0-9]{0,14})(\.[0-9]+)?([eE][-+]?[0-9]{1,2})?")
_ISO = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}([ T]([01][0-9]|2[0-3]):[0-9]{2}(:00)?)?")
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}( ?%)?")
_COMMA = re.compile(r"(₹ ?)?[-+]?(\d+|[1-9]\d{0,2}([. \xa0\u202f]\d{3})+),\d+([eE][-+]?\d+)?( ?%)?")
_POINT = re.compile(
    r"[-+]?(\d*\.\d+|[1-9]\d{0,2}(,\d{2,3})*,\d{3}\.\d+|\d+(,\d{2,3})+,\d{3})( ?%)?"
)
_DOTTED = re.compile(r"[-+]?[1-9]\d{0,2}(\.\d{3})+")


def decimal_marks(rows: Iterable[Sequence[str]]) -> set[str]:
    """The decimal marks that some number proves. `1,234` proves neither."""
    marks = set()
    for row in rows:
        for text in row:
            if ("," in text or ("." in text and "." not in marks)) and len(text) < 40:
                text = text.strip()
                if not _EITHER.fullmatch(text):
                    marks |= {
                        "," if _COMMA.fullmatch(text) else "." if _POINT.fullmatch(text) else ""
                    }
    return marks - {""}


def typed_rows(
    rows: Sequence[Sequence[str]],
    separator: str,
    file: str,
    marks: Collection[str],
    text_columns: Collection[int] = (),
    text_rows: Collection[int] = (),
) -> list[list[Cell]]:
    """Raises InputError for a number such as `1,234` that could be read in two ways."""
    comma = "," in marks and "." not in marks
    in_doubt = len(marks) == 2 or (not marks and separator == ";")
    typed: list[list[Cell]] = []
    for row, texts in enumerate(rows):
        cells: list[Cell] = []
        for column, text in enumerate(texts):
            text = text.strip()
            if not text or column in text_columns or row in text_rows:
                cells.append(text or None)
                continue
            if in_doubt and ("," in text or not marks) and _EITHER.fullmatch(text):
                fault = (
                    f"'{text}' could have a decimal mark or a thousands mark, and the other "
                    "numbers do not settle it. Leave out a thousands mark; for a decimal, add a 0."
                )
                raise InputError([Place(file, row, column).problem(fault)])
            if comma and (_COMMA.fullmatch(text) or _DOTTED.fullmatch(text)):
                text = re.sub(r"[. \xa0\u202f]", "", text).replace(",", ".")
            cells.append(_typed(text))
        typed.append(cells)
    return typed


def read_csv(path: Path) -> list[list[Cell]]:
    """Raises InputError."""
    rows, separator = read_csv_text(path)
    return typed_rows(rows, separator, path.name, decimal_marks(rows))


def _typed(text: str) -> Cell:
    if number := _PLAIN.fullmatch(text):
        return float(text) if number[2] or number[3] else int(text)
    if _ISO.fullmatch(text) and FIRST_YEAR <= int(text[:4]) <= LAST_YEAR:
        try:
            return datetime.fromisoformat(text)
        except ValueError:
            return text
    return text
