"""Places in a book, and what the reader has found to say about them."""

from typing import NamedTuple

from ucp_xl.case import Note
from ucp_xl.cells.addresses import cell_name
from ucp_xl.cells.errors import InputError, Problem


class Place(NamedTuple):
    """A cell. Without a row it is a whole sheet, and without a sheet nowhere in the book."""

    sheet: str = ""
    row: int = -1
    column: int = -1

    @property
    def cell(self) -> str:
        return cell_name(self.row, self.column) if self.row >= 0 else ""

    def __str__(self) -> str:
        return f"{self.sheet}!{self.cell}" if self.cell else self.sheet

    def problem(self, text: str) -> Problem:
        return Problem(text, self.sheet, self.cell)


class Findings:
    """Collects problems, so that all are listed at once, and notes. Each is kept once."""

    def __init__(self) -> None:
        self.problems: dict[Problem, None] = {}
        self.notes: dict[Note, None] = {}

    def error(self, place: Place, text: str) -> None:
        self.problems[place.problem(text)] = None

    def note(self, where: Place | str, text: str, table: str = "") -> None:
        self.notes[Note(str(where), text, table=table)] = None

    def warn(self, where: Place | str, text: str) -> None:
        self.notes[Note(str(where), text, warning=True)] = None

    @property
    def warnings(self) -> list[str]:
        return [str(note) for note in self.notes if note.warning]

    def raise_problems(self) -> None:
        if self.problems:
            raise InputError(self.problems)
