"""The exchange and storage. Neither is in the paper's model."""

import numpy as np

from ucp_xl.case import Case, Market, Storage
from ucp_xl.model.matrix import Builder
from ucp_xl.model.supply import Supply


def add_market(model: Builder, case: Case, market: Market) -> Supply:
    """Rs = (paid·bought - earned·sold)·Δt, for MW at the state boundary, never both at once."""
    bought = model.variable(market.max_buy_mw, name="bought")
    sold = model.variable(market.max_sell_mw, name="sold")
    paid = market.price / (1 - market.buy_loss) + market.buy_fee
    earned = market.price * (1 - market.sell_loss) - market.sell_fee
    model.pay((bought * paid - sold * earned) * case.timeline.hours)
    model.exclusive(bought, market.max_buy_mw, sold, market.max_sell_mw, earned > paid)
    return Supply.without_reserve(bought - sold)


def add_storage(model: Builder, case: Case, store: Storage) -> Supply:
    """Levels are in MWh, and the rest in MW up to the power that is available.

    level[t] = level[t-1] + (inflow - spill + efficiency·charge - discharge)·Δt, never both at once
    discharge ≤ could_give ≤ level[t-1]/Δt + inflow
    charge ≤ could_take ≤ (energy - level[t-1])/(efficiency·Δt), unless it may spill
    Rs = cycle cost·discharge·Δt
    headroom·hours ≤ level[t], with Reserve lasts
    """
    hours, power = case.timeline.hours, store.usable_mw(model.periods)
    intake, inflow = store.chargeable_mw(model.periods), store.natural_mw(model.periods)
    charge = model.variable(intake, name="charge")
    discharge = model.variable(power, name="discharge")
    spill = model.variable(where=store.inflow_mw is not None, name="spill")
    model.pay(discharge * (store.cycle_cost * hours))
    low, high = np.zeros(model.periods), np.full(model.periods, store.energy_mwh)
    if store.final_mwh is not None:
        low[-1] = high[-1] = store.final_mwh
    level = model.variable(high, lower=low, name="level")
    opening = level.earlier(before=store.initial_mwh or 0.0)
    if store.initial_mwh is None:
        first = np.arange(model.periods) == 0
        opening += model.variable(store.energy_mwh, where=first, name="opening_level")
    gain = charge * store.efficiency - discharge - spill + inflow
    model.equal(level, opening + gain * hours, name="stored")
    model.exclusive(charge, intake, discharge, power, store.efficiency < 1)

    could_give = model.variable(power, name="could_give")
    model.at_most(discharge, could_give, name="max_discharge")
    model.at_most(could_give * hours, opening + inflow * hours, name="until_empty")
    could_take = model.variable(intake, name="could_take")
    model.at_most(charge, could_take, name="max_charge")
    if store.inflow_mw is None:
        filled = opening + could_take * (store.efficiency * hours)
        model.at_most(filled, store.energy_mwh, name="until_full")

    given, reach = discharge - charge, could_give
    if case.reserve_hours:
        headroom = model.variable(name="backed_headroom")
        reach = given + headroom
        model.at_most(reach, could_give, name="max_backed")
        model.at_most(headroom * case.reserve_hours, level, name="reserve_lasts")
    return Supply(given, reach, could_give, given + could_take, charge)
