"""HiGHS through its own package. mip's interface to it does not work with current highspy."""

import math
from typing import Any

import highspy
import numpy as np

from ucp_xl.case import Floats
from ucp_xl.model.matrix import Cut, Matrix
from ucp_xl.solve.engine import Basis, Branching, Relaxation


class Highs:
    def __init__(self, matrix: Matrix) -> None:
        self._matrix = matrix
        self.failed = False
        self._columns = np.arange(len(matrix.cost), dtype=np.int32)
        self._highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        self._set(output_flag=False, threads=1)
        lp: Any = highspy.HighsLp()
        lp.num_col_, lp.num_row_ = len(matrix.cost), len(matrix.row_lower)
        lp.col_cost_, lp.offset_ = matrix.cost, matrix.offset
        lp.col_lower_, lp.col_upper_ = matrix.lower, matrix.upper
        lp.row_lower_, lp.row_upper_ = matrix.row_lower, matrix.row_upper
        lp.a_matrix_.start_, lp.a_matrix_.index_ = matrix.column_starts(), matrix.row
        lp.a_matrix_.value_ = matrix.weight
        self._highs.passModel(lp)

    def relax(self, start: Basis | None = None, cutoff: float = math.inf) -> Relaxation | None:
        """Always from the last basis, and to the end."""
        self._highs.run()
        if (status := self._highs.getModelStatus()) != highspy.HighsModelStatus.kOptimal:
            self.failed |= status != highspy.HighsModelStatus.kInfeasible
            return None
        solution = self._highs.getSolution()
        x = np.array(solution.col_value)
        duals = np.array(solution.col_dual), np.array(solution.row_dual)
        return Relaxation(x, self._matrix.objective(x), *duals)

    def set_bounds(self, lower: Floats, upper: Floats) -> None:
        self._highs.changeColsBounds(len(lower), self._columns, lower, upper)

    def add(self, cuts: list[Cut]) -> None:
        for columns, weights, most in cuts:
            self._highs.addRow(-np.inf, most, len(columns), columns.astype(np.int32), weights)

    def deep_cuts(self) -> list[Cut]:
        # HiGHS makes its cuts only while it branches.
        return []

    def branch(self, run: Branching) -> None:
        highs, whole = self._highs, self._matrix.integer
        self.set_bounds(self._matrix.lower, self._matrix.upper)
        highs.changeColsIntegrality(len(whole), self._columns, whole.astype(np.uint8))
        highs.clearSolver()
        self._set(mip_rel_gap=0.0, mip_abs_gap=run.gap)
        self._set(objective_bound=run.cutoff)
        if run.most_nodes is not None:
            self._set(mip_max_nodes=run.most_nodes)

        def on_solution(event: Any) -> None:
            run.found(np.array(event.data_out.mip_solution))

        def on_pause(event: Any) -> None:
            if run.proved(event.data_out.mip_dual_bound):
                event.interrupt()

        highs.cbMipImprovingSolution += on_solution
        highs.cbMipInterrupt += on_pause
        highs.run()
        if highs.getSolution().value_valid:
            run.found(np.array(highs.getSolution().col_value))
        if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            run.proved(highs.getInfo().mip_dual_bound)
        elif highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
            run.proved(np.inf)

    def _set(self, **options: object) -> None:
        for name, value in options.items():
            self._highs.setOptionValue(name, value)
