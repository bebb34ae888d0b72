"""A case in longer periods. It is only a guide, so no bound comes from it."""

from dataclasses import fields, is_dataclass, replace
from typing import Any

import numpy as np

from ucp_xl.case import Bools, Case, Timeline
from ucp_xl.model.build import Model
from ucp_xl.solve.neighbourhoods import Bounds

_HOURS_AS_ONE = 4


def coarser(case: Case) -> Case:
    """In hours or, if its periods are hours already, in blocks of four."""
    merged: Case = _merged(case, case.timeline.periods, _periods_as_one(case.timeline))
    return merged


def _periods_as_one(line: Timeline) -> int:
    return line.whole_periods(1) if line.minutes < 60 else _HOURS_AS_ONE


def _merged(data: Any, periods: int, size: int) -> Any:
    """Every array is a series and every record with a `first` is a range, as for `part`."""
    firsts = np.arange(0, periods, size)
    if isinstance(data, np.ndarray):
        mean = np.add.reduceat(data.astype(float), firsts, -1) / np.diff(firsts, append=periods)
        return mean > 0 if data.dtype == bool else mean
    if isinstance(data, Timeline):
        return Timeline(data.start, data.minutes * size, len(firsts))
    if type(data) is tuple:
        return tuple(_merged(item, periods, size) for item in data)
    if not is_dataclass(data) or isinstance(data, type):
        return data
    values = {f.name: _merged(getattr(data, f.name), periods, size) for f in fields(data)}
    if "first" in values:
        values["first"], values["stop"] = values["first"] // size, -(-values["stop"] // size)
    return replace(data, **values)


def around(model: Model, coarse_on: Bools) -> Bounds:
    """The coarse commitment, with each start and stop free to move a long period either way."""
    matrix, line = model.matrix, model.case.timeline
    lower, upper = matrix.lower.copy(), matrix.upper.copy()
    for group, status in zip(model.groups, model.commitments, strict=True):
        count = coarse_on[list(group.indices)].sum(axis=0)
        before = count[0] if group.unit.initial_hours is None else group.initially_on
        padded = np.concatenate([[before], count, count[-1:]])
        near = np.lib.stride_tricks.sliding_window_view(padded, 3)
        near, on = near[status.on.row // _periods_as_one(line)], status.on.column
        lower[on], upper[on] = np.clip([near.min(axis=1), near.max(axis=1)], lower[on], upper[on])
    return lower, upper
