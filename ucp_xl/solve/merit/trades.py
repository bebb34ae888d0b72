"""Merit order serves what is left of the load once the trades are in."""

from dataclasses import replace

import numpy as np

from ucp_xl.case import Case, Floats
from ucp_xl.case.reachable import least_delivered_mw


def net_of_trades(case: Case) -> tuple[Case, Floats]:
    """The case without its trades, and the MW that must be sold again to keep the import limit."""
    market, limit, resold = case.market, case.import_limit_mw, np.zeros(case.timeline.periods)
    if market and limit is not None:
        resold = np.clip(least_delivered_mw(case) + case.firm_mw - limit, 0, market.max_sell_mw)
        market = replace(market, max_sell_mw=market.max_sell_mw - resold)
    net_mw = case.firm_mw - resold
    rest = replace(
        case,
        trades=(),
        market=market,
        demand_mw=case.demand_mw - net_mw / (1 + case.intra_state_loss),
        import_limit_mw=None if limit is None else limit - net_mw,
    )
    return rest, resold
