"""A downloaded file's sheets, known by its content: sites give any content any extension."""

import email
import io
from collections.abc import Iterator
from datetime import date, datetime, time
from pathlib import Path

from ucp_xl.cells.book import Cell, Rows
from ucp_xl.cells.csv_cells import read_csv
from ucp_xl.cells.csv_text import decode, read_bytes
from ucp_xl.cells.errors import refusal

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_OTHER_ZIPPED_BOOKS = (b"xl/workbook.bin", b"opendocument.spreadsheet")


def read_tabs(path: Path) -> dict[str, Rows]:
    """By name; a file of text has one sheet, with no name. Raises InputError."""
    data = read_bytes(path)
    if not data[:400].strip():
        raise refusal("The file is empty. Download it again.", path.name)
    zipped = data.startswith(_ZIP)
    if data.startswith(_OLD_EXCEL) or (zipped and any(m in data for m in _OTHER_ZIPPED_BOOKS)):
        return _other_workbook(data, path)
    if zipped:
        from ucp_xl.hosts.file.book import FileBook

        book = FileBook(path)
        return {tab: book.rows(tab) for tab in book.sheet_names()}
    start = data[:400].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if start.startswith(b"%PDF"):
        raise refusal("This is a PDF. Download the report as Excel or CSV instead.", path.name)
    if start.startswith((b"<", b"MIME-Version")):
        from ucp_xl.jobs.downloads.markup import read_markup

        pages = [data] if start.startswith(b"<") else _saved_pages(data)
        return read_markup("".join(decode(page, path) for page in pages), path)
    return {"": read_csv(path)}


def _saved_pages(data: bytes) -> Iterator[bytes]:
    """The pages inside a web page that was saved as a single file."""
    for part in email.message_from_bytes(data).walk():
        page = part.get_payload(decode=True)
        if part.get_content_type() == "text/html" and isinstance(page, bytes):
            yield page


def _other_workbook(data: bytes, path: Path) -> dict[str, Rows]:
    """An .xls, .xlsb or .ods file."""
    from python_calamine import CalamineWorkbook

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        tabs = {
            name: book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            for name in book.sheet_names
        }
    except (KeyboardInterrupt, SystemExit):
        raise
    # On some damaged files the library panics, and a panic is not an Exception.
    except BaseException as error:
        text = (
            f"This Excel 97-2003 or other workbook cannot be read ({error}). It may be damaged or "
            "have a password. Download it again, or open it in Excel and save it as .xlsx."
        )
        raise refusal(text, path.name) from error
    return {name: [[_cell(value) for value in row] for row in rows] for name, rows in tabs.items()}


def _cell(value: Cell | date) -> Cell:
    if isinstance(value, date):
        return value if isinstance(value, datetime) else datetime.combine(value, time())
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return None if value == "" else value
