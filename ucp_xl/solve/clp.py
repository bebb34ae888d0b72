"""Clp, the LP solver inside CBC.

Called directly, it can start from any earlier basis and stop at a cutoff. Through CBC it cannot.
"""

import math
import sys
import weakref
from pathlib import Path
from typing import Any

import numpy as np
from mip import cbc

from ucp_xl.case import Floats
from ucp_xl.model.matrix import Cut, Matrix
from ucp_xl.solve.engine import Basis, Relaxation, typical_cost

if not cbc.has_cbc:
    # mip only logs the cause. Opening the library again raises it.
    if cbc.libfile:
        cbc.ffi.dlopen(cbc.libfile)
    raise OSError(f"python-mip could not load CBC from {cbc.libfile or 'the cbcbox package'}")

ffi = cbc.ffi
ffi.cdef("""
    void *Clp_newModel(void);
    void Clp_deleteModel(void *);
    void Clp_loadProblem(void *, int, int, const int *, const int *, const double *,
        const double *, const double *, const double *, const double *, const double *);
    void Clp_addRows(void *, int, const double *, const double *, const int *, const int *,
        const double *);
    void Clp_chgColumnLower(void *, const double *);
    void Clp_chgColumnUpper(void *, const double *);
    void Clp_setLogLevel(void *, int);
    void Clp_setPerturbation(void *, int);
    void Clp_setDualObjectiveLimit(void *, double);
    void Clp_copyinStatus(void *, const unsigned char *);
    int Clp_initialDualSolve(void *);
    int Clp_dual(void *, int);
    int Clp_status(void *);
    int Clp_secondaryStatus(void *);
    void Clp_scaling(void *, int);
    unsigned char *Clp_statusArray(void *);
    const double *Clp_getColSolution(void *);
    const double *Clp_getReducedCost(void *);
    const double *Clp_getRowPrice(void *);
""")
# Only Windows does not look for a function in the libraries that a library uses.
_BESIDE = Path(cbc.libfile).with_name("libClp-0.dll")
lib = ffi.dlopen(str(_BESIDE)) if sys.platform == "win32" and _BESIDE.exists() else cbc.cbclib

_OPTIMAL, _NONE_UNDER_CUTOFF = 0, 1
_PERTURB, _PERTURB_IF_STUCK = 50, 100
_LONG_SPAN = 300
"""Periods. Perturbing the costs at once speeds a short span's first LP, and slows a long one's."""
_UNSCALED, _SCALED = 0, 3
_ONLY_AS_SCALED = (2, 3, 4)
"""The optimum of Clp's scaled copy misses a tolerance in the matrix as given."""
_STATUS_BITS = 7
_PRESOLVE_FROM = 20_000
"""Columns. With fewer, Clp's presolve takes as long as it saves."""


class Clp:
    def __init__(self, matrix: Matrix) -> None:
        self.matrix = matrix
        self.failed = False
        # The tolerances are absolute, and rupee costs run to millions.
        self.scale = 10 / typical_cost(matrix)
        self._model = lib.Clp_newModel()
        weakref.finalize(self, lib.Clp_deleteModel, self._model)
        lib.Clp_setLogLevel(self._model, 0)
        lib.Clp_loadProblem(self._model, *self.arrays())
        self._is_warm = False
        self._is_long = bool(matrix.period.max(initial=0) >= _LONG_SPAN)
        self._perturb_at_once = not self._is_long

    def arrays(self) -> tuple[Any, ...]:
        """The matrix as both Clp and CBC load it."""
        matrix = self.matrix
        columns = (matrix.lower, matrix.upper, matrix.cost * self.scale)
        return (
            len(matrix.cost),
            len(matrix.row_lower),
            ints(matrix.column_starts()),
            ints(matrix.row),
            *map(doubles, (matrix.weight, *columns, matrix.row_lower, matrix.row_upper)),
        )

    def relax(self, start: Basis | None = None, cutoff: float = math.inf) -> Relaxation | None:
        model, matrix = self._model, self.matrix
        width, height = len(matrix.cost), len(matrix.row_lower)
        if start:
            lib.Clp_copyinStatus(model, np.concatenate(start).tobytes())
        lib.Clp_setDualObjectiveLimit(model, min((cutoff - matrix.offset) * self.scale, 1e100))
        lib.Clp_setPerturbation(model, _PERTURB if self._perturb_at_once else _PERTURB_IF_STUCK)
        if width >= _PRESOLVE_FROM and not (self._is_warm or start):
            lib.Clp_initialDualSolve(model)
        else:
            lib.Clp_dual(model, 0)
        if lib.Clp_status(model) == _OPTIMAL and lib.Clp_secondaryStatus(model) in _ONLY_AS_SCALED:
            lib.Clp_scaling(model, _UNSCALED)
            lib.Clp_dual(model, 0)
            lib.Clp_scaling(model, _SCALED)
        self._is_warm, self._perturb_at_once = True, False
        if (status := lib.Clp_status(model)) != _OPTIMAL:
            self.failed |= status != _NONE_UNDER_CUTOFF
            return None
        x = read(lib.Clp_getColSolution(model), width)
        statuses = np.frombuffer(ffi.buffer(lib.Clp_statusArray(model), width + height), np.uint8)
        return Relaxation(
            x,
            matrix.objective(x),
            read(lib.Clp_getReducedCost(model), width) / self.scale,
            read(lib.Clp_getRowPrice(model), height) / self.scale,
            Basis(*np.split(statuses & _STATUS_BITS, [width])),
        )

    def set_bounds(self, lower: Floats, upper: Floats) -> None:
        lib.Clp_chgColumnLower(self._model, doubles(lower))
        lib.Clp_chgColumnUpper(self._model, doubles(upper))

    def add(self, cuts: list[Cut]) -> None:
        self.matrix = self.matrix.with_cuts(cuts)
        # Unperturbed, Clp may meet new rows with its primal method: a minute on a month.
        self._perturb_at_once = self._is_long
        lib.Clp_addRows(
            self._model,
            len(cuts),
            doubles(np.full(len(cuts), -np.inf)),
            doubles(np.array([cut.most for cut in cuts])),
            ints(np.cumsum([0, *(len(cut.columns) for cut in cuts)])),
            ints(np.concatenate([cut.columns for cut in cuts])),
            doubles(np.concatenate([cut.weights for cut in cuts])),
        )


def read(pointer: Any, count: int) -> Floats:
    return np.frombuffer(ffi.buffer(pointer, 8 * count)).copy() if count else np.zeros(0)


def ints(values: Any) -> Any:
    return ffi.from_buffer("int[]", np.ascontiguousarray(values, dtype=np.int32))


def doubles(values: Floats) -> Any:
    return ffi.from_buffer("double[]", np.clip(values, -1e30, 1e30).astype(np.float64))
