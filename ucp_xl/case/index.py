"""One numbering of a case's sources. Every (source, period) array has its rows in this order."""

from collections.abc import Iterable
from typing import TypeAlias

from ucp_xl.case.sources import Contract, MustTake, Unit
from ucp_xl.case.trade import Storage, Trade

Source: TypeAlias = Unit | Contract | MustTake | Storage | Trade


class SourceIndex:
    """`units`, `contracts`, `must_take`, `storage` and `trades` are the rows of each kind."""

    def __init__(
        self,
        units: tuple[Unit, ...],
        contracts: tuple[Contract, ...],
        must_take: tuple[MustTake, ...],
        storage: tuple[Storage, ...],
        trades: tuple[Trade, ...],
    ) -> None:
        self.all: tuple[Source, ...] = (*units, *contracts, *must_take, *storage, *trades)
        self.names = [source.name for source in self.all]
        self.units = slice(0, len(units))
        self.contracts = _following(self.units, len(contracts))
        self.must_take = _following(self.contracts, len(must_take))
        self.storage = _following(self.must_take, len(storage))
        self.trades = _following(self.storage, len(trades))
        self.dispatchable: tuple[Unit | Contract, ...] = (*units, *contracts)
        """The first rows, which are those of `Schedule.dispatched`."""
        self._rows = {name: row for row, name in enumerate(self.names)}

    def row(self, name: str) -> int:
        return self._rows[name]

    def rows(self, names: Iterable[str]) -> list[int]:
        return [self._rows[name] for name in names]

    def within_kind(self, row: int) -> int:
        """The same source's row in an array of its own kind, such as `Schedule.drawn`."""
        kinds = (self.units, self.contracts, self.must_take, self.storage, self.trades)
        return next(row - kind.start for kind in kinds if row < kind.stop)


def _following(rows: slice, count: int) -> slice:
    return slice(rows.stop, rows.stop + count)
