"""Tables that are already in memory, as a Book."""

from collections.abc import Mapping, Sequence

from ucp_xl.cells.book import Region, Rows


class MemoryBook:
    """One sheet and one name for each table.

    With `fractions`, a number under a (%) header is a fraction, as Excel passes it to a
    worksheet function: 0.15 is 15%. A number above 1 can only be a plain percentage, and a
    column that has one is read so.
    """

    def __init__(self, tables: Mapping[str, Rows], *, fractions: bool = False) -> None:
        self._tables = dict(tables)
        self.fractions = fractions

    def sheet_names(self) -> Sequence[str]:
        return list(self._tables)

    def regions(self) -> Sequence[Region]:
        return [
            Region(name, name, 0, 0, max(len(rows), 1) - 1, max([1, *map(len, rows)]) - 1)
            for name, rows in self._tables.items()
        ]

    def rows(self, sheet: str) -> Rows:
        return self._tables[sheet]

    def shown_as_percent(self, sheet: str, column: int, top: int, bottom: int) -> Sequence[bool]:
        return [False] * (bottom - top + 1)
