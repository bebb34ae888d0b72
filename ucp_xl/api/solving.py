"""Solve a workbook or DataFrames, and get DataFrames back."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, Unpack

import pandas as pd

from ucp_xl.api.books import FileName, Frames, Overrides
from ucp_xl.api.jobs import Report, run_job
from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.inputs.fields import TABLES
from ucp_xl.jobs import SOLVE


@dataclass(frozen=True, eq=False, kw_only=True)
class Solved:
    """An audited schedule. Money is in Rs; the frames have the result sheets' headers."""

    status: Literal["optimal", "feasible"]
    """`optimal` if the gap asked for is proven."""
    objective: float
    total_cost: float
    bound: float | None
    gap_percent: float | None
    warnings: list[str]
    saved: Path | None
    """Where the workbook was saved, if that was asked for."""
    figures: dict[str, Any] = field(repr=False)
    """What `ucp-xl solve --json` prints."""
    tables: dict[str, pd.DataFrame] = field(repr=False)
    """Every table of the result sheets, by its defined name."""
    commitment: pd.DataFrame = field(repr=False)
    dispatch: pd.DataFrame = field(repr=False)
    segments: pd.DataFrame = field(repr=False)
    costs: pd.DataFrame = field(repr=False)


def solve_workbook(
    path: FileName, *, out: FileName | None = None, **overrides: Unpack[Overrides]
) -> Solved:
    """Solve an .xlsx or .xlsm file. Nothing is written unless `out`, which may be `path`, is given.

    Raises InputError with every problem in the inputs.
    """
    return _solved(run_job(SOLVE, path, out, dict(overrides)))


def solve_tables(tables: Frames, **overrides: Unpack[Overrides]) -> Solved:
    """Solve DataFrames that are keyed and headed as a workbook's tables are.

    An index counts as the first column, unless it only numbers the rows. Raises InputError.
    """
    if unknown := [name for name in tables if name not in TABLES]:
        known = ", ".join(TABLES)
        raise InputError(Problem(f"No table is called {n!r}; expected {known}.") for n in unknown)
    return _solved(run_job(SOLVE, tables, None, dict(overrides)))


def _solved(report: Report) -> Solved:
    figures: dict[str, Any] = {**report.figures, "warnings": report.warnings}
    tables = report.tables
    return Solved(
        status=figures["status"],
        objective=figures["objective"],
        total_cost=figures["total_cost"],
        bound=figures["bound"],
        gap_percent=figures["gap_percent"],
        warnings=report.warnings,
        saved=report.saved,
        figures=figures,
        tables=tables,
        commitment=tables["Result_Commitment"],
        dispatch=tables["Result_Dispatch"],
        segments=tables["Result_Segments"],
        costs=tables["Result_Costs"],
    )
