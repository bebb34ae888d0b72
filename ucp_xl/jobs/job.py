"""One declaration of a job, from which its command, button and Python function all come."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    from ucp_xl.cells.book import Book
    from ucp_xl.cells.csv_file import CsvFile
    from ucp_xl.cells.edits import Edit
    from ucp_xl.cells.sheet import Sheet

Group = Literal["Inputs", "Schedule", "Desk", "Day's end", "Studies", "Planning"]
"""The ribbon's groups, in the order of the day's work. One with no job is not shown."""


@dataclass(frozen=True, kw_only=True)
class Argument:
    """Values arrive as typed: a str, a bool for a flag, a list for `many`. The job checks them."""

    name: str
    """A Python name. The flag has hyphens for its underscores."""
    help: str
    kind: Literal["text", "file", "flag"] = "text"
    placeholder: str = ""
    choices: tuple[str, ...] = ()
    required: bool = False
    many: bool = False
    asked: bool = False
    """A button asks for it even though it is not required."""

    def spelt(self, word: str) -> str:
        """As `choices` spells it, if it is one of them."""
        return next((c for c in self.choices if c.casefold() == word.casefold()), word)


@dataclass(frozen=True, kw_only=True)
class Request:
    book: "Book"
    arguments: Mapping[str, Any] = field(default_factory=dict)
    """Only those that were given."""
    overrides: Mapping[str, object] = field(default_factory=dict)
    """Settings for this run, as `read_book` takes them."""
    path: Path | None = None
    """The workbook's file, if it has one."""
    progress: Callable[[str, float | None], None] = lambda text, done: None
    """A line of status, and the fraction done where that is known."""
    cancelled: Callable[[], bool] = lambda: False


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """A host applies `edits`, then writes `sheets`; our other sheets stay as they are."""

    sheets: Sequence["Sheet"] = ()
    edits: Sequence["Edit"] = ()
    files: Sequence["CsvFile"] = ()
    """Written beside the workbook, once that is saved."""
    lines: Sequence[str] = ()
    """What to tell the user."""
    status: str = ""
    """One line for Excel's status bar, in place of a dialog, if the sheets say all the rest."""
    warnings: Sequence[str] = ()
    figures: Mapping[str, Any] = field(default_factory=dict)
    """What `--json` prints."""


@dataclass(frozen=True, kw_only=True)
class Job:
    name: str
    """The command. The Python function is `run_` and this, with underscores for hyphens."""
    label: str
    """The button."""
    group: Group
    help: str
    function: str
    """`module:name` of a function from Request to Outcome. Bad input raises InputError."""
    arguments: tuple[Argument, ...] = ()
    solves: bool = True
    """Whether it takes the flags of `solve` that stand in for settings."""

    def run(self, request: Request) -> Outcome:
        outcome: Outcome = resolve_name(self.function)(request)
        return outcome
