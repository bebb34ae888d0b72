"""Every declared table, by its range name."""

from ucp_xl.inputs.declare import Field, Table
from ucp_xl.inputs.declared.adequacy import MAINTENANCE
from ucp_xl.inputs.declared.desk import ACTUAL, MARKET, ORDERS, STORAGE
from ucp_xl.inputs.declared.deviation import DEVIATION_BANDS, METERING
from ucp_xl.inputs.declared.downloads import DOWNLOADS
from ucp_xl.inputs.declared.generators import COST_CURVES, GENERATORS, PART_LOAD, START_COSTS
from ucp_xl.inputs.declared.network import CORRIDORS, LINES, SHARES
from ucp_xl.inputs.declared.over_time import AVAILABILITY, DEMAND, ENERGY_LIMITS, OUTAGES
from ucp_xl.inputs.declared.purchases import CONTRACTS, MUST_TAKE
from ucp_xl.inputs.declared.studies import OFFERS, SPANS, SWEEPS
from ucp_xl.inputs.declared.trades import TRADE_BLOCKS, TRADES
from ucp_xl.inputs.declared.weather import POWER_CURVES, SITES
from ucp_xl.inputs.settings import SETTINGS_TABLE

__all__ = [
    "JOB_TABLES",
    "NETWORK_TABLES",
    "SOURCE_TABLES",
    "STUDY_TABLES",
    "SUPPLY_TABLES",
    "TABLES",
    "Field",
    "Table",
]

TABLES: dict[str, Table] = {
    table.name: table
    for table in (
        GENERATORS,
        CONTRACTS,
        MUST_TAKE,
        DEMAND,
        AVAILABILITY,
        OUTAGES,
        ENERGY_LIMITS,
        COST_CURVES,
        START_COSTS,
        PART_LOAD,
        TRADES,
        MARKET,
        STORAGE,
        ORDERS,
        LINES,
        CORRIDORS,
        SETTINGS_TABLE,
    )
}
"""The tables that a solve reads."""
STUDY_TABLES = {table.name: table for table in (SWEEPS, SPANS, OFFERS, MAINTENANCE, SHARES)}
JOB_TABLES = STUDY_TABLES | {
    table.name: table
    for table in (ACTUAL, METERING, DEVIATION_BANDS, SITES, POWER_CURVES, DOWNLOADS, TRADE_BLOCKS)
}
"""The tables that only one job reads or writes."""
NETWORK_TABLES = (LINES.name, CORRIDORS.name)
SUPPLY_TABLES = (GENERATORS.name, CONTRACTS.name, MUST_TAKE.name)
"""All sources but storage."""
SOURCE_TABLES = (*SUPPLY_TABLES, STORAGE.name)
