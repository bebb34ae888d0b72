"""CBC through python-mip's binding.

mip's Model adds rows one at a time and passes on no incumbents, so we call the C functions
under it. The versions of mip and cbcbox are pinned for that reason.
"""

import math
import weakref
from typing import Any

import numpy as np
from mip import cbc

from ucp_xl.case import Floats
from ucp_xl.model.matrix import Cut, Matrix
from ucp_xl.solve.engine import Branching, Relaxation, typical_cost

if not cbc.has_cbc:
    # mip only logs the cause. Opening the library again raises it.
    if cbc.libfile:
        cbc.ffi.dlopen(cbc.libfile)
    raise OSError(f"python-mip could not load CBC from {cbc.libfile or 'the cbcbox package'}")

ffi, lib = cbc.ffi, cbc.cbclib
ffi.cdef("""
    void Cbc_loadProblem(Cbc_Model *, int, int, const int *, const int *, const double *,
        const double *, const double *, const double *, const double *, const double *);
    typedef struct {
        int size; int kind; double seconds; double primal; double dual; double gap;
        int nodes; int has_incumbent; int has_bound; const char *source;
    } UcpProgress;
    void Cbc_setProgressCallback(Cbc_Model *, int (*)(void *, UcpProgress *, void *), void *);
""")

_WIDEST_CUT = 1e6
"""A cut whose weights differ by more than this is not to be trusted."""
_ALWAYS = {
    # With preprocessing on, the incumbents passed to us are in the wrong columns.
    "preprocess": "off",
    # This crashes on rows that have no names.
    "clqstrengthen": "off",
    # Ours find better schedules, sooner.
    "heur": "off",
    "passCuts": 10,
}


class Cbc:
    def __init__(self, matrix: Matrix) -> None:
        self._matrix = matrix
        self._lower, self._upper = matrix.lower, matrix.upper
        # CBC's tolerances are absolute, and rupee costs run to millions.
        self._scale = 10 / typical_cost(matrix)
        self._model = model = lib.Cbc_newModel()
        weakref.finalize(self, lib.Cbc_deleteModel, model)
        vectors = (
            matrix.weight,
            matrix.lower,
            matrix.upper,
            matrix.cost * self._scale,
            matrix.row_lower,
            matrix.row_upper,
        )
        lib.Cbc_loadProblem(
            model,
            len(matrix.cost),
            len(matrix.row_lower),
            _ints(matrix.column_starts()),
            _ints(matrix.row),
            *map(_doubles, vectors),
        )
        for column in np.flatnonzero(matrix.integer).tolist():
            lib.Cbc_setInteger(model, column)
        lib.Cbc_setLogLevel(model, 0)
        lib.Cbc_setLPmethod(model, lib.LPM_Dual)

    def relax(self) -> Relaxation | None:
        if lib.Cbc_resolve(self._model) != 0:
            return None
        x = self._read(lib.Cbc_getColSolution(self._model))
        reduced_cost = self._read(lib.Cbc_getReducedCost(self._model)) / self._scale
        prices = lib.Cbc_getRowPrice(self._model)
        row_price = np.frombuffer(ffi.buffer(prices, 8 * len(self._matrix.row_lower))) / self._scale
        return Relaxation(x, self._matrix.objective(x), reduced_cost, row_price)

    def set_bounds(self, lower: Floats, upper: Floats) -> None:
        for column in np.flatnonzero(lower != self._lower).tolist():
            lib.Cbc_setColLower(self._model, column, lower[column])
        for column in np.flatnonzero(upper != self._upper).tolist():
            lib.Cbc_setColUpper(self._model, column, upper[column])
        self._lower, self._upper = lower.copy(), upper.copy()

    def cut(self, deep: bool = False) -> list[Cut]:
        pool = ffi.gc(lib.OsiCuts_new(), lib.OsiCuts_delete)
        # Rounding the row of committed capacity closes most of the gap; other kinds add little.
        for kind in (lib.CT_TwoMIR, lib.CT_Gomory) if deep else (lib.CT_MIR,):
            lib.Cbc_generateCuts(self._model, kind, pool, 0, 0)
        cuts = []
        for index in range(lib.OsiCuts_sizeRowCuts(pool)):
            size = lib.OsiCuts_nzRowCut(pool, index)
            columns = np.array(ffi.unpack(lib.OsiCuts_idxRowCut(pool, index), size))
            weights = np.array(ffi.unpack(lib.OsiCuts_coefRowCut(pool, index), size))
            sign = {b"L": 1.0, b"G": -1.0}.get(lib.OsiCuts_senseRowCut(pool, index))
            if size and sign and np.abs(weights).max() < _WIDEST_CUT * np.abs(weights).min():
                scale = sign / np.abs(weights).max()
                most = lib.OsiCuts_rhsRowCut(pool, index) * scale
                cuts.append(Cut(columns, weights * scale, most + 1e-9 * (1 + abs(most))))
        for columns, weights, most in cuts:
            lib.Cbc_addRow(
                self._model, b"", len(columns), _ints(columns), _doubles(weights), b"L", most
            )
        return cuts

    def branch(self, run: Branching) -> None:
        matrix, model = self._matrix, self._model
        failures: list[BaseException] = []
        enough = False

        def on_incumbent(_m: Any, _cost: float, count: int, names: Any, x: Any, _d: Any) -> int:
            solution = np.zeros(len(matrix.cost))
            # Unnamed columns are called C0000012 and so on.
            columns = [int(ffi.string(names[i])[1:]) for i in range(count)]
            solution[columns] = ffi.unpack(x, count)
            run.found(solution)
            return 0

        def on_progress(_model: Any, info: Any, _data: Any) -> int:
            nonlocal enough
            bound = info.dual / self._scale + matrix.offset if info.has_bound else -np.inf
            enough = enough or run.proved(bound)
            return int(enough or bool(failures))

        def keep(_kind: Any, error: BaseException, _trace: Any) -> None:
            failures.append(error)

        incumbent = ffi.callback("cbc_incumbent_callback", on_incumbent, onerror=keep)
        progress = ffi.callback("int(void *, UcpProgress *, void *)", on_progress, onerror=keep)
        lib.Cbc_addIncCallback(model, incumbent, ffi.NULL)
        lib.Cbc_setProgressCallback(model, progress, ffi.NULL)
        lib.Cbc_setAllowableFractionGap(model, 0.0)
        lib.Cbc_setAllowableGap(model, run.gap * self._scale)
        if math.isfinite(run.cutoff):
            lib.Cbc_setCutoff(model, (run.cutoff - matrix.offset) * self._scale)
        if run.most_nodes is not None:
            lib.Cbc_setMaximumNodes(model, run.most_nodes)
        self._set(**_ALWAYS)
        lib.Cbc_solve(model)
        if failures:
            raise failures[0]
        if lib.Cbc_bestSolution(model) != ffi.NULL:
            run.found(self._read(lib.Cbc_bestSolution(model)))
        if enough:
            return
        if lib.Cbc_isProvenOptimal(model):
            run.proved(matrix.offset + lib.Cbc_getObjValue(model) / self._scale - run.gap)
        elif lib.Cbc_isProvenInfeasible(model):
            run.proved(math.inf)

    def _set(self, **parameters: object) -> None:
        for name, value in parameters.items():
            lib.Cbc_setParam(self._model, name.encode(), str(value).encode())

    def _read(self, pointer: Any) -> Floats:
        return np.frombuffer(ffi.buffer(pointer, 8 * len(self._matrix.cost))).copy()


def _ints(values: Any) -> Any:
    return ffi.from_buffer("int[]", np.ascontiguousarray(values, dtype=np.int32))


def _doubles(values: Floats) -> Any:
    return ffi.from_buffer("double[]", np.clip(values, -1e30, 1e30).astype(np.float64))
