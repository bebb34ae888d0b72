"""The last resort, for load that the rules of thumb shed though there is capacity for it.

It takes the schedule that sheds least and, among those, moves fewest MW from merit order's.
A least-cost one would hand the baseline the very saving that it is there to measure.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from ucp_xl.case import Case, Floats, Ints, Schedule
from ucp_xl.model.build import Model, build_model
from ucp_xl.model.groups import single_units
from ucp_xl.model.linear import total
from ucp_xl.model.matrix import Builder, Matrix
from ucp_xl.results.audit import audit
from ucp_xl.solve.merit.fleet import Fleet
from ucp_xl.solve.merit.shortfalls import NEGLIGIBLE_MW, SURPLUS_WEIGHT
from ucp_xl.solve.pool import WorkerPool
from ucp_xl.solve.program import Program
from ucp_xl.solve.smooth import size_of
from ucp_xl.solve.split import split_counts
from ucp_xl.solve.stretch import Stretch, flows, whole_sum
from ucp_xl.solve.tasks import Tell

_SOLVER = "cbc"
_MOST_DAYS = 10
# The count of days and of nodes ends the work. This guards against a large, hard case.
_MOST_SECONDS = 20.0
# All three are in MW summed over the periods.
_WORTH_MW = 1e-3
"""A smaller gain is the solver's rounding."""
_SWITCH_MW = 1e-3
"""What a period of changed commitment counts as, so that none is changed idly."""
_GAP_MW = 0.1
# A node takes longer the more entries its matrix has, so a large one gets fewer.
_MOST_ENTRIES, _FEWEST_NODES = 5_000_000, 50


def rescued(fleet: Fleet, schedule: Schedule, pool: WorkerPool | None = None) -> Schedule:
    """The same schedule, unless the solver finds one near it that sheds less."""
    found, unservable = [schedule], _unservable(fleet)
    if (schedule.shortage > unservable + NEGLIGIBLE_MW).any():
        pool = pool or WorkerPool()
        limit = min(pool.time_limit, pool.seconds + _MOST_SECONDS)
        task = partial(_rescue, fleet.case, schedule, unservable)
        replace(pool, solver=_SOLVER, time_limit=limit, isolate=True).run([(task, found.append)])
    return found[-1]


def _unservable(fleet: Fleet) -> Floats:
    """MW that would be short even with every source at its most."""
    off = np.array([source.must_off for source in fleet.sources]).reshape(fleet.most.shape)
    most = np.where(off, 0.0, fleet.most)
    imports = most[fleet.imported].sum(axis=0)
    if fleet.case.import_limit_mw is not None:
        imports = np.minimum(imports, fleet.case.import_limit_mw)
    stores = fleet.store_mw.sum(axis=0)
    short: Floats = fleet.need - most[~fleet.imported].sum(axis=0) - imports - stores
    return short.clip(min=0)


def _rescue(case: Case, schedule: Schedule, unservable: Floats, tell: Tell) -> None:
    """Tells each better schedule. It takes the worst day first, with a day on either side."""
    day = case.timeline.whole_periods(24)
    firsts = np.arange(0, case.timeline.periods, day)
    untried = np.ones(len(firsts), dtype=bool)
    for _ in range(_MOST_DAYS):
        doubtful = np.add.reduceat(schedule.shortage - unservable, firsts) * untried
        if doubtful.max() <= NEGLIGIBLE_MW:
            return
        worst = int(doubtful.argmax())
        untried[worst] = False
        stretch = Stretch(case, schedule, (worst - 1) * day, (worst + 2) * day)
        if piece := _nearest_serving(stretch, _SOLVER):
            whole = stretch.spliced(piece)
            if not audit(case, whole):
                tell(schedule := whole)


def _nearest_serving(stretch: Stretch, solver: str) -> Schedule | None:
    """None if no way to shed less is found."""
    case, was = stretch.case, stretch.schedule
    model = build_model(case, single_units(case), one_way=True)
    kept = np.arange(case.timeline.periods) >= stretch.free
    builder = Builder(case.timeline.periods)
    builder.include(model.matrix)
    for _, flow, mw in flows(model, was):
        builder.equal(flow, mw, kept)
    for status, on in zip(model.commitments, was.on, strict=True):
        builder.equal(status.on, on, kept)
    builder.at_most(whole_sum(model.shortage), was.shortage.sum() - _WORTH_MW)
    if (serving := _most_serving(model, was, builder.matrix(), solver)) is None:
        return None

    for series in (model.shortage, model.surplus):
        builder.at_most(whole_sum(series), series.value(serving).sum() + 1e-8)
    rate = _moving_rate(case)
    for _, flow, mw in flows(model, was):
        builder.pay(size_of(builder, flow - mw, where=~kept) * rate)
    x = _cheapest_like(serving, builder.matrix(), solver, rate)
    return None if x is None else model.schedule(x, split_counts(model, x))


def _most_serving(model: Model, was: Schedule, matrix: Matrix, solver: str) -> Floats | None:
    switched = [
        status.on * np.where(on, -_SWITCH_MW, _SWITCH_MW) + on * _SWITCH_MW
        for status, on in zip(model.commitments, was.on, strict=True)
    ]
    aim = total([model.shortage, model.surplus * SURPLUS_WEIGHT, *switched], len(was.shortage))
    cost = np.bincount(aim.column, aim.weight, len(matrix.cost)).astype(float)
    now = float(was.shortage.sum() + SURPLUS_WEIGHT * was.surplus.sum())
    aimed = replace(matrix, cost=cost, offset=float(aim.constant.sum()))
    return _best_found(solver, aimed, now - _WORTH_MW, _GAP_MW)


def _cheapest_like(known: Floats, matrix: Matrix, solver: str, gap: float) -> Floats | None:
    """Only the whole numbers on which `known` and the relaxation differ are chosen again."""
    whole = np.flatnonzero(matrix.integer)

    def holding(columns: Ints) -> Matrix:
        lower, upper = matrix.lower.copy(), matrix.upper.copy()
        lower[columns] = upper[columns] = known[columns].round()
        return replace(matrix, lower=lower, upper=upper)

    same, relaxed = Program(solver, holding(whole)).relax(), Program(solver, matrix).relax()
    if same is None or relaxed is None:
        return None
    agreed = whole[abs(relaxed.x[whole] - known[whole]) < 1e-6]
    better = _best_found(solver, holding(agreed), same.objective - gap, gap)
    return same.x if better is None else better


def _best_found(solver: str, matrix: Matrix, cutoff: float, gap: float) -> Floats | None:
    nodes = max(_MOST_ENTRIES // max(len(matrix.weight), 5000), _FEWEST_NODES)
    return Program(solver, matrix).best_under(cutoff, gap, nodes)


def _moving_rate(case: Case) -> float:
    """Rs for a MW moved in a period: more than it could save, so cost only picks who moves."""
    fleet = Fleet(case)
    rates = np.delete(fleet.rate, fleet.must_take, axis=0)
    return float(abs(rates).max(initial=1.0)) * case.timeline.hours
