"""Lower bounds alone, for the windows of a long span."""

from collections.abc import Callable

from ucp_xl.case import Case
from ucp_xl.model.build import build_model
from ucp_xl.model.groups import like_units
from ucp_xl.solve.program import Program


def prove_bounds(
    case: Case, solver: str, past_unknown: bool, effort: int, tell: Callable[[float], None]
) -> None:
    model = build_model(case, like_units(case), past_unknown=past_unknown)
    if relaxed := Program(solver, model.matrix).relax():
        tell(relaxed.objective)
