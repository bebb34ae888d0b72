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
    _beyond_rough_mw: float = 0.0
    """What limits on energy and lines last added to the firm MW. It only starts the next search."""

    def risk(self, fleet: Fleet) -> Risk:
        return self._model(fleet).risk()

    def risk_and_firm_mw(self, fleet: Fleet, target: float) -> tuple[Risk, float]:
        risk = cache(self._model(fleet).risk)
        if self.samples and 0 < risk(0.0).lolp < 1:
            self._beyond_rough_mw = -_rough_firm_mw(fleet, risk(0.0).lolp)
        return risk(0.0), self._search(fleet, risk, target)

    def firm_mw(self, fleet: Fleet, target: float) -> float:
        return self._search(fleet, self._model(fleet).risk, target)

    def _search(self, fleet: Fleet, risk: Callable[[float], Risk], target: float) -> float:
        peak, rough = _peak_mw(fleet), _rough_firm_mw(fleet, target)
        # Sampling is slow, and is good for no more than four figures of the peak.
        step = 10.0 ** (math.floor(math.log10(peak / 2)) - 3) if self.samples else _EXACT_STEP_MW
        guess = rough + self._beyond_rough_mw
        firm_mw = least_firm_mw(lambda mw: risk(mw).lolp, target, step, guess, peak / 100)
        self._beyond_rough_mw = firm_mw - rough
        return firm_mw

    def _model(self, fleet: Fleet) -> Convolved | Sampled:
        if self.samples:
            return Sampled(fleet, self.samples, self.seed, self.batch)
        convolved = Convolved(fleet)
        self.merged_mw = max(self.merged_mw, convolved.merged_mw)
        return convolved


def _peak_mw(fleet: Fleet) -> float:
    return max(float(fleet.load_mw().sum(axis=0).max()), 1.0)


def _rough_firm_mw(fleet: Fleet, target: float) -> float:
    """With no limit on energy or lines."""
    free, load = Capacity(fleet, np.ones(len(fleet.mw), dtype=bool), _ROUGH_STATES), fleet.load_mw()
    peak = _peak_mw(fleet)

    def lolp(mw: float) -> float:
        return float(free.against(load.sum(axis=0) - mw)[0].mean())

    return least_firm_mw(lolp, target, peak / 10_000, 0.0, peak / 50)


@contextmanager
def open_assessor(request: Request, fleet: Fleet) -> Iterator[Assessor]:
    usual = _USUAL_SAMPLES if fleet.reasons_to_sample else 0
    samples = whole_argument(request, "samples", 2, _MOST_SAMPLES)
    seed = whole_argument(request, "seed", 0, 2**31)
    with open_batch(request) as batch:
        yield Assessor(batch, samples or usual, 1 if seed is None else seed)
