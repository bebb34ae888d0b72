"""Who gains from pooling, when the changes in trade are settled at area prices. Money is in Rs."""

from typing import NamedTuple

import numpy as np

from ucp_xl.case import Floats
from ucp_xl.case.shares import SharedStation
from ucp_xl.results.areas import boundary_prices
from ucp_xl.results.flows import by_area, received_mw
from ucp_xl.results.result import Result
from ucp_xl.results.sources import variable_rs
from ucp_xl.results.states import TOLERANCE_MW

_ROUNDING_RS = 0.01


class Settlement(NamedTuple):
    """Together they are the saving in money."""

    own_sources: Floats
    """For each area: the cost that its own sources save, less what the change in trade costs it."""
    shares: Floats
    """For each area: its part of what the shared stations earn more, less what they cost more."""
    congestion_rent: float
    """What buyers pay more than sellers get, after losses and line charges."""


def settle(alone: Result, pooled: Result) -> Settlement:
    case, areas = alone.case, alone.case.area_index
    worth = boundary_prices(pooled) * case.timeline.hours
    saved = variable_rs(case, alone.costs) - variable_rs(case, pooled.costs)
    sources = len(case.sources.all)
    own = by_area(case, saved[:sources]).sum(axis=1)
    if case.market:
        own[areas.of(case.market)] += saved[sources:].sum()
    paid = worth * (received_mw(case, pooled.schedule) - received_mw(case, alone.schedule))
    own -= paid.sum(axis=1)

    shares, first = np.zeros(len(areas)), 0
    for station in case.alone or ():
        rows, host = case.sources.rows(station.units), areas.of(station)
        before, after = (result.schedule.output[rows].sum(axis=0) for result in (alone, pooled))
        gain = worth[host] * (after - before) + saved[rows].sum(axis=0)
        drawn = alone.schedule.drawals[first : (first := first + len(station.shares))]
        own[host] -= gain.sum()
        holders = [areas.row(holder) for holder, _ in station.shares]
        shares[holders] += _parts(station, drawn, before, after) @ gain
    charges = pooled.costs.line_charges.sum() - alone.costs.line_charges.sum()
    return Settlement(_tidy(own), _tidy(shares), float(_tidy(paid.sum() - charges)))


def _tidy(rupees: Floats) -> Floats:
    """A solver's -1e-9 would show as a loss."""
    return np.where(abs(rupees) > _ROUNDING_RS, rupees, 0.0)


def _parts(station: SharedStation, drawn: Floats, before: Floats, after: Floats) -> Floats:
    """(holder, period): whose power the change in output is.

    More output is that of holders who drew less than their share of it, and less output that of
    those who drew more. So a holder that drew all its share has no part in what another left.
    """
    shares = np.array([[share] for _, share in station.shares])
    shares = shares / shares.sum() if shares.any() else np.full_like(shares, 1 / len(shares))
    way = np.sign(after - before) * (abs(after - before) > TOLERANCE_MW)
    moved = (way * (shares * after - drawn)).clip(min=0)
    moved = np.where(moved.any(axis=0), moved, shares)
    return np.asarray(moved / moved.sum(axis=0))
