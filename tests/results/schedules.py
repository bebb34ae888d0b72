"""Schedules written out by name, for tests that need no solver."""

import numpy as np

from ucp_xl.case import Options, Schedule, Solution
from ucp_xl.results.result import make_result


def schedule(case, mw=None, *, traded=0.0, **fields):
    """`mw` gives each source's output by name, and a must-take source's curtailment.

    A unit is on where it gives anything. Shortage and surplus take up what does not balance.
    """
    periods = case.timeline.periods

    def grid(sources):
        rows = [np.broadcast_to((mw or {}).get(source.name, 0), periods) for source in sources]
        return np.array(rows, dtype=float).reshape(-1, periods)

    parts = {
        "output": grid(case.units),
        "drawn": grid(case.contracts),
        "curtailed": grid(case.must_take),
        "discharged": grid(case.storage),
        "traded": np.zeros(periods) + traded,
    }
    supply = parts["traded"] + parts["output"].sum(axis=0) + parts["discharged"].sum(axis=0)
    for contract, drawn in zip(case.contracts, parts["drawn"], strict=True):
        supply += drawn * (1 - contract.ists_loss)
    for source, curtailed in zip(case.must_take, parts["curtailed"], strict=True):
        supply += source.offered_mw - curtailed
    lack = case.demand_mw * (1 + case.intra_state_loss) - supply
    parts |= {"on": parts["output"] > 0, "shortage": lack.clip(0), "surplus": (-lack).clip(0)}
    return Schedule(**parts | {name: np.array(values) for name, values in fields.items()})


def result(case, mw=None, *, prices=None, bound=None, ending="gap", notes=(), **fields):
    solution = Solution(
        schedule=schedule(case, mw, **fields),
        bound=bound,
        ending=ending,
        seconds=1.0,
        prices=None if prices is None else np.array(prices, dtype=float),
    )
    return make_result(case, solution, Options(), notes)
