"""Energy and cost by station, as a tariff petition lists them."""

from dataclasses import asdict, dataclass
from itertools import zip_longest
from typing import Any

from ucp_xl.results.result import Result
from ucp_xl.results.sources import source_totals


@dataclass(frozen=True, kw_only=True)
class Station:
    """Costs are in Rs."""

    name: str
    kind: str
    fuel: str
    capacity_mw: float
    scheduled_mwh: float
    delivered_mwh: float
    fixed: float
    energy: float
    """With starts, stops and any carbon charge."""
    transmission: float

    def figures(self) -> dict[str, Any]:
        return asdict(self)


def station_totals(result: Result) -> list[Station]:
    """The costs add up to the total cost. A unit with no `Station` stands alone."""
    totals, stations = source_totals(result), [u.station.strip() for u in result.case.units]
    fuels = [source.fuel for source in result.case.sources.all]
    groups: dict[tuple[str, str], tuple[str, list[int]]] = {}
    for row, (own, station) in enumerate(zip_longest(totals.names, stations)):
        name = station or own
        groups.setdefault((totals.kinds[row], name.casefold()), (name, []))[1].append(row)
    return [
        Station(
            name=name,
            kind=kind,
            fuel=", ".join(dict.fromkeys(f for row, f in enumerate(fuels) if f and row in rows)),
            capacity_mw=float(totals.capacity_mw[rows].sum()),
            scheduled_mwh=float(totals.scheduled_mwh[rows].sum()),
            delivered_mwh=float(totals.delivered_mwh[rows].sum()),
            fixed=float(totals.fixed[rows].sum()),
            energy=float((totals.variable - totals.ists)[rows].sum()),
            transmission=float(totals.ists[rows].sum()),
        )
        for (kind, _), (name, rows) in groups.items()
    ]
