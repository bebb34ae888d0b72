"""Bounds that leave a small part of a model free."""

import numpy as np

from ucp_xl.case import Floats
from ucp_xl.model.matrix import Matrix
from ucp_xl.solve.engine import Relaxation

Bounds = tuple[Floats, Floats]
WHOLE = 1e-5
"""A value this near a whole number is one."""


def between(matrix: Matrix, *points: Floats) -> Bounds:
    """Each whole number stays within the range that the points span."""
    lower = np.floor(np.min(points, axis=0) + WHOLE)
    upper = np.ceil(np.max(points, axis=0) - WHOLE)
    whole = matrix.integer
    return np.where(whole, lower, matrix.lower), np.where(whole, upper, matrix.upper)


def during(matrix: Matrix, x: Floats, first: int, stop: int, margin: int) -> Bounds:
    """Commitments are free in periods [first, stop), and outputs for `margin` more each way."""
    beyond = np.maximum(first - matrix.period, matrix.period + 1 - stop)
    held = beyond > np.where(matrix.integer, 0, margin)
    value = np.where(matrix.integer, x.round(), x)
    return np.where(held, value, matrix.lower), np.where(held, value, matrix.upper)


def cheaper_than(matrix: Matrix, relaxed: Relaxation, cutoff: float) -> Bounds:
    """What the reduced costs allow of any solution under the cutoff. This loses none of them."""
    cost = relaxed.reduced_cost
    priced = matrix.integer & (np.abs(cost) > 1e-6)
    room = np.full(len(cost), np.inf)
    room[priced] = np.floor(max(0.0, cutoff - relaxed.objective) / np.abs(cost[priced]) + 1e-4)
    at = relaxed.x.round()
    lower = np.where(cost < 0, np.maximum(matrix.lower, at - room), matrix.lower)
    upper = np.where(cost > 0, np.minimum(matrix.upper, at + room), matrix.upper)
    return lower, upper
