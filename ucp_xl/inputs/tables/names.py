"""Looking up a source by a name that may be spelled a little differently."""

import re
from collections.abc import Iterable

from ucp_xl.cells.book import Cell
from ucp_xl.cells.words import as_text, name_key, nearest


def loose_key(name: Cell) -> str:
    # Marks between two digits stay, so that unit 1-1 is not unit 11.
    return re.sub(r"(?<!\d)[ _#.-]+|[ _#.-]+(?!\d)", "", name_key(name))


class Names:
    def __init__(self, names: Iterable[str]) -> None:
        self._exact = {name_key(name): name for name in names}
        self._loose: dict[str, list[str]] = {}
        for name in self._exact.values():
            self._loose.setdefault(loose_key(name), []).append(name)
        self._suggestions = 0

    def find(self, name: Cell) -> str | None:
        """`KOTA  1` and `Kota-1` are both Kota 1, unless another source is as close."""
        if exact := self._exact.get(name_key(name)):
            return exact
        close = self._loose.get(loose_key(name), [])
        return close[0] if len(close) == 1 else None

    def suggestion(self, name: Cell, cutoff: float = 0.4) -> str:
        """A sentence, with a leading space, that offers the nearest name."""
        self._suggestions += 1
        # Each costs a pass over every name, and a long list of errors does not need them.
        if self._suggestions > 200:
            return ""
        close = nearest(as_text(name), self._exact.values(), cutoff)
        return f" The nearest is '{close}'." if close else ""
