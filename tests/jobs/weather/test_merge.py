from copy import deepcopy
from datetime import timedelta

import numpy as np
import pytest

from tests.jobs.weather.files import JULY, EditedBook, hours, region, tables
from ucp_xl.cells.errors import InputError
from ucp_xl.inputs.merge import merge_series
from ucp_xl.inputs.reader import read_book

T = hours(JULY, 4)


def merged(book, times, minutes=60, table="Availability", keep_step=False, **columns):
    arrays = {key: np.array(values, dtype=float) for key, values in columns.items()}
    result = merge_series(book, table, times, minutes, arrays, keep_step=keep_step)
    book.apply(result.edits)
    return result


def offered(book, **overrides):
    return {s.name: s.offered_mw.tolist() for s in read_book(book, overrides).case.must_take}


def with_availability(rows, times=T[:2], **more):
    return EditedBook(tables(times, Availability=rows), **more)


def test_a_missing_table_is_made_and_named():
    book = EditedBook(tables(T[:2]))
    result = merged(book, T[:2], Wind=[1, 2])
    assert book.sheets["Availability"] == [["Time", "Wind"], [T[0], 1], [T[1], 2]]
    assert book.named["Availability"] == region("Availability", 0, 0, 2, 1)
    assert not result.warnings


def test_a_column_is_replaced_by_time_in_its_own_unit_and_the_rest_is_left():
    book = with_availability([["Time", "PV", "WIND (kW)"], [T[1], 5, 6000], [T[0], 7, None]])
    result = merged(book, T[:2], Wind=[1, 2])
    assert book.sheets["Availability"][1:] == [[T[1], 5, 2000], [T[0], 7, 1000]]
    assert result.lines == [
        "Wind in Availability (Availability!C1) has 2 values from 01 Jul 2015 00:00 to "
        "01 Jul 2015 02:00, replacing 1."
    ]


def test_new_rows_and_columns_grow_the_name_and_the_blanks_are_told():
    book = with_availability([["Time", "PV"], [T[0], 5], [T[1], 7]])
    result = merged(book, T[1:3], Wind=[1, 2])
    expected = [["Time", "PV", "Wind"], [T[0], 5], [T[1], 7, 1], [T[2], None, 2]]
    assert book.sheets["Availability"] == expected
    assert book.named["Availability"] == region("Availability", 0, 0, 3, 2)
    assert result.warnings == [
        "The new rows of Availability have no PV.",
        "Wind is blank in 1 row of Availability.",
    ]


def test_a_table_with_only_its_header_is_filled():
    book = with_availability([["Time"]])
    merged(book, T[:2], Wind=[1, 2])
    assert book.sheets["Availability"] == [["Time", "Wind"], [T[0], 1], [T[1], 2]]


def test_rows_of_date_and_block_are_continued_in_kind():
    rows = [["Date", "Block", "Wind"], *([JULY, block, 9] for block in range(1, 97))]
    book = with_availability(rows, hours(JULY, 25))
    merged(book, [JULY + timedelta(days=1)], Wind=[4])
    assert book.sheets["Availability"][97:] == [[JULY.replace(day=2), n, 4] for n in (1, 2, 3, 4)]
    assert offered(book)["Wind"] == [9] * 24 + [4]


NAMED = [region("Availability", 0, 0, 2, 1)]
PV = [["Time", "PV"], [T[0], 5], [T[1], 7]]


@pytest.mark.parametrize(
    ("rows", "more"),
    [
        ([PV[0], [*PV[1], "my note"], PV[2]], {"regions": NAMED}),
        ([[*PV[0], "Mine"], [*PV[1], 1], [*PV[2], 2]], {"regions": NAMED}),
        (PV, {"formulas": [("Availability", 1, 2)]}),
        (PV, {"regions": [region("Other", 1, 2, 1, 2, "Availability")]}),
        ([*PV, ["Total", 12]], {}),
        ([*PV, [], [None, "see note"]], {"regions": NAMED}),
        ([["Time", T[0], T[1]], ["PV", 5, 7]], {}),
    ],
)
def test_a_table_with_no_room_is_copied_and_its_cells_are_untouched(rows, more):
    book = with_availability(rows, **more)
    before = deepcopy(book.sheets["Availability"])
    result = merged(book, T[:3], Wind=[1, 2, 3])
    assert book.sheets["Availability"] == before
    assert offered(book) == {"Wind": [1, 2], "PV": [5, 7]}
    assert "copied to 'Availability 2'" in result.warnings[0]


def test_a_table_that_runs_across_is_still_replaced_in_place():
    book = with_availability([["Time", T[0], T[1]], ["PV", 5, 7]])
    merged(book, T[:2], PV=[1, np.nan])
    assert book.sheets["Availability"] == [["Time", T[0], T[1]], ["PV", 1, 7]]


def test_shorter_periods_are_averaged_or_else_refine_the_table():
    halves = hours(JULY, 4, 30)
    book = with_availability(PV)
    merged(book, halves, 30, keep_step=True, Wind=[1, 3, 4, 8])
    assert offered(book, period=30)["Wind"] == [2, 2, 6, 6]
    merged(book, halves, 30, Wind=[1, 3, 4, 8])
    assert offered(book, period=30) == {"Wind": [1, 3, 4, 8], "PV": [5, 5, 7, 7]}


def test_a_formula_is_never_overwritten():
    book = with_availability(PV, formulas=[("Availability", 2, 1)])
    with pytest.raises(InputError, match="Availability!B3: PV has a formula"):
        merged(book, T[:2], PV=[1, 2])


def test_an_undated_day_is_filled_in_place_and_is_dated_for_a_longer_span():
    rows = [["Hour", "PV"], *([hour, hour] for hour in range(1, 25))]
    book = with_availability(rows, hours(JULY, 48))
    merged(book, hours(JULY, 24), Wind=[3] * 24)
    assert book.sheets["Availability"][24] == [24, 24, 3]
    merged(book, hours(JULY, 48), Wind=range(48))
    assert offered(book) == {"Wind": [*range(48)], "PV": [*range(1, 25)] * 2}


def test_declared_columns_are_found_by_alias_and_converted():
    market = [["Time", "Price (Rs/MWh)", "Max buy (MW)"], [T[0], 1, 50], [T[1], 1, 50]]
    book = EditedBook(tables(T[:2], Market=market, Demand=[["Time", "Load"], [T[0], 1], [T[1], 1]]))
    merged(book, T[:2], table="Market", price=[4.2, 3.15])
    merged(book, T[:2], table="Demand", demand=[200, 210])
    case = read_book(book).case
    assert case.market.price.tolist() == pytest.approx([4200, 3150])
    assert case.demand_mw.tolist() == [200, 210]


def test_a_table_dated_by_year_month_and_day_is_copied_to_gain_rows():
    rows = [["Year", "Month", "Day", "Hour", "PV"], [2015, 7, 1, 1, 5], [2015, 7, 1, 2, 7]]
    book = with_availability(rows, T[:3])
    merged(book, T[:1], PV=[1])
    merged(book, T[2:3], PV=[9])
    assert book.sheets["Availability"][1:] == [[2015, 7, 1, 1, 1], [2015, 7, 1, 2, 7]]
    assert offered(book)["PV"] == [1, 7, 9]


@pytest.mark.parametrize(("day", "expected"), [(0, [70] * 24), (1, [50] * 24 + [70] * 24)])
def test_demand_that_its_title_dates_is_replaced_only_by_that_day(day, expected):
    load = [["Load for 01 Jul 2015"], ["Hour", "Demand (MW)"], *([h, 50] for h in range(1, 25))]
    book = EditedBook(tables(T, Demand=load))
    merged(book, hours(JULY + timedelta(day), 24), table="Demand", demand=[70] * 24)
    case = read_book(book).case
    assert (case.timeline.start, case.demand_mw.tolist()) == (JULY, expected)
