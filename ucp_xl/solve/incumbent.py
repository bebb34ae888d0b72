"""The best schedule and bound so far, kept outside the solver's processes."""

import math

from ucp_xl.case import Progress, Schedule
from ucp_xl.solve.candidate import Candidate


class Incumbent:
    def __init__(self) -> None:
        self.best: Candidate | None = None
        self.bound = -math.inf
        self.done: float | None = None
        """The fraction of the span that this round of windows has scheduled."""
        self.opening: Schedule | None = None
        """The windows that were done when a round was cut short."""

    def receive(self, finding: Candidate | float | None) -> None:
        if isinstance(finding, Candidate):
            # A schedule that only ties may be the same one, smoothed.
            if self.best is None or finding.is_within(0.0, self.best.objective):
                self.best = finding
        elif finding is not None:
            self.bound = max(self.bound, finding)

    def is_within(self, gap: float) -> bool:
        return self.best is not None and self.best.is_within(gap, self.bound)

    @property
    def proven(self) -> float | None:
        return self.bound if math.isfinite(self.bound) else None

    def progress(self, seconds: float) -> Progress:
        objective = self.best.objective if self.best else None
        return Progress(seconds=seconds, objective=objective, bound=self.proven, done=self.done)
