"""Curves that are all but convex, made convex from below.

A table of heat rates in whole per cent often bends a curve the wrong way by a few paise. The
binaries for that would keep identical units apart, and slow the search many times over.
"""

from dataclasses import replace

import numpy as np

from ucp_xl.case import Case, Unit
from ucp_xl.model.groups import concave_points

_SLIGHT = 1e-3
"""The most that the hull may take off the cost at any output, as a fraction of it."""


def on_hulls(case: Case) -> Case:
    """No schedule costs more in this case, so its bounds hold."""
    return replace(case, units=tuple(map(_on_hull, case.units)))


def _on_hull(unit: Unit) -> Unit:
    hull = unit
    while bends := concave_points(hull):
        points = zip(hull.curve_mw, hull.curve_cost, strict=True)
        mw, cost = zip(*(point for point in points if point[0] not in bends), strict=True)
        hull = replace(unit, curve_mw=mw, curve_cost=cost)
    taken_off = np.subtract(
        unit.curve_cost, np.interp(unit.curve_mw, hull.curve_mw, hull.curve_cost)
    )
    return hull if (taken_off <= _SLIGHT * np.abs(unit.curve_cost)).all() else unit
