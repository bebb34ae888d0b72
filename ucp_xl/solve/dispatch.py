"""The least-cost outputs for a given commitment, and the marginal prices that go with them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ucp_xl.case import Bools, Case, Floats
from ucp_xl.model.build import Model, build_model
from ucp_xl.model.groups import twin_units
from ucp_xl.solve.candidate import Candidate, audited
from ucp_xl.solve.dive import round_up
from ucp_xl.solve.engine import Relaxation
from ucp_xl.solve.prices import marginal_prices
from ucp_xl.solve.program import Program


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
    choices: Sequence[Floats] = (),
    one_way: bool = False,
) -> Dispatch | None:
    """None if the commitment breaks a rule.

    `choices` are values for the model's other binaries. Any left open are chosen to `gap`.
    """
    model = build_model(case, twin_units(case, on), on=on, one_way=one_way)
    lower, upper = model.matrix.lower.copy(), model.matrix.upper.copy()
    for choice, values in zip(model.choices, choices, strict=False):
        lower[choice.column] = upper[choice.column] = values[choice.row]
    program = Program(solver, model.matrix, lower, upper)
    upper = upper.copy()
    upper[model.extra_demand.column] = upper[model.extra_unmet.column] = 0.0
    x = _cheapest(program, upper, gap)
    if x is not None and model.goes_both_ways(x):
        return dispatch(case, on, solver, gap, one_way=True)
    return None if x is None else _priced(model, program, x, on)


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
    matrix, extra, unmet = model.matrix, model.extra_demand.column, model.extra_unmet.column
    lower = np.where(matrix.integer, x.round(), matrix.lower)
    upper = np.where(matrix.integer, x.round(), matrix.upper)
    upper[extra] = upper[unmet] = 0.0
    if (solved := program.relax(lower, upper)) is None:
        return None
    prices = marginal_prices(model, program, (lower, upper), solved)
    candidate = audited(model.case, model.schedule(solved.x, on), prices)
    return Dispatch(candidate, model, solved, program.solver) if candidate else None
