"""The flows before a revision, where those that were planned cannot have run."""

from dataclasses import replace

import numpy as np

from ucp_xl.case import Case, Options, Schedule, Trade
from ucp_xl.results.audit.network import balance_violations, flow_violations
from ucp_xl.results.flows import supplied_by_area
from ucp_xl.solve import solve_case


def with_possible_flows(gone: Case, past: Schedule) -> Schedule:
    """After a line trips, or a unit whose power was being sent on, the same supply flows anew."""
    faults = (*flow_violations(gone, past), *balance_violations(gone, past))
    periods = [fault.period for fault in faults if fault.period is not None]
    broken = np.isin(np.arange(gone.timeline.periods), periods)
    if not (gone.lines and broken.any()):
        return past
    nothing = np.zeros(gone.timeline.periods)
    network = Case(
        timeline=gone.timeline,
        demand_mw=gone.demand_mw,
        reserve_mw=nothing,
        trades=tuple(
            Trade(name=area.name, area=area.name, mw=mw, hourly_cost=nothing)
            for area, mw in zip(gone.areas, supplied_by_area(gone, past), strict=True)
        ),
        areas=gone.areas,
        lines=gone.lines,
        corridors=gone.corridors,
        intra_state_loss=gone.intra_state_loss,
    )
    found = solve_case(network, Options()).schedule
    fields = ("flows", "shortage", "surplus", "area_shortage", "area_surplus")
    return replace(
        past, **{f: np.where(broken, getattr(found, f), getattr(past, f)) for f in fields}
    )
