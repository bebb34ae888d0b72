"""Energy and cost by station, as a tariff petition lists them."""

from dataclasses import dataclass
from itertools import zip_longest

import numpy as np

from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Sheet
from ucp_xl.cells.units import KWH_PER_MWH
from ucp_xl.jobs.studies.shared import kit
from ucp_xl.report.captions import caption
from ucp_xl.report.layout import HEADER_ROW, table_page
from ucp_xl.report.table import Column, numbers, ratio, table_of
from ucp_xl.results.result import Result
from ucp_xl.results.sources import source_totals

_WIDTHS = (12, 12, 11, 12, 11, 9, 12, 13, 14, 12, 11, 11)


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


def stations_sheet(result: Result) -> Sheet:
    case, stations = result.case, station_totals(result)
    kinds = list(dict.fromkeys(station.kind for station in stations))
    # The stations, then each kind, then all.
    members = np.array(
        [
            *np.eye(len(stations)),
            *([station.kind == kind for station in stations] for kind in kinds),
            np.ones(len(stations)),
        ]
    )
    names = ("capacity_mw", "scheduled_mwh", "delivered_mwh", "fixed", "energy", "transmission")
    mw, scheduled, delivered, fixed, energy, ists = (
        members @ [getattr(station, name) for station in stations] for name in names
    )
    hours, total = case.timeline.periods * case.timeline.hours, fixed + energy + ists
    scale, blanks = kit.fine_scale(total), [None] * (len(kinds) + 1)
    labels = [
        *(s.name for s in stations),
        *(f"{kind} total" for kind in kinds),
        "All sources",
    ]
    kwh = delivered * KWH_PER_MWH
    table = table_of(
        [
            Column("Station", labels, styles.TEXT),
            Column("Kind", [*(s.kind for s in stations), *blanks], styles.TEXT),
            Column("Fuel", [*(s.fuel or None for s in stations), *blanks], styles.TEXT),
            numbers("Capacity (MW)", mw, styles.TENTHS),
            numbers("At the station (MU)", scheduled / 1000, kit.SIGNED),
            numbers("Delivered (MU)", delivered / 1000, kit.SIGNED),
            numbers("Load factor", ratio(scheduled, mw * hours), styles.PERCENT),
            kit.money("Fixed cost", fixed, scale),
            kit.money("Energy cost", energy, scale),
            kit.money("Transmission cost", ists, scale),
            kit.money("Total cost", total, scale),
            numbers("Variable (Rs/kWh)", ratio(energy + ists, kwh), kit.SIGNED),
            numbers("Total (Rs/kWh)", ratio(total, kwh), kit.SIGNED),
        ]
    )
    sums = table.rows[len(stations) :]
    del table.rows[len(stations) :]
    page = table_page(
        table,
        "Energy and cost by station",
        caption(case),
        widths=(kit.name_width(labels), *_WIDTHS),
    )
    page.table(table, name=f"Study_Stations_{case.scenario}")
    for cells in sums:
        page.total(cells, table)
    page.gap()
    page.text(
        "One MU is a million kWh. A contract's capacity is its highest entitlement. Energy cost "
        "includes starts, stops and payment for curtailed must-take energy. The rates are for "
        "each kWh delivered to the state.",
        styles.FOOTNOTE,
    )
    return page.sheet(
        f"study_stations_{case.scenario.lower()}",
        f"Stations {case.scenario}",
        freeze=(HEADER_ROW + 1, 1),
        gridlines=False,
        landscape=False,
    )
