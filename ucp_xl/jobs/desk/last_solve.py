"""The workbook's schedule as a Result, once it has been checked against the present inputs."""

from dataclasses import replace
from typing import NoReturn

import numpy as np

from ucp_xl.case import Solution
from ucp_xl.case.window import part
from ucp_xl.cells.book import Book
from ucp_xl.cells.errors import InputError, Problem
from ucp_xl.inputs.reading import Reading
from ucp_xl.jobs.desk.stored import read_stored
from ucp_xl.results.result import AuditError, Result, make_result
from ucp_xl.results.wording import moment
from ucp_xl.run.horizon import Horizon, horizon_of


def last_solve(book: Book, reading: Reading, *, same_costs: bool = True) -> tuple[Result, Horizon]:
    """Without `same_costs`, the schedule need only keep the rules: a rate may have changed."""
    stored = read_stored(book, reading.case)
    past = part(stored.schedule, 0, stored.revised_from) if stored.revised_from else None
    horizon = horizon_of(reading, past, stored.schedule if stored.revision else None)
    prices = None if np.isnan(stored.prices).all() else stored.prices
    solution = Solution(
        schedule=stored.schedule, bound=None, ending="gap", seconds=0, prices=prices
    )
    try:
        result = make_result(horizon.span, solution, reading.options)
    except AuditError as error:
        _refuse(str(error.violations[0]))
    repriced = ~np.isclose(result.costs.total_by_period, stored.total_cost, rtol=1e-8, atol=1.0)
    if same_costs and repriced.any():
        time = reading.case.timeline.time(int(repriced.argmax()))
        _refuse(f"Its cost at {moment(time)} is no longer what the Costs sheet shows.")
    return replace(result, revision=stored.revision, revised_from=stored.revised_from), horizon


def _refuse(because: str) -> NoReturn:
    text = f"The last schedule no longer fits the inputs. {because} Solve or revise first."
    raise InputError([Problem(text)])
