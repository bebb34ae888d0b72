"""Bad input, with every problem and its cell."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Problem:
    text: str
    sheet: str = ""
    """The sheet, or the file, that holds the problem."""
    cell: str = ""
    """In A1 form; empty if no one cell is at fault."""

    def __str__(self) -> str:
        where = "!".join(part for part in (self.sheet, self.cell) if part)
        return f"{where}: {self.text}" if where else self.text


class InputError(ValueError):
    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(str(problem) for problem in self.problems)


def refusal(text: str, where: object = "", cell: str = "") -> InputError:
    """One problem. `where` is its sheet or its file."""
    return InputError([Problem(text, str(where), cell)])


def cannot_open(error: OSError) -> str:
    """Windows gives one error for a file that another program holds and for one that is private."""
    if isinstance(error, PermissionError):
        return (
            "The file cannot be opened. If it is open in Excel or another program, close it and "
            "try again. If not, ask for permission to use it."
        )
    return f"The file cannot be opened: {error.strerror}."
