"""The tables that name sources, checked against each other."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from ucp_xl.cells.findings import Findings
from ucp_xl.cells.words import listed, name_key, shown
from ucp_xl.inputs.fields import NETWORK_TABLES, SOURCE_TABLES
from ucp_xl.inputs.tables.names import Names, loose_key
from ucp_xl.inputs.tables.records import Record


@dataclass(frozen=True)
class Tables:
    """Every table of records by its name; an absent one has no rows."""

    rows: Mapping[str, list[Record]]
    failed: frozenset[str]
    """Tables that are there but could not be read."""

    @property
    def complete(self) -> bool:
        """False if a name could not be read, so that an unknown name proves nothing."""
        named = all(row["name"] for table in self.cappable for row in self.rows[table])
        return named and not self.failed.intersection(SOURCE_TABLES + NETWORK_TABLES)

    @property
    def cappable(self) -> tuple[str, ...]:
        """The tables whose rows Availability and Outages may name."""
        return (*SOURCE_TABLES, *(table for table in NETWORK_TABLES if self.rows[table]))

    def sound(self, table: str) -> list[Record]:
        return [row for row in self.rows[table] if row.sound]

    def names(self, *tables: str) -> Names:
        return Names(row["name"] for table in tables for row in self.rows[table] if row["name"])

    def about(
        self, table: str, sources: Iterable[str], log: Findings
    ) -> Iterator[tuple[str, Record]]:
        """The table's sound rows, each with the name of the source that it is about."""
        sources = tuple(sources)
        names = self.names(*sources)
        for row in self.rows[table]:
            if name := row["name"] and names.find(row["name"]):
                if row.sound:
                    yield name, row
            elif row["name"] and self.complete:
                text = f"{shown(row['name'])} is not in {listed(sources, 'or')}."
                log.error(row.place(), text + names.suggestion(row["name"]))

    def check_unique(self, log: Findings) -> None:
        seen: dict[str, Record] = {}
        alike: dict[str, Record] = {}
        for row in (row for table in self.cappable for row in self.rows[table] if row["name"]):
            first = seen.setdefault(name_key(row["name"]), row)
            if first is not row:
                text = (
                    f"{shown(row['name'])} is also the name at {first.place()}; "
                    "expected a name of its own."
                )
                log.error(row.place(), text)
            elif (twin := alike.setdefault(loose_key(row["name"]), row)) is not row:
                text = f"{shown(row['name'])} and {shown(twin['name'])} at {twin.place()}"
                log.warn(
                    row.place(), f"{text} are read as two sources. If they are one, remove one."
                )
