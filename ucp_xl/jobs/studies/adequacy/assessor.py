"""Chooses between convolution and sampling, and asks either the same questions."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache

import numpy as np

from ucp_xl.jobs.job import Request
from ucp_xl.jobs.studies.adequacy.convolution import Capacity, Convolved
from ucp_xl.jobs.studies.adequacy.firm import least_firm_mw
from ucp_xl.jobs.studies.adequacy.fleet import Fleet
from ucp_xl.jobs.studies.adequacy.risk import Risk
from ucp_xl.jobs.studies.adequacy.sampling import Sampled
from ucp_xl.jobs.studies.shared.batch import Batch
from ucp_xl.jobs.studies.shared.session import open_batch, whole_argument

_USUAL_SAMPLES = 1000
_MOST_SAMPLES = 1_000_000
_EXACT_STEP_MW = 0.01
_ROUGH_STATES = 2048


@dataclass
class Assessor:
    batch: Batch
    samples: int
    """0 for convolution."""
    seed: int
    merged_mw: float = 0.0
    """The widest that any convolution so far has merged its states."""

    def risk(self, fleet: Fleet) -> Risk:
        return self._model(fleet).risk()

    def risk_and_firm_mw(self, fleet: Fleet, target: float) -> tuple[Risk, float]:
        risk = cache(self._model(fleet).risk)
        return risk(0.0), self._search(fleet, risk, target)

    def firm_mw(self, fleet: Fleet, target: float) -> float:
        return self._search(fleet, self._model(fleet).risk, target)

    def _search(self, fleet: Fleet, risk: Callable[[float], Risk], target: float) -> float:
        peak = max(float(fleet.load_mw().sum(axis=0).max()), 1.0)
        step, guess = _EXACT_STEP_MW, 0.0
        if self.samples:
            # Four figures of the peak, from where it would be with no limit on energy or lines.
            step = 10.0 ** (math.floor(math.log10(peak / 2)) - 3)
            free = Capacity(fleet, np.ones(len(fleet.mw), dtype=bool), _ROUGH_STATES)
            load = fleet.load_mw().sum(axis=0)
            guess = least_firm_mw(
                lambda mw: float(free.against(load - mw)[0].mean()), target, step, 0.0, peak / 50
            )
        return least_firm_mw(lambda mw: risk(mw).lolp, target, step, guess, peak / 50)

    def _model(self, fleet: Fleet) -> Convolved | Sampled:
        if self.samples:
            return Sampled(fleet, self.samples, self.seed, self.batch)
        convolved = Convolved(fleet)
        self.merged_mw = max(self.merged_mw, convolved.merged_mw)
        return convolved


@contextmanager
def open_assessor(request: Request, fleet: Fleet) -> Iterator[Assessor]:
    usual = _USUAL_SAMPLES if fleet.reasons_to_sample else 0
    samples = whole_argument(request, "samples", 2, _MOST_SAMPLES)
    seed = whole_argument(request, "seed", 0, 2**31)
    with open_batch(request) as batch:
        yield Assessor(batch, samples or usual, 1 if seed is None else seed)
