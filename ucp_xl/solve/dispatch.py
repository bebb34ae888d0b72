"""The least-cost outputs for a given commitment, and the marginal prices that go with them."""

import numpy as np

from ucp_xl.case import Bools, Case, Floats
from ucp_xl.model.build import Model, build_model
from ucp_xl.model.groups import twin_units
from ucp_xl.solve.candidate import Candidate, audited
from ucp_xl.solve.engine import Branching
from ucp_xl.solve.program import Program

_NUDGE_MW = 1e-3
"""Where a price is ambiguous, this much more demand picks the cost of the next MWh."""


def dispatch(case: Case, on: Bools, solver: str, gap: float = 0.0) -> Candidate | None:
    """None if the commitment breaks a rule. `gap`, in Rs, applies if on/off choices remain."""
    groups = twin_units(case, on)
    model = build_model(case, groups, on=on)
    program = Program(solver, model.matrix)
    x = _cheapest(model, program, gap)
    if x is not None and model.goes_both_ways(x):
        model = build_model(case, groups, on=on, one_way=True)
        program = Program(solver, model.matrix)
        x = _cheapest(model, program, gap)
    return None if x is None else _priced(model, program, x, on)


def _priced(model: Model, program: Program, x: Floats, on: Bools) -> Candidate | None:
    """Solves the LP that is left once the whole numbers are held as in `x`."""
    matrix, extra = model.matrix, model.extra_demand.column
    lower = np.where(matrix.integer, x.round(), matrix.lower)
    upper = np.where(matrix.integer, x.round(), matrix.upper)
    upper[extra] = upper[model.extra_unmet.column] = 0.0
    if (exact := program.relax(lower, upper)) is None:
        return None
    lower[extra] = upper[extra] = _NUDGE_MW
    upper[model.extra_unmet.column] = 2 * _NUDGE_MW
    costs = (program.relax(lower, upper) or exact).reduced_cost[extra]
    return audited(model.case, model.schedule(exact.x, on), costs / model.case.timeline.hours)


def _cheapest(model: Model, program: Program, gap: float) -> Floats | None:
    matrix = model.matrix
    upper = matrix.upper.copy()
    upper[model.extra_demand.column] = upper[model.extra_unmet.column] = 0.0
    if (relaxed := program.relax(upper=upper)) is None:
        return None
    if (np.abs(relaxed.x - relaxed.x.round())[matrix.integer] < 1e-7).all():
        return relaxed.x
    found: list[Floats] = []
    Program(program.solver, matrix, upper=upper).branch(Branching(gap=gap, found=found.append))
    return min(found, key=matrix.objective, default=None)
