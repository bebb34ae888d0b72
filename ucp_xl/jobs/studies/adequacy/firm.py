"""The firm MW at which the risk just meets its target."""

import math
from collections.abc import Callable

# A LOLP that equals the target meets it, whatever the rounding of its sum.
_ROUNDING = 1 + 1e-9


def meets(lolp: float, target: float) -> bool:
    return lolp <= target * _ROUNDING


def least_firm_mw(
    lolp: Callable[[float], float], target: float, step: float, guess: float, stride: float
) -> float:
    """A whole number of steps; negative if the target would be met even with more load.

    Each LOLP may take a thousand sampled years, so few are asked for: the search strides out from
    the guess until it has the target between two points, and then interpolates.
    """
    seen: dict[int, float] = {}
    failing = meeting = None
    point, jump, slow = round(guess / step), max(round(stride / step), 1), 0
    while True:
        width = math.inf if failing is None or meeting is None else meeting - failing
        seen[point] = lolp(point * step)
        if meets(seen[point], target):
            meeting = point
        else:
            failing = point
        if failing is None or meeting is None:
            point, jump = point + (jump if meeting is None else -jump), jump * 3
            continue
        if meeting - failing == 1:
            return round(meeting * step, 6)
        slow = slow + 1 if meeting - failing > width / 2 else 0
        share = 0.5
        if seen[meeting] > 0 and slow < 3:
            # LOLP falls about exponentially with capacity.
            share = math.log(seen[failing] / target) / math.log(seen[failing] / seen[meeting])
        point = min(max(failing + round(share * (meeting - failing)), failing + 1), meeting - 1)
