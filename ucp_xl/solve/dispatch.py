"""The least-cost outputs for a given commitment, and the marginal prices that go with them."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from ucp_xl.case import Bools, Case, Floats
from ucp_xl.model.build import Model, build_model
from ucp_xl.model.groups import concave_points, twin_units
from ucp_xl.model.production import past_name
from ucp_xl.solve.candidate import Candidate, audited
from ucp_xl.solve.dive import round_up
from ucp_xl.solve.engine import Relaxation
from ucp_xl.solve.prices import marginal_prices
from ucp_xl.solve.program import Program

Choices = Mapping[tuple[str, ...], Floats]


@dataclass(frozen=True, eq=False)
class Dispatch:
    candidate: Candidate
    model: Model
    solved: Relaxation
    solver: str


def dispatch(
    case: Case,
    on: Bools,
    solver: str,
    gap: float,
    choices: Choices | None = None,
    one_way: bool = False,
) -> Dispatch | None:
    """None if the commitment breaks a rule.

    `choices` are a search's values for the other binaries. Those of a curve that the search took
    on its hull follow from the outputs. With no `choices`, all are chosen to `gap`.
    """
    model = build_model(case, twin_units(case, on), on=on, one_way=one_way)
    program = _holding(model, solver, choices or {})
    if choices is not None and (hulled := model.choices.keys() - choices.keys()):
        if (eased := program.relax(upper=_without_extra(model, program.upper))) is None:
            return None
        filled = {label: past for label, past in _points_passed(model, eased.x) if label in hulled}
        program = _holding(model, solver, {**choices, **filled})
    x = _cheapest(program, _without_extra(model, program.upper), gap)
    if x is not None and model.goes_both_ways(x):
        return dispatch(case, on, solver, gap, one_way=True)
    return None if x is None else _priced(model, program, x, on)


def _holding(model: Model, solver: str, choices: Choices) -> Program:
    lower, upper = model.matrix.lower.copy(), model.matrix.upper.copy()
    for label, values in choices.items():
        choice = model.choices[label]
        lower[choice.column] = upper[choice.column] = values[choice.row]
    return Program(solver, model.matrix, lower, upper)


def _without_extra(model: Model, upper: Floats) -> Floats:
    upper = upper.copy()
    upper[model.extra_demand.column] = upper[model.extra_unmet.column] = 0.0
    return upper


def _points_passed(model: Model, x: Floats) -> Iterator[tuple[tuple[str, ...], Floats]]:
    """The binaries of non-convex curves that allow the outputs in `x`."""
    for group, output in zip(model.groups, model.outputs, strict=True):
        for point in concave_points(group.unit):
            yield (group.unit.name, past_name(point)), (output.value(x) > point).astype(float)


def _cheapest(program: Program, upper: Floats, gap: float) -> Floats | None:
    if (relaxed := program.relax(upper=upper)) is None:
        return None
    allowed = gap * max(1.0, abs(relaxed.objective))
    rounded = round_up(program, relaxed, (program.lower, upper), apart=4)
    if rounded and rounded.objective <= relaxed.objective + allowed + 1e-9:
        return rounded.x
    cutoff = rounded.objective - allowed if rounded else math.inf
    whole = Program(program.solver, program.matrix, program.lower, upper)
    better = whole.best_under(cutoff, gap=min(allowed, 1e20))
    return rounded.x if better is None and rounded else better


def _priced(model: Model, program: Program, x: Floats, on: Bools) -> Dispatch | None:
    """Solves the LP that is left once the whole numbers are held as in `x`."""
    matrix = model.matrix
    lower = np.where(matrix.integer, x.round(), matrix.lower)
    upper = _without_extra(model, np.where(matrix.integer, x.round(), matrix.upper))
    if (solved := program.relax(lower, upper)) is None:
        return None
    prices = marginal_prices(model, program, (lower, upper), solved)
    candidate = audited(model.case, model.schedule(solved.x, on), prices)
    return Dispatch(candidate, model, solved, program.solver) if candidate else None
