"""All of Demand, with the forced outages and settings that only these studies use."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from ucp_xl.case.system import Life
from ucp_xl.case.without import without
from ucp_xl.cells.findings import Findings
from ucp_xl.inputs.declared.adequacy import FORCED_OUTAGE, REPAIR
from ucp_xl.inputs.fields import TABLES, Table
from ucp_xl.inputs.reader import read_book, read_table
from ucp_xl.inputs.reading import Reading
from ucp_xl.inputs.tables.records import Record
from ucp_xl.inputs.tables.setting_values import Settings
from ucp_xl.jobs.job import Request
from ucp_xl.jobs.studies.adequacy.fleet import USUAL_REPAIR_HOURS, Fleet, Trips
from ucp_xl.jobs.studies.shared.groups import Groups
from ucp_xl.results.wording import day, listed, megawatts


@dataclass(frozen=True)
class FleetReading:
    book: Reading
    settings: Settings
    whole: Fleet
    """With the candidates among `chosen` built."""
    chosen: dict[str, list[str]]
    """The sources of each name whose capacity credit is wanted."""
    rows: list[Record]
    """Of the sources that could trip."""

    def fleet(self, built: Collection[str] = (), gone: Collection[str] = ()) -> Fleet:
        """What is in service. All share one case, so that their samples have the same trips."""
        out = set(self.book.candidates).difference(built).union(gone)
        names = enumerate(self.whole.case.sources.names)
        return self.whole.without((row, slice(None)) for row, name in names if name in out)

    def warnings(self, sampled: bool) -> list[str]:
        log = Findings()
        if sure := [row for row in self.rows if row["forced_outage"] is None]:
            names = [row["name"] for row in sure]
            mw = self.whole.mw[self.whole.case.sources.rows(names)].max(axis=1).sum()
            text = (
                f"There is no Forced outage (%) for {listed(names)}. So {megawatts(mw)} is taken "
                "never to trip, and the risk shown is too low. Type a figure, or 0 if that is so."
            )
            log.warn(sure[0].place("forced_outage"), text)
        tripping = [row for row in self.rows if row["forced_outage"]]
        if sampled and (blank := [row for row in tripping if row["repair"] is None]):
            text = (
                f"There is no Repair (h) for {listed([row['name'] for row in blank])}, so "
                f"{USUAL_REPAIR_HOURS:g} h is assumed."
            )
            log.warn(blank[0].place("repair"), text)
        return [*log.warnings, *self.book.warnings]

    def credit_warnings(self) -> list[str]:
        """A source that misses the peak season would seem to be worth little."""
        chosen = {name for members in self.chosen.values() for name in members}
        return [
            f"{life.source} is in service only {_dates(life)}, so its capacity credit is not that "
            "of a whole year. For that, clear its Commissioned and Retired."
            for life in self.whole.case.lives
            if life.source in chosen
        ]


def _dates(life: Life) -> str:
    ends = {"from": life.commissioned, "until": life.retired}
    return " ".join(f"{word} {day(date)}" for word, date in ends.items() if date)


def _needing_trips(table: Table) -> Table:
    """A solve passes over a Forced outage or Repair that it cannot read. Here that is an error."""
    trips = (FORCED_OUTAGE, REPAIR)
    fields = (replace(f, incidental=False) if f in trips else f for f in table.fields)
    return replace(table, fields=tuple(fields))


def read_fleet(request: Request) -> FleetReading:
    whole = {"start": None, "days": None, "look_ahead": 0}
    reading = read_book(request.book, {**whole, **request.overrides}, areas=True)
    assert reading.inputs
    for table in ("Generators", "Contracts"):
        read_table(request.book, _needing_trips(TABLES[table]))
    idle, groups = set(reading.candidates), Groups(reading.every_source)
    chosen = {
        # A station or a fuel means those of its sources that are in service, if any are.
        name: [member for member in members if member not in idle] or members
        for name, members in groups.chosen(request.arguments.get("source") or ()).items()
    }
    case = without(reading.every_source, idle.difference(*chosen.values()))
    rows = [
        row
        for table in ("Generators", "Contracts")
        for row in reading.inputs.tables.sound(table)
        if row["name"] in case.sources.names
    ]
    trips = {
        row["name"]: Trips(row["forced_outage"] / 100, row["repair"] or USUAL_REPAIR_HOURS)
        for row in rows
        if row["forced_outage"]
    }
    return FleetReading(reading, reading.inputs.settings, Fleet.of(case, trips), chosen, rows)
