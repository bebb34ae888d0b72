"""A station's own figures, each derived by hand."""

import pytest
from pytest import approx

from tests.jobs.desk.books import Desk, at
from ucp_xl.cells.errors import InputError
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.inputs.reader import read_book

HEAD = ["Name", "Min (MW)", "Max (MW)", "Energy charge (Rs/kWh)"]
THREE = [HEAD, ["RTPS", 40, "3x100", 2]]
FUEL = ["Heat rate (kcal/kWh)", "GCV (kcal/kg)", "Fuel price (Rs/t)", "Aux (%)"]
PART_LOAD = ["Loading (%)", "Heat rate rise (%)", "Applies to"]


@pytest.fixture
def read(tmp_path):
    return lambda rows, **more: read_book(FileBook(Desk(tmp_path, Generators=rows, **more).path))


def said(reading, warning=False):
    return "\n".join(str(note) for note in reading.notes if note.warning == warning)


@pytest.mark.parametrize(
    "rows",
    [
        THREE,
        [HEAD, ["RTPS", 40, "3 \N{MULTIPLICATION SIGN} 100 MW", 2]],
        [[*HEAD, "Units"], ["RTPS", 40, 100, 2, 3]],
        [["Station", *HEAD[1:], "Units"], ["RTPS", 40, "3x100", 2, 3]],
        [["Name", "Min (%)", "Gross capacity", HEAD[3], "Aux (%)"], ["RTPS", 40, "3x125", 2, 20]],
        [["Name", "Min (%)", "Capacity (MW)", HEAD[3], "Aux (%)"], ["RTPS", 40, "3x125", 2, 20]],
        [[*HEAD, "Aux (%)"], ["RTPS", 40, "3x100", 2, 20]],
        [["Name", "Min", "Capacity (net)", HEAD[3], "Aux (%)"], ["RTPS", 40, "3x100", 2, 20]],
    ],
)
def test_three_like_units_of_100_mw(read, rows):
    reading = read(rows)
    units = [(u.name, u.station, u.min_mw, u.max_mw) for u in reading.case.units]
    assert units == [(f"RTPS {n}", "RTPS", 40, 100) for n in (1, 2, 3)]
    assert "3 units of 100 MW, 300 MW in all" in said(reading)
    # A bare count or capacity may be the whole station's, or already net.
    doubtful = rows[0] == [*HEAD, "Units"] or "Capacity (MW)" in rows[0]
    assert len(reading.warnings) == doubtful


@pytest.mark.parametrize("name", ["G1", 4])
def test_a_column_headed_units_may_still_name_them(read, name):
    (unit,) = read([["Units", *HEAD[1:]], [name, 40, 100, 2]]).case.units
    assert unit.name == str(name)


def test_the_energy_charge_comes_from_the_fuel(read):
    # 0.6 kg/kWh at Rs 3/kg is Rs 1.80 gross, and Rs 2 sent out.
    reading = read([[*HEAD[:3], *FUEL], ["A", 40, 100, 2400, 4000, 3000, 10]])
    assert reading.case.units[0].curve_cost[-1] == approx(200_000)
    assert "Rs 2.000/kWh" in said(reading)


def test_figures_that_disagree_are_said(read):
    reading = read([[*HEAD, *FUEL, "Gross capacity"], ["A", 40, 100, 3, 2400, 4000, 3000, 10, 120]])
    assert reading.case.units[0].curve_cost[-1] == approx(300_000)
    assert "C2: Max of A is used as typed, 100 MW, but" in said(reading, warning=True)
    assert "D2: Energy charge of A is used as typed" in said(reading, warning=True)


def test_aux_lowers_a_share_of_a_gross_capacity(read):
    rows = [["Name", "Capacity", "Share (%)", "Aux (%)", HEAD[3]], ["IPP", 200, 50, 6, 3]]
    assert read(THREE, Contracts=rows).case.contracts[0].entitlement_mw[0] == approx(94)


def test_part_load_gives_a_curve_and_a_name_beats_a_blank(read):
    rows = [PART_LOAD, [50, 10, None], [80, 2, None], [40, 5, "RTPS 3"]]
    first, _, third = read(THREE, PartLoad=rows).case.units
    assert first.curve_mw == (40, 50, 80, 100)
    assert first.curve_cost == approx((88_000, 110_000, 163_200, 200_000))
    assert third.curve_cost == approx((84_000, 200_000))


def test_a_figure_for_the_station_is_shared_among_the_units_that_are_in(read):
    outages = [["Name", "From", "Back at", "Available (MW)"], ["RTPS 1", at(1), at(2), None]]
    outages.append(["RTPS", at(3), at(4), None])
    profile = [["Time", "RTPS"], *([at(h), mw] for h, mw in enumerate([240, 160, 90, 300]))]
    units = read(THREE, Outages=outages, Availability=profile).case.units
    expected = [[80, 0, 45, 0], [80, 80, 45, 0], [80, 80, 0, 0]]
    assert [unit.available_mw.tolist() for unit in units] == [approx(mw) for mw in expected]


def test_orders_and_limits_may_name_the_station(read):
    orders = [["Name", "From", "To", "MW"], ["RTPS", at(2), at(3), 210]]
    limits = [["Name", "Max (MWh/day)"], ["RTPS", 6000]]
    case = read(THREE, Orders=orders, EnergyLimits=limits).case
    assert [order.mw for order in case.orders] == approx([70] * 3)
    assert case.budgets[0].sources == ("RTPS 1", "RTPS 2", "RTPS 3")


def test_next_day_keeps_each_units_state_in_the_one_row(tmp_path):
    rows = [[*HEAD, "Initial state (h)"], ["RTPS", 40, "2x60", 2, "5; -7"]]
    outages = [["Name", "From", "Back at"], ["RTPS 2", at(0), at(4)]]
    desk = Desk(tmp_path, Generators=rows, Outages=outages)
    desk.solve()
    desk.run("next-day")
    assert list(desk.rows("Generators")[1]) == ["RTPS", 40, "2x60", 2, "9; -11", "60; 0"]
    units = read_book(FileBook(desk.path)).case.units
    assert [(u.initial_hours, u.initial_output) for u in units] == [(9, 60), (-11, 0)]
    desk.run("undo-next-day")
    assert [list(row) for row in desk.rows("Generators")] == rows


@pytest.mark.parametrize(
    ("rows", "more", "start"),
    [
        ([[*HEAD, "Units"], ["A", 40, "3x100", 2, 2]], {}, "C2: This has 3 units, but Units is 2"),
        ([HEAD, ["A", 40, "0x100", 2]], {}, "C2: This has 0 units"),
        ([[*HEAD, "Initial state"], ["A", 40, "3x100", 2, "1; 2"]], {}, "E2: This has 2 figures"),
        ([[*HEAD, "Gross capacity"], ["A", 40, None, 2, None]], {}, "E2: Max and Gross"),
        ([[*HEAD[:3], *FUEL], ["A", 40, 100, 2400, None, 3000, 9]], {}, "E2: A has no cost"),
        (THREE, {"PartLoad": [PART_LOAD, [50, 5, "BTPS"]]}, "C2: 'BTPS' is not a unit"),
    ],
)
def test_bad_input_names_its_cell(read, rows, more, start):
    with pytest.raises(InputError) as caught:
        read(rows, **more)
    assert [start in str(problem) for problem in caught.value.problems] == [True]
