"""A downloaded file as sheets of cells."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ucp_xl.cells.book import Cell, Rows
from ucp_xl.cells.csv_cells import read_csv
from ucp_xl.cells.csv_text import read_bytes, refusal
from ucp_xl.cells.findings import Place
from ucp_xl.cells.words import is_blank
from ucp_xl.inputs.tables.strips import Strip


@dataclass(frozen=True, eq=False)
class Sheet:
    where: str
    """The file, and the tab if it has several, as messages name it."""
    tab: str
    rows: Rows
    turned_at: int | None = None
    """If rows and columns are swapped: the row of the file that became the first column."""
    titles: tuple[str, ...] = ()
    """The text above that row."""

    def cell(self, row: int, column: int) -> Cell:
        cells = self.rows[row]
        return cells[column] if column < len(cells) else None

    def filled(self, row: int) -> dict[int, Cell]:
        return {column: cell for column, cell in enumerate(self.rows[row]) if not is_blank(cell)}

    def strip(self, header: str, header_row: int | None, rows: Sequence[int], column: int) -> Strip:
        top = self.place(rows[0] if header_row is None else header_row, column)
        cells = [self.cell(row, column) for row in rows]
        return Strip(header, top, cells, lambda index: self.place(rows[index], column))

    def place(self, row: int, column: int) -> Place:
        if self.turned_at is None:
            return Place(self.where, row, column)
        return Place(self.where, self.turned_at + column, row)


def open_sheets(path: Path) -> list[Sheet]:
    """By what the file holds, since sites give any content any extension. Raises InputError."""
    head = read_bytes(path)[:400]
    if not head.strip():
        raise refusal(path, "The file is empty. Download it again.")
    if head.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        from ucp_xl.hosts.file.book import FileBook

        book = FileBook(path)
        tabs = book.sheet_names()
        return [
            Sheet(f"[{path.name}]{tab}" if len(tabs) > 1 else path.name, tab, book.rows(tab))
            for tab in tabs
        ]
    text = head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if text.startswith((b"<", b"MIME-Version")):
        fault = (
            "This is a web page or XML text, whatever its name says. Open it in Excel, save it "
            "as an Excel Workbook (.xlsx), and import that."
        )
        raise refusal(path, fault)
    if text.startswith(b"%PDF"):
        raise refusal(path, "This is a PDF. Download the report as Excel or CSV instead.")
    return [Sheet(path.name, "", read_csv(path))]
