"""The problem and its answer as frozen data, in MW, MWh, Rs and hours. Shares are fractions."""

from ucp_xl.case.index import Source
from ucp_xl.case.network import Area, Corridor, Line
from ucp_xl.case.notes import Note
from ucp_xl.case.options import Options
from ucp_xl.case.schedule import Progress, Schedule, Solution
from ucp_xl.case.sources import Contract, MustTake, StartStep, Unit
from ucp_xl.case.system import Case, EnergyBudget, Order, Penalties
from ucp_xl.case.timeline import Bools, Floats, Ints, Timeline
from ucp_xl.case.trade import Market, Storage, Trade

__all__ = [
    "Area",
    "Bools",
    "Case",
    "Contract",
    "Corridor",
    "EnergyBudget",
    "Floats",
    "Ints",
    "Line",
    "Market",
    "MustTake",
    "Note",
    "Options",
    "Order",
    "Penalties",
    "Progress",
    "Schedule",
    "Solution",
    "Source",
    "StartStep",
    "Storage",
    "Timeline",
    "Trade",
    "Unit",
]
