"""The best schedule and bound of one search. A model's solution counts once it is dispatched."""

import math
from collections.abc import Callable

from ucp_xl.case import Floats
from ucp_xl.model.build import Model
from ucp_xl.solve.candidate import Candidate
from ucp_xl.solve.dispatch import Dispatch, dispatch
from ucp_xl.solve.smooth import smoothed
from ucp_xl.solve.split import split_counts


class Best:
    def __init__(
        self,
        solver: str,
        gap: float,
        tell: Callable[[Candidate | float], None] = lambda finding: None,
        candidate: Candidate | None = None,
        bound: float = -math.inf,
    ) -> None:
        self.solver, self.gap, self.candidate, self.bound = solver, gap, candidate, bound
        self._tell = tell
        self._tried: set[bytes] = set()
        self._rough: Dispatch | None = None

    @property
    def closed(self) -> bool:
        return self.candidate is not None and self.candidate.is_within(self.gap, self.bound)

    @property
    def cutoff(self) -> float:
        """If nothing is cheaper than this, the gap is closed."""
        if self.candidate is None:
            return math.inf
        return self.candidate.objective - 0.999 * self.candidate.allowance(self.gap)

    def offer(self, model: Model, x: Floats) -> bool:
        """Whether `x` gave a better schedule."""
        on = split_counts(model, x)
        choices = {label: choice.value(x).round() for label, choice in model.choices.items()}
        key = b"".join(values.tobytes() for values in [on, *choices.values()])
        if key in self._tried:
            return False
        self._tried.add(key)
        found = dispatch(model.case, on, self.solver, self.gap / 2, choices, model.one_way)
        if not found or (self.candidate and self.candidate.objective <= found.candidate.objective):
            return False
        self.candidate, self._rough = found.candidate, found
        self._tell(self.candidate)
        return True

    def prove(self, bound: float) -> bool:
        """Whether the gap is now closed."""
        if self.bound < bound < math.inf:
            self.bound = bound
            self._tell(bound)
        return self.closed

    def smooth(self) -> None:
        if self._rough:
            self.candidate, self._rough = smoothed(self._rough), None
            self._tell(self.candidate)
