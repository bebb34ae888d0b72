"""The result tables of a case with areas."""

from collections.abc import Callable

import numpy as np

from ucp_xl.case import Floats
from ucp_xl.cells import styles
from ucp_xl.cells.units import KWH_PER_MWH
from ucp_xl.report.table import Column, Table, numbers, ratio, table_of
from ucp_xl.report.tables import by_period
from ucp_xl.results.areas import (
    boundary_prices,
    import_bills,
    limit_use,
    own_costs,
    priced_in_money,
)
from ucp_xl.results.flows import limited_mw, load_by_area, received_mw, supplied_by_area
from ucp_xl.results.result import Result
from ucp_xl.results.sources import both_ways


def flows_table(result: Result) -> Table:
    names = [line.name for line in result.case.lines]
    flows = np.subtract(*both_ways(result.schedule.flows))
    return by_period(result, zip(names, flows, strict=True), styles.GRID_MW)


def demand_prices(result: Result) -> Floats:
    """(area, period), in Rs/kWh. NaN where it is not known."""
    prices = boundary_prices(result) if result.area_prices is None else result.area_prices
    return prices / KWH_PER_MWH


def area_prices_table(result: Result) -> Table:
    prices = zip(result.case.area_index.names, demand_prices(result), strict=True)
    return by_period(result, prices, styles.HUNDREDTHS)


def areas_table(result: Result) -> Table:
    case, schedule, money = result.case, result.schedule, priced_in_money(result)
    energies = {
        "Load": load_by_area(case),
        "Own supply": supplied_by_area(case, schedule),
        "Net import": received_mw(case, schedule),
        "Not met": schedule.shortages,
        "Surplus": schedule.surpluses,
    }
    own = own_costs(result)
    bills = import_bills(result) if money.any() else own * np.nan
    mean_price = ratio(demand_prices(result)[:, money].sum(axis=1), money.sum())
    rupees = {"Cost of own supply": own, "Value of net import": bills, "Together": own + bills}
    return table_of(
        [
            Column("Area", case.area_index.names, styles.TEXT),
            *(
                numbers(f"{what} (MWh)", _mwh(result, mw), styles.WHOLE)
                for what, mw in energies.items()
            ),
            numbers("Mean price (Rs/kWh)", mean_price, styles.HUNDREDTHS),
            *(numbers(f"{what} (Rs)", rs, styles.WHOLE) for what, rs in rupees.items()),
        ]
    )


def limits_table(result: Result) -> Table:
    case, use = result.case, limit_use(result)
    least, mw, most = limited_mw(case, result.schedule)
    onward, back = both_ways(mw)
    starts = [*(line.start for line in case.lines), *["Other areas"] * len(case.corridors)]
    ends = [*(line.end for line in case.lines), *("; ".join(c.into) for c in case.corridors)]
    relief = numbers("In periods with a penalty, not money (Rs)", use.relief, styles.WHOLE)
    return table_of(
        [
            Column("Name", use.names, styles.WRAPPED),
            Column("From", starts, styles.WRAPPED),
            Column("To", ends, styles.WRAPPED),
            numbers("Max (MW)", most.max(axis=1), styles.WHOLE),
            numbers("Max back (MW)", abs(least).max(axis=1), styles.WHOLE),
            numbers("Sent (MWh)", _mwh(result, onward), styles.WHOLE),
            numbers("Sent back (MWh)", _mwh(result, back), styles.WHOLE),
            numbers("At its limit (h)", use.hours_full, styles.HUNDREDTHS),
            numbers("One more MW saves (Rs)", use.saving, styles.WHOLE),
            *([relief] if use.relief.any() else []),
        ]
    )


def _mwh(result: Result, mw: Floats) -> Floats:
    return np.asarray((mw.sum(axis=1) * result.case.timeline.hours).round(6) + 0.0)


AREA_TABLES: dict[str, Callable[[Result], Table]] = {
    "flows": flows_table,
    "area prices": area_prices_table,
    "areas": areas_table,
    "limits": limits_table,
}
