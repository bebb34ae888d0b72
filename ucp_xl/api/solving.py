"""Solve a workbook or DataFrames, and get DataFrames back."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, Unpack

import pandas as pd

from ucp_xl.api.books import FileName, Frames, Overrides, as_book, as_overrides, as_path
from ucp_xl.api.files import open_workbook
from ucp_xl.api.frames import named_frames
from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.cells.sheet import Sheet
from ucp_xl.hosts.file.save import check_target, save_sheets
from ucp_xl.inputs.fields import TABLES
from ucp_xl.inputs.reader import read_book
from ucp_xl.jobs.solve import sheets_for, solve_reading
from ucp_xl.report.freshness import with_freshness
from ucp_xl.results.result import Result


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
    book = open_workbook(as_path(path))
    check_target(book, None if out is None else as_path(out))
    reading = read_book(book, as_overrides(overrides))
    result = solve_reading(reading)
    sheets = sheets_for(result, book)
    if out is None:
        return _solved(result, sheets, None, book.warnings)
    saved = save_sheets(book, with_freshness(sheets, book, reading.regions), as_path(out))
    return _solved(result, sheets, saved.path, saved.warnings)


def solve_tables(tables: Frames, **overrides: Unpack[Overrides]) -> Solved:
    """Solve DataFrames that are keyed and headed as a workbook's tables are.

    An index counts as the first column, unless it only numbers the rows. Raises InputError.
    """
    if unknown := [name for name in tables if name not in TABLES]:
        known = ", ".join(TABLES)
        raise InputError(Problem(f"No table is called {n!r}; expected {known}.") for n in unknown)
    result = solve_reading(read_book(as_book(tables), as_overrides(overrides)))
    return _solved(result, sheets_for(result), None, ())


def _solved(
    result: Result, sheets: Sequence[Sheet], saved: Path | None, of_file: Sequence[str]
) -> Solved:
    warnings = [*result.warnings, *of_file]
    figures: dict[str, Any] = result.summary() | {"warnings": warnings}
    tables = named_frames(sheets)
    return Solved(
        status=result.status,
        objective=result.objective,
        total_cost=result.total_cost,
        bound=result.bound,
        gap_percent=figures["gap_percent"],
        warnings=warnings,
        saved=saved,
        figures=figures,
        tables=tables,
        commitment=tables["Result_Commitment"],
        dispatch=tables["Result_Dispatch"],
        segments=tables["Result_Segments"],
        costs=tables["Result_Costs"],
    )
