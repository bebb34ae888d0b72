"""What the reader has to say about inputs that it accepted."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Note:
    where: str
    """A cell or range such as `Units!C4`; empty if it concerns no one place."""
    text: str
    warning: bool = False
    """A warning goes on the Summary; any other note only on the Checks sheet."""
    table: str = ""
    """The input table, if this note says that it was read from `where`."""

    def __str__(self) -> str:
        return f"{self.where}: {self.text}" if self.where else self.text
