"""A CSV file as rows of text, whatever its encoding, separator and line ends."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from ucp_xl.cells.errors import InputError, cannot_open, refusal
from ucp_xl.cells.limits import MAX_TEXT_BYTES

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SEPARATORS = "\t;|,"


def read_bytes(path: Path) -> bytes:
    try:
        if path.exists() and not path.is_file():
            raise refusal("This is not a file.", path.name)
        if (size := path.stat().st_size) > MAX_TEXT_BYTES:
            text = f"The file is {size / 1e6:,.0f} MB; the most is {MAX_TEXT_BYTES / 1e6:,.0f} MB."
            raise refusal(text, path.name)
        return path.read_bytes()
    except OSError as error:
        raise refusal(cannot_open(error), path.name) from None


def decode(data: bytes, path: Path) -> str:
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise refusal(
            "This is a workbook or an archive under another name; expected text.", path.name
        )
    encodings = [name for mark, name in _MARKS if data.startswith(mark)][:1]
    head = data[:2000]
    if not encodings and head.count(0) * 4 > len(head):
        encodings = ["utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"]
    for encoding in encodings or ["utf-8", "cp1252"]:
        try:
            text = data.decode(encoding).lstrip("\ufeff").rstrip("\x1a\0")
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text
    raise refusal("The file is damaged or is not text. Save it again as CSV UTF-8.", path.name)


def read_csv_text(path: Path) -> tuple[list[list[str]], str]:
    """The rows, numbered as Excel would show them, and the separator. Raises InputError."""
    text = re.sub(r"\r+\n|\r", "\n", decode(read_bytes(path), path))
    if declared := re.match(r'"?sep=(.)"?[,;\t]*\n', text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda mark: _evenness(text[:100_000], mark))
    rows: list[list[str]] = []
    try:
        rows.extend(_split(text + "\n", separator))
    except (csv.Error, ValueError):
        raise _open_quote(path, len(rows) + 1) from None
    # An unclosed quote swallows the rest of the file, down to the line end added above.
    if rows and rows[-1] and rows[-1][-1].endswith("\n") and not text.rstrip().endswith('"'):
        raise _open_quote(path, len(rows))
    while rows and not any(cell.strip() for cell in rows[-1]):
        rows.pop()
    return rows, separator


def _open_quote(path: Path, row: int) -> InputError:
    text = "A quotation mark in this row is never closed, or a cell is far too long."
    return refusal(text, path.name, f"A{row}")


def _split(text: str, separator: str) -> Iterable[list[str]]:
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=separator != " ")


def _evenness(sample: str, separator: str) -> float:
    """How many rows this separator splits into one same number of cells, two or more."""
    try:
        rows = [row for row in _split(sample, separator) if row][:200]
    except csv.Error:
        return 0
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return 0.1 if separator == "," else 0
    # Commas also occur inside numbers and names, so any other separator that fits wins.
    return (max(widths.values()) + widths.total()) * (0.7 if separator == "," else 1)
