"""The installed add-in, with unpatched xlwings and real COM. Excel is an emulator."""

import openpyxl
import pytest
from pytest import approx

from tests.small_example import ENERGY, TOTAL_COST

pytestmark = pytest.mark.xdist_group("wine")


def press_solve(windows, book, *meanwhile):
    seen = windows.inside("press_solve", book, *meanwhile)
    assert seen["log"] == ""
    assert seen["usable"]
    return seen


def assert_least_cost(seen):
    assert seen["message"] == ""
    header, *rows = seen["dispatch"]
    for unit in ("Coal 1", "Coal 2", "Gas 1"):
        assert sum(row[header.index(unit)] for row in rows) == approx(ENERGY[unit][0])


def test_solve_writes_the_least_cost_schedule(windows, example):
    seen = press_solve(windows, example("small"))
    assert_least_cost(seen)
    assert "Summary" in seen["sheets"]


def test_solve_waits_while_the_user_types(windows, example):
    seen = press_solve(windows, example("small"), "type")
    assert seen["refused"] > 0
    assert_least_cost(seen)


def test_cancel_keeps_the_best_schedule(windows, example):
    path = example("day-ahead")
    change(path, "Settings", {"Gap (%)": 0, "Time limit (s)": 500})
    seen = press_solve(windows, path, "cancel")
    assert "stopped" in seen["status_bar"].lower()
    assert len(seen["dispatch"]) == 1 + 96


def test_bad_input_is_named_and_nothing_is_written(windows, example):
    path = example("small")
    (cell,) = change(path, "Generators", {"Coal 2": "कोयला"}, column="Max (MW)")
    seen = press_solve(windows, path)
    assert f"Generators!{cell}" in seen["message"] and "कोयला" in seen["message"]
    assert seen["active_sheet"] == "Generators"
    assert "Summary" not in seen["sheets"]


def test_worksheet_functions_answer_through_xlwings_own_dll(windows, example):
    answers = windows.inside("call_functions", example("small"))
    assert answers["landed"] == approx(3 / 0.96 + 0.4)
    assert answers["omitted"] == 3
    refusal = answers["text"]
    assert refusal.startswith("#UCP: ") and "कोटा" in refusal
    assert answers["total cost"] == approx(TOTAL_COST)
    assert len(answers["dispatch"]) == 1 + 24


def change(path, table, values, column="Value"):
    """Types a value in the row of each name, and gives the cells' addresses."""
    book = openpyxl.load_workbook(path)
    header, *rows = book[table][book[table].tables[table].ref]
    at = [cell.value for cell in header].index(column)
    cells = {row[0].value: row[at] for row in rows}
    for name, value in values.items():
        cells[name].value = value
    book.save(path)
    return [cells[name].coordinate for name in values]
