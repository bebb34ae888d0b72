"""What a workbook was read as."""

from dataclasses import dataclass

from ucp_xl.case import Case, Note, Options
from ucp_xl.cells.book import Region


@dataclass(frozen=True, eq=False)
class Reading:
    case: Case
    options: Options
    notes: tuple[Note, ...] = ()
    regions: tuple[Region, ...] = ()
    """The cells read, each named for its table."""
    unnamed: tuple[Region, ...] = ()
    """Those of `regions` that were found without a name, so a host can offer to add it."""
    ahead: Case | None = None
    """The same case run on through the look-ahead, where one is set and the data reaches."""

    @property
    def warnings(self) -> list[str]:
        return [str(note) for note in self.notes if note.warning]
