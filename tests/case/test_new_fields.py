"""A field added to the Case fails here until resizing and sorting it have been thought about."""

from dataclasses import fields, is_dataclass, replace
from typing import get_args, get_origin, get_type_hints

import numpy as np

from tests.cases import case, contract
from ucp_xl.case import Case
from ucp_xl.case.scale import _GROWS_WITH_SIZE
from ucp_xl.case.system import Release
from ucp_xl.case.trade import Trade
from ucp_xl.solve.canonical import _KINDS_BY_NAME, _LIMITS, Canonical

RATES = {
    *("energy_charge", "ists_charge", "curtailment_penalty", "cycle_cost", "charge", "co2"),
    *("price", "buy_fee", "sell_fee", "carbon_price", "imbalance", "reserve"),
}
RATIOS = {
    *("loss", "ists_loss", "buy_loss", "sell_loss", "intra_state_loss"),
    *("min_share", "shares", "efficiency", "reactance"),
}
TIMES = {
    *("min_up", "min_down", "min_on", "min_off", "initial_hours", "reserve_hours"),
    *("hot", "cold", "hot_within", "too_soon"),
}


def figures(hint, name=""):
    """The names of the fields that hold floats or arrays, at any depth."""
    if hint is float or get_origin(hint) is np.ndarray or hasattr(hint, "_fields"):
        return {name}
    if is_dataclass(hint):
        hints = get_type_hints(hint)
        return {found for f in fields(hint) for found in figures(hints[f.name], f.name)}
    return {found for part in get_args(hint) for found in figures(part, name)}


def test_every_figure_grows_with_the_size_of_the_system_or_is_known_not_to():
    unscaled = {name for name in figures(Case) if not name.endswith(_GROWS_WITH_SIZE)}
    assert unscaled == RATES | RATIOS | TIMES


def test_every_table_is_sorted_for_the_solver_or_is_known_to_keep_its_order():
    tables = {
        name
        for name, hint in get_type_hints(Case).items()
        for form in (hint, *get_args(hint))
        if get_origin(form) is tuple and is_dataclass(get_args(form)[0])
    }
    # Orders become bounds on their units, and lives only share out fixed charges. The stations
    # of `alone` keep their order, which is that of the rows of `Schedule.drawals`.
    assert tables - {*_KINDS_BY_NAME, *_LIMITS} == {"orders", "lives", "alone"}


def test_releases_and_trades_reach_the_solver_in_one_order():
    zero = np.zeros(1)
    problem = replace(
        case([100], contract("A", 100, 3000), contract("B", 100, 3000)),
        releases=tuple(Release(sources=s, first=0, stop=1, mwh=5) for s in (("B",), ("B", "A"))),
        trades=tuple(Trade(name=name, mw=zero, hourly_cost=zero) for name in "YX"),
    )
    seen = Canonical(problem).case
    assert [release.sources for release in seen.releases] == [("A", "B"), ("B",)]
    assert [trade.name for trade in seen.trades] == ["X", "Y"]
