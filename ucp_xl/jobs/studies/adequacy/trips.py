"""When a source is out after a trip, in each sample."""

import math
import zlib

import numpy as np

from ucp_xl.case import Ints, Timeline
from ucp_xl.jobs.studies.adequacy.fleet import Trips


def periods_out(
    name: str, trips: Trips, timeline: Timeline, samples: int, seed: tuple[int, ...]
) -> tuple[Ints, Ints]:
    """The periods and samples, in pairs. Times to trip and to repair are exponential.

    The draws go by the source's name, so that two cases differ only by what was changed.
    """
    random = np.random.default_rng([*seed, zlib.crc32(name.encode())])
    share, periods = trips.share, timeline.periods
    if share >= 1:
        return np.divmod(np.arange(periods * samples), samples)
    # The chance of a change from one period to the next, which keeps `share` at any length.
    mixing = -math.expm1(-timeline.hours / (trips.repair_hours * (1 - share)))
    trip, repair = share * mixing, (1 - share) * mixing
    cycles = math.ceil(periods * trip * (1 - share)) + 2
    running_first = random.random(samples) >= share
    reached = np.zeros((samples, 1), dtype=np.int64)
    spells: list[tuple[Ints, Ints]] = []
    while reached.min() < periods:
        running, out = (
            random.geometric(chance, (samples, cycles)).clip(max=periods)
            for chance in (trip, repair)
        )
        if not spells:
            running[:, 0] *= running_first
        ends = reached + np.cumsum(running + out, axis=1)
        spells.append((ends - out, ends))
        reached = ends[:, -1:]
    firsts, stops = (np.hstack(each).clip(max=periods) for each in zip(*spells, strict=True))
    lengths = (stops - firsts).ravel()
    counted_from = firsts.ravel() - (np.cumsum(lengths) - lengths)
    period = np.repeat(counted_from, lengths) + np.arange(lengths.sum())
    return period, np.repeat(np.arange(samples), (stops - firsts).sum(axis=1))
