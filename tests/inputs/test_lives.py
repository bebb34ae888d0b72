"""In service, Commissioned and Retired, on each table of sources."""

from datetime import datetime

import pytest
from pytest import approx

from tests.inputs.books import series
from ucp_xl.cells.errors import InputError
from ucp_xl.cells.memory import MemoryBook
from ucp_xl.inputs.reader import read_book
from ucp_xl.results.result import make_result
from ucp_xl.solve import solve_case

LIFE = ["In service", "Commissioned", "Retired"]
FIXED = "Fixed charge (Rs crore/year)"
# Rs 1,000 a day in 2015-16.
DAILY = 366_000 / 1e7
JULY_2, JULY_3 = datetime(2015, 7, 2), datetime(2015, 7, 3)
RATE = "Energy charge (Rs/kWh)"
# Each gives 10 MW for nothing, in place of Grid at Rs 1,000 a MWh.
SOURCES = {
    "Generators": (["Min (MW)", "Max (MW)", RATE, "Must run", FIXED], [5, 10, 0, "Yes", DAILY]),
    "Contracts": (["Share (MW)", RATE, FIXED], [10, 0, DAILY]),
    "MustTake": (["Capacity (MW)"], [10]),
    "Storage": (
        ["Power (MW)", "Energy (MWh)", "Charge power (MW)", "Inflow (MW)", FIXED],
        [10, 1e-3, 0, 10, DAILY],
    ),
}


def three_days(table, life, **more):
    headers, cells = SOURCES[table]
    tables = {
        "Generators": [["Name", "Min (MW)", "Max (MW)", RATE], ["Grid", 0, 100, 1]],
        "Demand": series(["Demand (MW)"], [50] * 3, minutes=1440),
        "Settings": [["Setting", "Value"], ["Reserve (%)", 0], ["Gap (%)", 0]],
    }
    grid = tables["Generators"][1:] if table == "Generators" else []
    tables[table] = [["Name", *headers, *LIFE], ["New", *cells, *life], *grid]
    return read_book(MemoryBook(tables | more))


@pytest.mark.parametrize("table", SOURCES)
@pytest.mark.parametrize(
    ("life", "days"),
    [
        ([None, 1998], 3),
        (["No"], 0),
        (["Yes", JULY_2], 2),
        ([None, None, JULY_2], 1),
        ([1, JULY_2, JULY_3], 1),
    ],
)
def test_a_source_gives_and_is_charged_only_in_its_life(table, life, days):
    reading = three_days(table, life)
    case, options = reading.case, reading.options
    result = make_result(case, solve_case(case, options), options)
    fixed = 0 if table == "MustTake" else 1000 * days
    assert result.total_cost == approx((3 * 50 - days * 10) * 24_000 + fixed, abs=5)
    assert reading.candidates == ([] if days else ["New"])


def test_a_candidate_keeps_its_rows_in_other_tables():
    reading = three_days(
        "Generators",
        ["No"],
        Availability=series(["New"], [8] * 3, minutes=1440),
        EnergyLimits=[["Name", "Max (MWh/day)", "Min (MWh/day)"], ["New", 150, 130]],
        Orders=[["Name", "From", "To", "Order"], ["New", JULY_2, JULY_3, "On"]],
    )
    case, whole = reading.case, reading.every_source
    assert (case.sources.names, case.budgets, case.releases, case.orders) == (["Grid"], (), (), ())
    assert [release.mwh for release in whole.releases] == [130] * 3


@pytest.mark.parametrize(
    ("life", "cell"),
    [(["Maybe"], "C2"), ([None, "soon"], "D2"), ([None, JULY_3, JULY_2], "E2")],
)
def test_a_faulty_cell_of_the_template_is_named(life, cell):
    rows = [["Name", "Capacity (MW)", *LIFE, "Area"], ["New", 10, *life]]
    with pytest.raises(InputError) as raised:
        three_days("Contracts", [], Contracts=[], MustTake=rows)
    assert [(p.sheet, p.cell) for p in raised.value.problems] == [("MustTake", cell)]
