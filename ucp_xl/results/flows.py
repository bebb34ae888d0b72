"""What lines carry, and what each area's own sources bring to its balance. All in MW."""

import numpy as np

from ucp_xl.case import Case, Floats, Schedule
from ucp_xl.case.areas import flow_limits
from ucp_xl.results.states import column, delivered_share, must_take_delivered_mw, stack


def by_area(case: Case, values: Floats, rows: slice = slice(None)) -> Floats:
    """Adds up these rows of `case.sources`, giving a row for each area."""
    if not case.areas:
        return np.asarray(values.sum(axis=0, keepdims=True))
    sums = np.zeros((len(case.areas), *values.shape[1:]))
    np.add.at(sums, [case.area_index.of(s) for s in case.sources.all[rows][: len(values)]], values)
    return sums


def source_areas(case: Case) -> list[str]:
    """Of each source, and then of any purchases and sales."""
    return [source.area for source in (*case.sources.all, *filter(None, [case.market] * 2))]


def supplied_by_area(case: Case, schedule: Schedule) -> Floats:
    """(area, period): all that arrives other than by a line."""
    each = [
        schedule.output,
        schedule.drawn * delivered_share(case),
        must_take_delivered_mw(case, schedule.curtailed),
        schedule.discharged,
        stack((trade.mw for trade in case.trades), case),
    ]
    supplied = by_area(case, np.vstack(each))
    supplied[case.area_index.of(case.market) if case.market else 0] += schedule.traded
    return supplied


def load_by_area(case: Case) -> Floats:
    return case.area_index.demand_mw * (1 + case.intra_state_loss)


def arriving_mw(case: Case, schedule: Schedule) -> Floats:
    """(line, period), at whichever end receives it."""
    return np.asarray(abs(schedule.flows) * (1 - column(line.loss for line in case.lines)))


def line_loss_mw(case: Case, schedule: Schedule) -> Floats:
    return np.asarray((abs(schedule.flows) - arriving_mw(case, schedule)).sum(axis=0))


def at_ends(case: Case, schedule: Schedule) -> tuple[Floats, Floats]:
    """(line, period): what each line brings to its start and to its end. Sending is negative."""
    flows, arriving = schedule.flows, arriving_mw(case, schedule)
    return np.where(flows < 0, arriving, -flows), np.where(flows > 0, arriving, flows)


def received_mw(case: Case, schedule: Schedule) -> Floats:
    """(area, period): what lines deliver, less what they take."""
    areas = case.area_index
    received = np.zeros(areas.demand_mw.shape)
    for line, to_start, to_end in zip(case.lines, *at_ends(case, schedule), strict=True):
        received[areas.row(line.start)] += to_start
        received[areas.row(line.end)] += to_end
    return received


def limited_mw(case: Case, schedule: Schedule) -> tuple[Floats, Floats, Floats]:
    """A row for each line and then each corridor: the least allowed, the flow, and the most."""
    received, row = received_mw(case, schedule), case.area_index.row
    imports = (received[[row(name) for name in c.into]].sum(axis=0) for c in case.corridors)
    back = [*(line.max_back_mw for line in case.lines), *(c.max_out_mw for c in case.corridors)]
    most = stack((limit.max_mw for limit in flow_limits(case)), case)
    return -stack(back, case), stack([*schedule.flows, *imports], case), most
