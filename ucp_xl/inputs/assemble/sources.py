"""The tables that name sources, checked against each other."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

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

    def groups(self, *tables: str, by_fuel: bool = True) -> dict[str, tuple[str, ...]]:
        """The sources that each label means. A name comes before a station, and that a fuel."""
        rows = [row for table in tables for row in self.rows[table] if row["name"]]
        groups: dict[str, tuple[str, tuple[str, ...]]] = {}
        for key in ("fuel", "station", "row", "name")[0 if by_fuel else 1 :]:
            members: dict[str, list[tuple[str, str]]] = {}
            for row in rows:
                if label := row.row_name if key == "row" else row.values.get(key):
                    members.setdefault(name_key(label), []).append((str(label), row["name"]))
            groups |= {k: (m[0][0], tuple(name for _, name in m)) for k, m in members.items()}
        return dict(groups.values())

    @cached_property
    def stations(self) -> dict[str, tuple[str, ...]]:
        """The units of each Station, and of each row of like units, unless a source is so named."""
        taken = self.names(*self.cappable)
        groups = self.groups("Generators", by_fuel=False)
        return {label: units for label, units in groups.items() if not taken.find(label)}

    def addresses(self, *tables: str, also: Iterable[str] = ()) -> Names:
        """Their names and, with Generators, the stations'."""
        own = (row["name"] for table in tables for row in self.rows[table] if row["name"])
        return Names([*also, *own, *(self.stations if "Generators" in tables else ())])

    def about(
        self, table: str, sources: Iterable[str], log: Findings, *, each_unit: bool = True
    ) -> Iterator[tuple[str, Record]]:
        """The table's sound rows, each with the name of the source that it is about.

        A row about a station is about each of its units, or else is given with the station's name.
        """
        sources = tuple(sources)
        names = self.addresses(*sources)
        for row in self.rows[table]:
            if name := row["name"] and names.find(row["name"]):
                if row.sound:
                    units = self.stations.get(name) if each_unit else None
                    yield from ((unit, row) for unit in units or [name])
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
