"""Functions of plain numbers."""

from ucp_xl.cells.units import KWH_PER_MWH
from ucp_xl.functions.declare import Argument, BadArgument, function

_LOSS = Argument("ists_loss", "The ISTS loss, as 4% or 0.04.", kind="fraction", blank=0)


@function(
    "UCP_LANDED",
    "A contract's cost at the state boundary, in Rs/kWh delivered.",
    Argument(
        "energy_charge", "The energy charge at the station, in Rs/kWh.", unit="Rs/kWh", low=None
    ),
    Argument("ists_charge", "The ISTS charge, in Rs/kWh delivered.", unit="Rs/kWh", blank=0),
    _LOSS,
)
def landed(energy_charge: float, ists_charge: float, ists_loss: float) -> float:
    if ists_loss >= 1:
        raise BadArgument("ists_loss is 100%, so nothing is delivered.")
    return energy_charge / (1 - ists_loss) + ists_charge


@function(
    "UCP_ENTITLEMENT",
    "The state's entitlement in a station, in MW at the station.",
    Argument(
        "capacity_mw", "The whole station's capacity, or its declared capacity, in MW.", unit="MW"
    ),
    Argument("share", "The state's share, as 15% or 0.15.", kind="fraction"),
)
def entitlement(capacity_mw: float, share: float) -> float:
    return capacity_mw * share


@function(
    "UCP_DELIVERED",
    "The MW that reach the state boundary from a schedule at the station.",
    Argument(
        "scheduled_mw", "The schedule or the entitlement, in MW at the station.", unit="MW", blank=0
    ),
    _LOSS,
)
def delivered(scheduled_mw: float, ists_loss: float) -> float:
    return scheduled_mw * (1 - ists_loss)


@function(
    "UCP_BREAKEVEN",
    "The hours that a reserve shutdown must last before it pays for the restart.",
    Argument("min_mw", "The unit's minimum output, in MW.", unit="MW"),
    Argument("unit_rate", "The unit's cost at that output, in Rs/kWh.", unit="Rs/kWh", low=None),
    Argument(
        "replacement_rate",
        "The cost of the power that replaces it, in Rs/kWh.",
        unit="Rs/kWh",
        low=None,
    ),
    Argument("restart_cost", "The cost of stopping and starting again, in Rs.", unit="Rs"),
)
def breakeven(
    min_mw: float, unit_rate: float, replacement_rate: float, restart_cost: float
) -> float:
    hourly_saving = min_mw * KWH_PER_MWH * (unit_rate - replacement_rate)
    if hourly_saving <= 0:
        raise BadArgument("Never pays: replacing the unit's minimum saves nothing.")
    return restart_cost / hourly_saving
