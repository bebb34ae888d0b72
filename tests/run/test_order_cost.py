from dataclasses import replace
from types import SimpleNamespace

import pytest

from tests.cases import case, contract, unit
from tests.jobs.desk.solving import EXACT, solved
from ucp_xl.case import Order
from ucp_xl.cells.errors import InputError
from ucp_xl.inputs.reading import Reading
from ucp_xl.jobs.solve import solve_reading
from ucp_xl.results.difference import Difference
from ucp_xl.run import search
from ucp_xl.run.horizon import Watch

GAS, GRID = unit("Gas", 20, 100, 5000, start=7000), contract("Grid", 100, 3000)


def ordered(*orders, demand=(80, 80), gas=GAS):
    return case(list(demand), gas, GRID, orders=orders)


def test_an_order_to_run_costs_its_start_and_its_dearer_energy():
    result = solved(ordered(Order("Gas", 0, 2, True, 30)))
    assert result.summary()["orders_cost"] == pytest.approx(7000 + 2 * 30 * 2000)
    assert result.remarks == ("The orders cost Rs 1.27 lakh.",)


def test_an_order_that_changes_nothing_costs_nothing():
    assert solved(ordered(Order("Gas", 0, 2, False))).remarks == ("The orders cost nothing.",)


def test_penalties_are_not_counted_as_money():
    result = solved(ordered(Order("Gas", 0, 1, False), demand=[120]))
    assert result.summary()["orders_cost"] == pytest.approx(-107_000)
    assert result.remarks == (
        "The orders save Rs 1.07 lakh. Shortage rises by 20 MWh. The cost leaves this out.",
    )


def test_a_cost_that_the_gaps_could_explain_says_so():
    free, forced = solved(ordered()), solved(ordered(Order("Gas", 0, 1, True)))
    assert forced.objective - free.objective == pytest.approx(47_000)
    sure = Difference.between(free, replace(forced, bound=forced.objective - 46_000))
    assert sure.within_gaps is False
    unsure = Difference.between(free, replace(forced, bound=forced.objective - 48_000))
    assert unsure.sentence("It", costs="costs", saves="saves") == (
        "It costs Rs 47,000. This is not proven: it is within the solver's tolerance of Rs 48,000."
    )


def test_a_solve_without_orders_is_one_search(monkeypatch):
    searches, solve = [], Watch.solve
    monkeypatch.setattr(Watch, "solve", lambda *given: searches.append(1) or solve(*given))
    assert "orders_cost" not in solved(ordered()).summary()
    assert len(searches) == 1


def test_cancelling_keeps_the_schedule_and_skips_the_second_search(monkeypatch):
    searches, solve = [], Watch.solve

    def counted(*given):
        found = solve(*given)
        searches.append(1)
        return found

    monkeypatch.setattr(Watch, "solve", counted)
    reading = Reading(ordered(Order("Gas", 0, 1, True)), EXACT)
    result = solve_reading(reading, cancelled=lambda: bool(searches))
    assert (len(searches), result.summary()["orders_cost"]) == (1, None)


def test_orders_that_cannot_be_obeyed_name_both_cells():
    orders = (
        Order("Gas", 0, 1, True, where="Orders!A2"),
        Order("Gas", 1, 2, False, where="Orders!A3"),
    )
    with pytest.raises(InputError, match=r"Orders!A2: .*Min up.*Orders!A3"):
        solved(ordered(*orders, gas=replace(GAS, min_up=2)))


@pytest.mark.parametrize("first_takes, limits", [(30, [75, 70]), (75, [75, 25]), (101, [75])])
def test_both_searches_share_the_time_limit(monkeypatch, first_takes, limits):
    given, solve = [], Watch.solve

    def noted(watch, searched, options):
        given.append(options.time_limit)
        return solve(watch, searched, options)

    monkeypatch.setattr(Watch, "solve", noted)
    monkeypatch.setattr(search, "time", SimpleNamespace(monotonic=iter([0, first_takes]).__next__))
    result = solved(ordered(Order("Gas", 0, 1, True)), options=replace(EXACT, time_limit=100))
    assert given == limits
    assert ("time limit was used up" in result.remarks[0]) == (len(limits) == 1)
