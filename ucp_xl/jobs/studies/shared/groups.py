"""A typed word to the sources that it stands for."""

from collections.abc import Sequence

from ucp_xl.case import Case
from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.inputs.tables.names import Names


class Groups:
    """A word is a source's name or, failing that, a station or, failing that, a fuel."""

    def __init__(self, case: Case) -> None:
        sources = case.sources.all[: case.sources.trades.start]
        self._labels = [
            {source.name: source.name for source in sources},
            {unit.name: unit.station for unit in case.units if unit.station},
            {source.name: source.fuel for source in sources if source.fuel},
        ]

    def find(self, word: str) -> tuple[str, list[str]] | None:
        """The word as the workbook spells it, and the names of its sources."""
        for labels in self._labels:
            if found := Names(labels.values()).find(word):
                same = found.casefold()
                return found, [name for name, label in labels.items() if label.casefold() == same]
        return None

    def chosen(self, words: Sequence[str]) -> dict[str, list[str]]:
        """The sources of each word that was given as an argument. Raises InputError."""
        found = {word: self.find(word) for word in words}
        if unknown := [word for word, group in found.items() if group is None]:
            raise InputError(Problem(self.unknown(word)) for word in unknown)
        return dict(filter(None, found.values()))

    def unknown(self, word: str) -> str:
        known = Names(label for labels in self._labels for label in labels.values())
        return f"'{word}' is not a source, a station or a fuel.{known.suggestion(word)}"
