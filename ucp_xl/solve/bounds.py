"""Lower bounds from the relaxation and its cuts."""

from collections.abc import Callable

from ucp_xl.solve.engine import Relaxation
from ucp_xl.solve.program import Program

_MOST_ROUNDS = 10
_LEAST_GAIN = 2e-5
"""A round of cuts that lifts the bound by a smaller fraction is the last."""


def tightened(program: Program, prove: Callable[[float], bool | None]) -> Relaxation | None:
    """`prove` hears each bound, and returns True once it has heard enough."""
    if (relaxed := program.relax()) is None or prove(relaxed.objective):
        return relaxed
    for _ in range(_MOST_ROUNDS):
        if (tighter := program.tighten()) is None:
            break
        gain, relaxed = tighter.objective - relaxed.objective, tighter
        if prove(relaxed.objective) or gain < _LEAST_GAIN * abs(relaxed.objective):
            break
    return relaxed
