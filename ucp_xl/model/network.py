"""Lines and corridors. None of this is in the paper. All rows are in MW."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ucp_xl.case import Case, Floats, Ints, Line
from ucp_xl.model.linear import Linear, total
from ucp_xl.model.matrix import Builder

_SLACK_MW = 0.01
"""Keeps the rows that part a line's two ways from binding along with its limit."""


class Limited(NamedTuple):
    """The columns whose upper bounds, and those whose lower bounds, are one limit."""

    above: Ints
    below: Ints


@dataclass(frozen=True, eq=False)
class Network:
    flows: Sequence[Linear]
    """For each line, at the sending end."""
    received: Sequence[Linear]
    """For each area: what lines deliver to it, less what they take."""
    limited: Sequence[Limited]
    """For each of `flow_limits`."""


def add_network(model: Builder, case: Case) -> Network:
    """-Max out ≤ Σ received ≤ Max, over the areas of each corridor."""
    areas, flows, limited = case.area_index, [], []
    ends: list[list[Linear]] = [[] for _ in areas.all]
    for line in case.lines:
        with model.about(line.name):
            sent, sent_back = _add_line(model, case, line)
        flows.append(sent - sent_back)
        ends[areas.row(line.start)].append(sent_back * (1 - line.loss) - sent)
        ends[areas.row(line.end)].append(sent * (1 - line.loss) - sent_back)
        columns = flows[-1].column
        limited.append(Limited(columns, columns[:0] if line.loss or line.charge else columns))
    received = [total(own, model.periods) for own in ends]
    for corridor in case.corridors:
        with model.about(corridor.name):
            net = model.variable(corridor.max_mw, lower=-corridor.max_out_mw, name="imported")
            inside = (received[areas.row(name)] for name in corridor.into)
            model.equal(total(inside, model.periods), net, name="corridor")
        limited.append(Limited(net.column, net.column))
    _add_flow_law(model, case, flows)
    return Network(flows, received, limited)


def _add_line(model: Builder, case: Case, line: Line) -> tuple[Linear, Linear]:
    """Returns what each end sends. Rs = charge·(1 - loss)·(sent + sent back)·Δt."""
    if not (line.loss or line.charge):
        flow = model.variable(line.max_mw, lower=-line.max_back_mw, name="flow")
        return flow, model.constant(0.0)
    most, most_back = line.max_mw, line.max_back_mw
    if line.loss:
        most, most_back = (np.where(np.isinf(mw), _ample_mw(case), mw) for mw in (most, most_back))
    sent, back = model.variable(most, name="sent"), model.variable(most_back, name="sent_back")
    model.pay((sent + back) * (line.charge * (1 - line.loss) * case.timeline.hours))
    if line.loss:
        # Sending both ways would burn a surplus in losses.
        two_way = (most > 0) & (most_back > 0)
        most, most_back = most + _SLACK_MW, most_back + _SLACK_MW
        model.exclusive(sent, most, back, most_back, two_way)
        model.at_most(sent + back * (most / most_back), most, two_way, name="one_way")
    return sent, back


def _ample_mw(case: Case) -> Floats:
    """More than all the sources can give."""
    each = [
        *(unit.available_mw for unit in case.units),
        *(contract.entitlement_mw for contract in case.contracts),
        *(source.offered_mw for source in case.must_take),
        *(store.usable_mw(case.timeline.periods) for store in case.storage),
        *(abs(trade.mw) for trade in case.trades),
        *([case.market.max_buy_mw] if case.market else []),
    ]
    return sum(each, np.ones(case.timeline.periods))


def _add_flow_law(model: Builder, case: Case, flows: Sequence[Linear]) -> None:
    """Σ reactance·flow = 0 round each loop of lines in service, which is to say angles exist."""
    rows = [row for row, line in enumerate(case.lines) if line.reactance]
    if not rows:
        return
    in_service = np.array([case.lines[row].in_service for row in rows])
    patterns, pattern_of = np.unique(in_service, axis=1, return_inverse=True)
    for number, pattern in enumerate(patterns.T):
        closed = {row: case.lines[row] for row, on in zip(rows, pattern, strict=True) if on}
        for loop in _loops(closed):
            drops = {row: way * (closed[row].reactance or 0.0) for row, way in loop.items()}
            largest = max(map(abs, drops.values()))
            drop = total((flows[row] * (x / largest) for row, x in drops.items()), model.periods)
            with model.about(closed[next(iter(loop))].name):
                model.equal(drop, 0.0, pattern_of.ravel() == number, name="flow_law")


def _loops(lines: dict[int, Line]) -> Iterator[dict[int, int]]:
    """One for each line outside a spanning tree: its lines, with +1 or -1 for the way round."""
    joined: dict[str, list[tuple[str, int, int]]] = {}
    for row, line in lines.items():
        joined.setdefault(line.start, []).append((line.end, row, 1))
        joined.setdefault(line.end, []).append((line.start, row, -1))
    paths: dict[str, dict[int, int]] = {}
    # From the best-joined area and breadth first, the loops are short.
    for root in sorted(joined, key=lambda area: -len(joined[area])):
        reached = [] if root in paths else [root]
        paths.setdefault(root, {})
        for area in reached:
            for other, row, way in joined[area]:
                if other not in paths:
                    paths[other] = paths[area] | {row: way}
                    reached.append(other)
    for row, line in lines.items():
        to_start, to_end = paths[line.start], paths[line.end]
        if row not in to_start and row not in to_end:
            there = {step: way for step, way in to_start.items() if step not in to_end}
            back = {step: -way for step, way in to_end.items() if step not in to_start}
            yield {row: 1} | there | back
