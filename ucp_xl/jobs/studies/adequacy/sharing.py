"""How a lack of MW is made up: first from other areas, then from each resort in turn."""

import numpy as np

from ucp_xl.case import Case, Floats, Ints
from ucp_xl.jobs.studies.adequacy.simplex import ManyPrograms

_ENDLESS_MW = 1e7
# Each resort costs this many times the one before, so that no line's loss reverses their order.
_DEARER = 10.0
_FLOW_COST = 1e-4


class Sharing:
    """Shortage is the last resort. It falls where the total is least, and a tie stays at home."""

    def __init__(self, case: Case, resorts: int) -> None:
        self._case, self._resorts = case, resorts
        if case.lines:
            self._programs, self._line_limits = self._formulate()

    def meet(self, lack: Floats, resorts: Floats, load: Floats, periods: Ints) -> Floats:
        """The MW taken from each resort, and last the shortage: (resort + 1, area, state).

        `lack` is the load less the MW in hand, and like `load` is (area, state). `resorts` is the
        most that each can give, and `periods` says when each state is.
        """
        if not self._case.lines:
            lacking = (lack - np.cumsum([np.zeros_like(lack), *resorts], axis=0)).clip(0)
            return np.concatenate([-np.diff(lacking, axis=0), lacking[-1:]])
        most_taken = np.maximum(load, lack).clip(0)
        limits = np.vstack([-lack, most_taken, *resorts, self._line_limits[:, periods]])
        taken = self._programs.solve(limits)[: (self._resorts + 1) * len(lack)]
        return taken.reshape(self._resorts + 1, *lack.shape)

    def _formulate(self) -> tuple[ManyPrograms, Floats]:
        """The variables are the resorts and shortage by area, each line both ways, and angles."""
        case, index = self._case, self._case.area_index
        areas, lines = len(index), len(case.lines)
        sizes = [(self._resorts + 1) * areas, lines, lines, areas]
        taken, sent, sent_back, angles = np.split(np.eye(sum(sizes)), np.cumsum(sizes)[:-1])
        by_resort = taken.reshape(self._resorts + 1, areas, -1)
        received = np.zeros_like(angles)
        rules: list[tuple[Floats, Floats]] = []
        usual_reactance = max(line.reactance or 0.0 for line in case.lines)
        for line, forth, back in zip(case.lines, sent, sent_back, strict=True):
            start, end = index.row(line.start), index.row(line.end)
            received[start] += back * (1 - line.loss) - forth
            received[end] += forth * (1 - line.loss) - back
            rules += [(forth, line.max_mw), (back, line.max_back_mw)]
            if line.reactance:
                law = (
                    forth - back - (angles[start] - angles[end]) * usual_reactance / line.reactance
                )
                slack = np.where(line.in_service, 0.0, np.inf)
                rules += [(law, slack), (-law, slack)]
        for corridor in case.corridors:
            net = received[[index.row(name) for name in corridor.into]].sum(axis=0)
            rules += [(net, corridor.max_mw), (-net, corridor.max_out_mw)]
        rules = [(row, limit) for row, limit in rules if np.isfinite(limit).any()]

        balance = -received - by_resort.sum(axis=0)
        # An area takes in no more than it can use, or it would serve to steer flows on a loop.
        intake = received + by_resort[-1]
        matrix = np.vstack([balance, intake, *by_resort[:-1], *(row for row, _ in rules)])
        cost = _DEARER ** np.arange(self._resorts + 1) @ by_resort.sum(axis=1)
        cost += _FLOW_COST * (sent + sent_back).sum(axis=0)
        limits = np.array([limit for _, limit in rules]).reshape(-1, case.timeline.periods)
        return ManyPrograms(cost, matrix), limits.clip(max=_ENDLESS_MW)
