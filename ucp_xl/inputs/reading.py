"""What a workbook was read as."""

from dataclasses import dataclass
from typing import Any

from ucp_xl.case import Case, Note, Options
from ucp_xl.cells.book import Region
from ucp_xl.inputs.assemble.case import Inputs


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
    with_candidates: Case | None = None
    """The same case with the sources that are not in service too, if there are any."""
    inputs: Inputs | None = None
    """The rows and settings, for a job that needs more of them than a case holds."""

    def setting(self, key: str) -> Any:
        """In its declared unit, for one that neither the case nor the options hold."""
        return self.inputs.settings[key] if self.inputs else None

    @property
    def every_source(self) -> Case:
        return self.with_candidates or self.case

    @property
    def candidates(self) -> list[str]:
        built = set(self.case.sources.names)
        return [name for name in self.every_source.sources.names if name not in built]

    @property
    def warnings(self) -> list[str]:
        return [str(note) for note in self.notes if note.warning]
