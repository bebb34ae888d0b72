"""The exchange and storage."""

import numpy as np

from ucp_xl.case import Case, Storage
from ucp_xl.model.linear import Linear
from ucp_xl.model.matrix import Builder
from ucp_xl.model.supply import Supply


def add_market(model: Builder, case: Case) -> Linear:
    """Returns purchases less sales."""
    if (market := case.market) is None:
        return model.constant(0.0)
    bought, sold = model.variable(market.max_buy_mw), model.variable(market.max_sell_mw)
    paid = market.price / (1 - market.buy_loss) + market.buy_fee
    earned = market.price * (1 - market.sell_loss) - market.sell_fee
    model.pay((bought * paid - sold * earned) * case.timeline.hours)
    model.exclusive(bought, market.max_buy_mw, sold, market.max_sell_mw, earned > paid)
    return bought - sold


def add_storage(model: Builder, case: Case, store: Storage) -> Supply:
    hours, power = case.timeline.hours, np.full(model.periods, store.power_mw)
    period = np.arange(model.periods)
    charge, discharge = model.variable(power), model.variable(power)
    low, high = np.zeros(model.periods), np.full(model.periods, store.energy_mwh)
    if store.final_mwh is not None:
        low[-1] = high[-1] = store.final_mwh
    level = model.variable(high, lower=low)
    opening = level.earlier(before=store.initial_mwh or 0.0)
    if store.initial_mwh is None:
        opening += model.variable(store.energy_mwh * (period == 0))
    model.equal(level, opening + (charge * store.efficiency - discharge) * hours)
    model.exclusive(charge, power, discharge, power, store.efficiency < 1)

    most = model.variable(power)
    model.at_most(discharge, most)
    model.at_most(most * hours, opening)
    deepest = model.variable(power)
    model.at_most(charge, deepest)
    model.at_most(opening + deepest * (store.efficiency * hours), store.energy_mwh)
    return Supply(discharge - charge, most, most, discharge - charge + deepest)
