"""The sheets, written to a file and read back as a user's formulas would see them."""

import csv
from datetime import datetime

import numpy as np
import openpyxl
import pytest
import xlsxwriter
from pytest import approx

from tests import office
from tests.brute_force.search import optimum
from tests.cases import case, contract, market, must_take, storage, unit
from tests.hosts.file.books import plain
from tests.random_cases import random_case
from tests.results.schedules import result
from ucp_xl.case import Note, Options, Solution
from ucp_xl.cells import styles
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.hosts.file.save import save_sheets
from ucp_xl.report.book import result_sheets
from ucp_xl.report.tables import TABLES
from ucp_xl.results.result import make_result


def written(solved, folder):
    path = plain(folder / "book.xlsx")
    save_sheets(FileBook(path), result_sheets(solved))
    return openpyxl.load_workbook(path)


def named(book, name):
    ((sheet, cells),) = book.defined_names[name].destinations
    columns = zip(*book[sheet][cells], strict=True)
    return {head.value: [cell.value for cell in rest] for head, *rest in columns}


def cells(sheet):
    return [value for row in sheet.values for value in row if value is not None]


def words(solved, key):
    (sheet,) = (sheet for sheet in result_sheets(solved) if sheet.key == key)
    return " ".join(str(cell) for block in sheet.blocks for row in block.rows for cell in row)


def chart_data(solved):
    """For each chart of the Summary, the figures of each series."""
    sheets = {sheet.key: sheet for sheet in result_sheets(solved)}
    rows = sheets["chart_data"].blocks[-1].rows
    return [
        {series.name: [row[series.values.left] for row in rows] for series in chart.series}
        for chart in sheets["summary"].charts
    ]


@pytest.fixture(scope="module")
def desk_day():
    problem = case(
        [100, 100],
        unit("Kota", 40, 100, points=[(40, 80_000), (70, 140_000), (100, 230_000)], fuel="Coal"),
        contract("Dadri", 50, 3000, ists_loss=0.04, ists_charge=400, fuel="coal"),
        must_take("Wind", [10, 30], energy_charge=5000, fuel="Wind"),
        storage("Battery", 10, 20, efficiency=0.8),
        market([2500, 4000], 50, 50),
        title="A test",
    )
    mw = {"Kota": [70, 85], "Dadri": [0, 25], "Battery": [-10, 8]}
    notes = [Note("Units!C1", "Pmax is read as Max (MW)."), Note("Units!D2", "Paise?", True)]
    return result(problem, mw, traded=[30, -47], prices=[2500, 3000], notes=notes, ending="merit")


@pytest.fixture(scope="module")
def book(desk_day, tmp_path_factory):
    return written(desk_day, tmp_path_factory.mktemp("sheets"))


def test_commitment_and_segments(book):
    times = [datetime(2015, 7, 1, hour) for hour in (0, 1)]
    assert named(book, "Result_Commitment") == {"Time": times, "Kota": [1, 1], "Dadri": [0, 1]}
    steps = {"Kota seg 1": [30, 30], "Kota seg 2": [0, 15]}
    assert named(book, "Result_Segments") == {"Time": times} | steps


def test_dispatch(book):
    dispatch = named(book, "Result_Dispatch")
    assert list(dispatch)[:5] == ["Time", "Kota", "Dadri", "Wind", "Battery"]
    expected = {
        "Dadri": [0, 25],
        "Contracts delivered (MW)": [0, 24],
        "Battery": [-10, 8],
        "Battery closing level (MWh)": [8, 0],
        "Bought (MW)": [30, 0],
        "Sold (MW)": [0, 47],
        "Reserve held (MW)": [30 + 48 + 10, 15 + 24],
        "Shortage (MW)": [0, 0],
    }
    assert {header: dispatch[header] for header in expected} == expected


def test_costs(book):
    costs = named(book, "Result_Costs")
    total = [140_000 + 50_000 + 75_000, 185_000 + 84_600 + 150_000 - 188_000]
    assert costs["Exchange sales (Rs)"] == [0, -188_000]
    assert costs["Total cost (Rs)"] == approx(total)
    assert costs["Weighted cost (Rs/kWh)"] == approx([2.65, 2.316])
    assert costs["Marginal price (Rs/kWh)"] == [2.5, 3]
    assert costs["Price set by"] == ["Exchange, buying", "Kota"]


def test_sources_and_starts(book):
    sources = named(book, "Result_Sources")
    assert sources["Name"][3:] == ["Battery", "Exchange purchases", "Exchange sales"]
    assert sources["Delivered (MWh)"] == approx([155, 24, 40, -2, 30, -47])
    assert sources["Variable cost (Rs/kWh)"][1:] == approx([3.525, 5, None, 2.5, 4])
    starts = named(book, "Result_Starts")
    assert (starts["Unit"], starts["Event"]) == (["Kota"], ["Start"])


def test_warnings_reach_the_summary_and_every_note_the_checks(book):
    summary, checks = cells(book["Summary"]), cells(book["Checks"])
    assert summary[1].startswith("A test  |  1 Jul 2015 00:00 to 02:00")
    assert summary[summary.index("Total cost (Rs lakh)") + 5] == approx(4.966)
    assert "Units!D2: Paise?" in summary
    assert not any("Pmax" in str(value) for value in summary)
    assert checks[checks.index("Units!C1") + 1] == "Pmax is read as Max (MW)."


def test_the_summary_accounts_for_energy_beyond_the_demand_served():
    # With the loss, 110 MW is needed. 55 MW serves 50 and loses 5; 130 MW loses 10 and spills 20.
    problem = case([100, 100], unit("A", 0, 200, 1000), intra_state_loss=0.1)
    told = words(result(problem, {"A": [55, 130]}), "summary")
    assert "served plus 15 MWh of intra-state loss and 20 MWh of surplus" in told
    assert "served plus" not in words(result(case([9], unit("A", 0, 9)), {"A": 9}), "summary")


@pytest.mark.parametrize(("down_reserve", "met"), [(10, True), (11, False)])
def test_the_all_clear_needs_the_down_reserve_too(down_reserve, met):
    problem = case([50], unit("A", 40, 100), down_reserve_mw=down_reserve)
    assert ("are met in every period" in words(result(problem, {"A": 50}), "summary")) == met


@pytest.mark.parametrize("prices", [None, [0]])
def test_a_blank_marginal_price_is_explained(prices):
    solved = result(case([9], unit("A", 0, 9)), {"A": 9}, prices=prices, ending="time limit")
    assert ("price is blank because" in words(solved, "costs")) == (prices is None)


def test_a_label_fits_over_its_one_column(book):
    sheet = book["Dispatch"]
    assert (sheet["D3"].value, sheet["D4"].value) == ("Must-take", "Wind")
    (column,) = (c for c in sheet.column_dimensions.values() if c.min <= 4 <= c.max)
    assert column.width > len("Must-take") + 2


def test_the_charts_show_supply_by_fuel_and_the_price(desk_day):
    mix, cost = chart_data(desk_day)
    assert mix == {
        "Coal": [70, 109],
        "Wind": [10, 30],
        "Storage": [0, 8],
        "Exchange purchases": [30, 0],
        "With sales and charging": [110, 147],
        "Demand": [100, 100],
    }
    assert cost["Marginal price"] == [2.5, 3]
    assert cost["Net of sales"] == approx([2.65, 2.316])


def test_a_penalty_is_left_off_the_price_line():
    solved = result(case([50, 150], unit("A", 0, 100, 2000)), {"A": [50, 100]}, prices=[2000, 1e5])
    mix, cost = chart_data(solved)
    assert (mix["Not met"], cost["Marginal price"]) == ([0, 50], [2, None])


def test_a_long_span_is_charted_by_day():
    demand = np.tile([10.0] * 12 + [30.0] * 12, 20)
    prices = np.where(demand > 10, 4000, 2000)
    mix, cost = chart_data(result(case(demand, unit("A", 0, 50, 1)), {"A": demand}, prices=prices))
    assert mix["Demand"] == [20] * 20
    assert cost["Marginal price"] == approx([3.5] * 20)


@pytest.mark.parametrize(
    ("hours", "shown", "every"), [(24, "hh:mm", 2), (48, "d mmm hh:mm", 6), (168, "ddd d mmm", 24)]
)
def test_a_day_is_labelled_by_hour_and_a_week_by_day(hours, shown, every):
    solved = result(case([5] * hours, unit("A", 0, 9)), {"A": 5})
    for chart in result_sheets(solved)[0].charts:
        assert (chart.x_format, chart.label_every) == (shown, every)


def test_curtailment_is_drawn_above_the_demand():
    problem = case([50, 50], must_take("Wind", [50, 80], fuel="Wind"))
    mix, _ = chart_data(result(problem, {"Wind": [0, 30]}))
    assert mix == {"Wind": [50, 50], "Curtailed": [0, 30], "Demand": [50, 50]}


def test_a_rule_that_is_not_used_adds_no_column():
    solved = result(case([5], unit("A", 0, 9)), {"A": 5})
    tables = {key: build(solved) for key, build in TABLES.items()}
    headers = " ".join(header for table in tables.values() for header in table.header).lower()
    assert not any(word in headers for word in ("exchange", "sold", "carbon", "import", "down r"))


def test_names_stay_text(tmp_path):
    names = ["=1+1", "007", "A&B <1>", "कोटा 1", "{0}", "Time"]
    problem = case([99], *(unit(name, 1, 9, fuel=name) for name in names))
    book = written(result(problem, dict.fromkeys(names, 5), prices=[0]), tmp_path)
    assert list(named(book, "Result_Commitment")) == ["Time", *names[:-1], "Time (2)"]
    assert named(book, "Result_Sources")["Name"] == names
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)


@pytest.mark.parametrize("seed", range(25))
def test_any_case_can_be_drawn_and_its_tables_agree(seed, tmp_path):
    problem = random_case(seed, without=["orders"])
    best = optimum(problem)
    solution = Solution(schedule=best.schedule(), bound=best.cost, ending="gap", seconds=0)
    book = written(make_result(problem, solution, Options()), tmp_path)
    costs, sources = named(book, "Result_Costs"), named(book, "Result_Sources")
    parts = list(costs.values())[1 : list(costs).index("Total cost (Rs)")]
    assert np.sum(parts, axis=0) == approx(costs["Total cost (Rs)"], abs=0.01)
    assert sum(sources["Total cost (Rs)"]) == approx(sum(costs["Total cost (Rs)"]), abs=0.01)


def test_lakh_and_crore_as_libreoffice_shows_them(tmp_path):
    figures = [-2.5, 99_999.94, 99_999.96, 1_234_567.8, 123_456_789]
    with xlsxwriter.Workbook(tmp_path / "figures.xlsx") as book:
        look = book.add_format({"num_format": styles.indian(1)})
        book.add_worksheet().write_row(0, 0, figures, look)
    as_shown = "csv:Text - txt - csv (StarCalc):44,34,76,1,,1033,false,true,true"
    saved = office.convert(tmp_path / "figures.xlsx", as_shown, tmp_path)
    (shown,) = csv.reader(saved.read_text().splitlines())
    assert shown == ["-2.5", "99,999.9", "1,00,000.0", "12,34,567.8", "12,34,56,789.0"]
