"""The one area that a desk's sheets are for."""

from dataclasses import replace

import numpy as np

from ucp_xl.cells.book import Book
from ucp_xl.cells.errors import refusal
from ucp_xl.cells.words import listed, shown
from ucp_xl.inputs.tables.names import Names
from ucp_xl.jobs.desk.requests import settings_of
from ucp_xl.jobs.job import Request
from ucp_xl.results.areas import boundary_prices, priced_in_money
from ucp_xl.results.costs import cost_schedule
from ucp_xl.results.result import Result
from ucp_xl.results.section import section


def chosen_area(names: list[str], typed: str | None, what: str) -> str:
    """One of `names`, as it is spelt there. `what` begins the sentence that asks for it."""
    if found := typed and Names(names).find(typed):
        return found
    if not names:
        raise refusal(f"The area is {shown(typed)}, but this workbook has no areas.")
    expected = listed(names, "or", 6)
    if typed:
        raise refusal(f"The area is {shown(typed)}; expected {expected}.")
    raise refusal(f"{what} one area. Set Own area in Settings, or give --area: {expected}.")


def own_area(book: Book) -> str | None:
    """The setting, as typed."""
    typed: str | None = settings_of(Request(book=book))["own_area"]
    return typed


def own_result(result: Result, book: Book | None) -> Result | None:
    """None if there are areas, and the workbook has picked none."""
    if not result.case.areas:
        return result
    area = Names(result.case.area_index.names).find(own_area(book) if book else None)
    return area_result(result, area) if area else None


def area_result(result: Result, area: str) -> Result:
    """As one state, whose lines are trades at its own price."""
    whole = result.case
    if not whole.areas:
        return result
    row = whole.area_index.row(area)
    case, schedule = section(whole, result.schedule, {row})
    rate, own = np.where(priced_in_money(result), boundary_prices(result)[row], 0.0), whole.trades
    trades = (t if t in own else replace(t, hourly_cost=t.mw * rate) for t in case.trades)
    title = f"{area}, with its lines' flows as scheduled"
    case = replace(case, trades=tuple(trades), title=title)
    return replace(
        result,
        case=case,
        schedule=schedule,
        costs=cost_schedule(case, schedule),
        bound=None,
        shortfalls=tuple(s for s in result.shortfalls if s.area in ("", area)),
        marginal_price=None if result.area_prices is None else result.area_prices[row],
        network_prices=None,
    )
