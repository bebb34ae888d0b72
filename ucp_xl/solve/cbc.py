"""CBC through python-mip's binding.

mip's Model adds rows one at a time and passes on no incumbents, so we call the C functions
under it. The versions of mip and cbcbox are pinned for that reason.
"""

import math
from typing import Any

import numpy as np
from mip import cbc

from ucp_xl.model.matrix import Cut
from ucp_xl.solve.clp import Clp, doubles, ints, read
from ucp_xl.solve.engine import Branching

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


class Cbc(Clp):
    _cutter: Any = None
    """CBC cannot be given a basis, so the model that makes deep cuts is kept between rounds."""

    def add(self, cuts: list[Cut]) -> None:
        super().add(cuts)
        for columns, weights, most in cuts if self._cutter else ():
            row = len(columns), ints(columns), doubles(weights)
            lib.Cbc_addRow(self._cutter, b"", *row, b"L", most)

    def deep_cuts(self) -> list[Cut]:
        model = self._cutter = self._cutter or self._loaded()
        pool = ffi.gc(lib.OsiCuts_new(), lib.OsiCuts_delete)
        if lib.Cbc_resolve(model) != 0:
            return []
        for kind in (lib.CT_TwoMIR, lib.CT_Gomory):
            lib.Cbc_generateCuts(model, kind, pool, 0, 0)
        cuts = []
        for index in range(lib.OsiCuts_sizeRowCuts(pool)):
            size = lib.OsiCuts_nzRowCut(pool, index)
            columns = np.array(ffi.unpack(lib.OsiCuts_idxRowCut(pool, index), size))
            weights = np.array(ffi.unpack(lib.OsiCuts_coefRowCut(pool, index), size))
            sign = {b"L": 1.0, b"G": -1.0}.get(lib.OsiCuts_senseRowCut(pool, index))
            if size and sign and np.abs(weights).max() < _WIDEST_CUT * np.abs(weights).min():
                scale = sign / np.abs(weights).max()
                most = lib.OsiCuts_rhsRowCut(pool, index) * scale
                cuts.append(Cut(columns, weights * scale, most).eased())
        return cuts

    def branch(self, run: Branching) -> None:
        matrix, model = self.matrix, self._loaded()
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
            bound = info.dual / self.scale + matrix.offset if info.has_bound else -np.inf
            enough = enough or run.proved(bound)
            return int(enough or bool(failures))

        def keep(_kind: Any, error: BaseException, _trace: Any) -> None:
            failures.append(error)

        incumbent = ffi.callback("cbc_incumbent_callback", on_incumbent, onerror=keep)
        progress = ffi.callback("int(void *, UcpProgress *, void *)", on_progress, onerror=keep)
        lib.Cbc_addIncCallback(model, incumbent, ffi.NULL)
        lib.Cbc_setProgressCallback(model, progress, ffi.NULL)
        lib.Cbc_setAllowableFractionGap(model, 0.0)
        lib.Cbc_setAllowableGap(model, run.gap * self.scale)
        if math.isfinite(run.cutoff):
            lib.Cbc_setCutoff(model, (run.cutoff - matrix.offset) * self.scale)
        if run.most_nodes is not None:
            lib.Cbc_setMaximumNodes(model, run.most_nodes)
        for name, value in _ALWAYS.items():
            lib.Cbc_setParam(model, name.encode(), str(value).encode())
        lib.Cbc_solve(model)
        if failures:
            raise failures[0]
        if lib.Cbc_bestSolution(model) != ffi.NULL:
            run.found(read(lib.Cbc_bestSolution(model), len(matrix.cost)))
        if enough:
            return
        if lib.Cbc_isProvenOptimal(model):
            run.proved(matrix.offset + lib.Cbc_getObjValue(model) / self.scale - run.gap)
        elif lib.Cbc_isProvenInfeasible(model):
            run.proved(math.inf)

    def _loaded(self) -> Any:
        model = ffi.gc(lib.Cbc_newModel(), lib.Cbc_deleteModel)
        lib.Cbc_loadProblem(model, *self.arrays())
        for column in np.flatnonzero(self.matrix.integer).tolist():
            lib.Cbc_setInteger(model, column)
        lib.Cbc_setLogLevel(model, 0)
        lib.Cbc_setLPmethod(model, lib.LPM_Dual)
        return model
