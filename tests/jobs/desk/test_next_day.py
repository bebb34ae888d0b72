import openpyxl
import pytest
from openpyxl.worksheet.table import Table

from tests.jobs.desk.books import COAL, CONTRACT, GAS, UNIT, Desk, at, settings
from tests.ooxml import assert_consistent
from ucp_xl.cells.errors import InputError
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.inputs.reader import read_book

STATE = ["Initial state (h)", "Initial output (MW)"]


def carried(desk):
    desk.solve()
    outcome = desk.run("next-day")
    assert_consistent(desk.path)
    return read_book(FileBook(desk.path)).case, outcome


def states(case):
    return [(unit.initial_hours, unit.initial_output) for unit in case.units]


def test_the_closing_state_becomes_the_initial_state(tmp_path):
    case, outcome = carried(Desk(tmp_path))
    assert states(case) == [(14, 120), (-1, 0)]
    assert case.timeline.start == at(4)
    assert outcome.warnings == []


def test_each_day_is_undone_in_turn(tmp_path):
    desk = Desk(tmp_path)
    first = desk.inputs()
    carried(desk)
    second = desk.inputs()
    assert states(carried(desk)[0]) == [(18, 120), (-1, 0)]
    for earlier in (second, first):
        desk.run("undo-next-day")
        assert desk.inputs() == earlier
    with pytest.raises(InputError, match="no Next day to undo"):
        desk.run("undo-next-day")


def test_missing_columns_and_start_are_added_and_taken_away_again(tmp_path):
    desk = Desk(
        tmp_path,
        Generators=[UNIT, COAL, GAS],
        Contracts=[[*CONTRACT, "Ramp (MW/h)"], ["Grid", 80, 100, 3, 70]],
        Settings=settings(start=()),
    )
    before = desk.inputs()
    case, _ = carried(desk)
    # Grid can fall only to 10 MW after the peak. Coal has no times, so four hours is long enough.
    assert states(case) == [(4, 110), (-1, 0)]
    assert (case.contracts[0].initial_mw, case.timeline.start) == (10, at(4))
    desk.run("undo-next-day")
    assert desk.inputs() == before


def test_a_workbook_without_settings_gains_them_and_is_told_it_has_no_next_day(tmp_path):
    desk = Desk(tmp_path, Settings=None)
    desk.solve()
    assert "cannot be solved yet" in desk.run("next-day").warnings[0]
    assert desk.rows("Settings") == [["Setting", "Value"], ["Start", at(12)]]


def test_a_table_that_runs_across_gains_rows(tmp_path):
    desk = Desk(tmp_path, Generators=list(zip(UNIT, COAL, GAS, strict=True)))
    before = desk.inputs()
    assert states(carried(desk)[0]) == [(4, 120), (-1, 0)]
    desk.run("undo-next-day")
    assert desk.inputs() == before


def test_values_are_written_in_the_unit_of_the_header(tmp_path):
    header = [*UNIT, "Initial state (min)", "Initial output (kW)"]
    desk = Desk(tmp_path, Generators=[header, [*COAL, 600, 100_000], [*GAS, -180, 0]])
    carried(desk)
    assert desk.rows("Generators")[1][-2:] == pytest.approx([840, 120_000])


def test_a_store_keeps_its_level_and_its_target(tmp_path):
    # It charges on spare coal in the span's last hour, for the look-ahead's dear one.
    demand = [
        ["Time", "Demand (MW)"],
        *([at(h), mw] for h, mw in enumerate([120, 120, 120, 100, 220])),
    ]
    desk = Desk(
        tmp_path,
        Demand=demand,
        Storage=[["Name", "Power (MW)", "Energy (MWh)", "Initial (MWh)"], ["Cell", 20, 20, 0]],
        Settings=settings(["Look-ahead (h)", 1]),
    )
    desk.solve()
    desk.run("next-day")
    assert desk.column("Storage", "Initial (MWh)") == [20]
    assert desk.column("Storage", "Final (MWh)") == [0]


def test_a_formula_is_never_overwritten(tmp_path):
    desk = Desk(tmp_path, Generators=[[*UNIT, *STATE], [*COAL, 10, "=B2+60"], [*GAS, -3, 0]])
    desk.solve()
    with pytest.raises(InputError, match=r"Generators!H2: .*formula"):
        desk.run("next-day")


def test_a_start_that_is_a_formula_is_left_and_the_day_is_carried_only_once(tmp_path):
    desk = Desk(tmp_path, Settings=settings(start=[["Start", "=Demand!A2"]]))
    assert "Start is a formula" in carried(desk)[1].warnings[0]
    assert FileBook(desk.path).has_formula("Settings", 4, 1)
    with pytest.raises(InputError, match="already been carried"):
        desk.run("next-day")


def test_undo_follows_sorted_rows_and_spares_later_typing(tmp_path):
    desk = Desk(tmp_path)
    carried(desk)
    desk.type("Generators", 1, 0, [*GAS, -1, 0], [*COAL, 14, 77])
    assert "Generators!H3" in desk.run("undo-next-day").warnings[0]
    assert desk.rows("Generators")[1:] == [[*GAS, -3, 0], [*COAL, 10, 77]]


def test_a_schedule_that_no_longer_fits_is_not_carried(tmp_path):
    desk = Desk(tmp_path)
    desk.solve()
    desk.type("Outages", 1, 0, ["Coal", at(3), at(9)])
    with pytest.raises(InputError, match=r"no longer fits.*Coal is on during an outage"):
        desk.run("next-day")


def test_an_excel_table_gains_and_loses_its_columns_whole(tmp_path):
    desk = Desk(tmp_path, Generators=[UNIT, COAL, GAS])
    workbook = openpyxl.load_workbook(desk.path)
    del workbook.defined_names["Generators"]
    workbook["Generators"].add_table(Table(displayName="Generators", ref="A1:F3"))
    workbook.save(desk.path)
    before = desk.inputs()
    carried(desk)
    assert desk.rows("Generators")[0] == [*UNIT, *STATE]
    desk.run("undo-next-day")
    assert_consistent(desk.path)
    assert desk.inputs() == before


def test_a_cell_in_the_way_of_a_new_column_is_named_and_kept(tmp_path):
    desk = Desk(tmp_path, Generators=[UNIT, COAL, GAS])
    desk.type("Generators", 1, 7, ["ask Kota"])
    desk.solve()
    with pytest.raises(InputError, match=r"Generators!H2: .*in its way"):
        desk.run("next-day")


@pytest.mark.parametrize(
    "limit, used",
    [
        # Four of January's 744 hours get 200 MWh of 37,200, and 100 of 18,600.
        ({"Max (MWh/month)": 37_200}, 3710),
        ({"Max (t/month)": 18_600, "Fuel use (t/MWh)": 0.5}, 3710),
        ({"Max (MWh/month)": 18_600}, 1900),
        ({"Max (MWh/day)": 1200}, None),
        ({"Max (MWh/month)": 37_200, "From": at(48)}, None),
    ],
)
def test_a_monthly_share_that_was_not_used_is_not_lost_silently(tmp_path, limit, used):
    desk = Desk(tmp_path, EnergyLimits=[["Name", *limit], ["grid", *limit.values()]])
    desk.solve()
    warnings = desk.run("next-day").warnings
    assert ["Used so far was blank" in warning for warning in warnings] == [True] * bool(used)
    # Three days' share by time, and what the span drew.
    assert list(desk.rows("EnergyLimits")[1][len(limit) + 1 :]) == (
        [pytest.approx(used)] if used else []
    )


def test_a_day_that_was_carried_twice_is_undone_one_carry_at_a_time(tmp_path):
    desk = Desk(tmp_path)
    for typed in (None, None, at(0)):
        if typed:
            desk.type("Settings", 4, 1, [typed])
        desk.solve()
        desk.run("next-day")
    # Coal had been on for 10 h, and each carry added 4.
    for hours in (18, 14, 10):
        desk.run("undo-next-day")
        assert desk.column("Generators", "Initial state (h)")[0] == hours


@pytest.mark.parametrize("job", ["send", "next-day"])
def test_a_day_that_is_not_solved_yet_points_to_undo(tmp_path, job):
    desk = Desk(tmp_path)
    desk.solve()
    desk.run("next-day")
    with pytest.raises(InputError, match=r"04:00, which has no schedule yet.* Undo next day"):
        desk.run(job)


def only_the_new_day(desk, name, mw):
    desk.type("Availability", 0, 0, ["Time", name], *([at(h), mw] for h in range(4, 8)))


def two_days(name, mw, first_day, second_day):
    demand = [first_day] * 4 + [second_day] * 4
    return {
        "Demand": [["Time", "Demand (MW)"], *([at(h), d] for h, d in enumerate(demand))],
        "Availability": [["Time", name], *([at(h), mw] for h in range(4))],
    }


def test_a_derating_that_goes_on_does_not_free_the_ramp_at_midnight(tmp_path):
    header = [*UNIT[:4], "Ramp up (MW/h)", "Ramp down (MW/h)"]
    generators = [header, ["Coal", 100, 500, 2, 50, 50]]
    desk = Desk(tmp_path, Generators=generators, **two_days("Coal", 450, 400, 100))
    desk.solve()
    desk.run("next-day")
    only_the_new_day(desk, "Coal", 450)
    assert desk.solve().schedule.output[0].tolist() == pytest.approx([350, 300, 250, 200])

    # Once the unit is whole again, the old figure must not linger.
    only_the_new_day(desk, "Coal", 500)
    desk.solve()
    desk.run("next-day")
    assert desk.column("Generators", "Initial available (MW)") == [500]


def test_a_cut_in_entitlement_at_midnight_lets_the_drawal_fall_with_it(tmp_path):
    contracts = [[*CONTRACT, "Ramp (MW/h)"], ["Grid", 200, 100, 1, 10]]
    desk = Desk(
        tmp_path, Generators=[UNIT, GAS], Contracts=contracts, **two_days("Grid", 100, 80, 0)
    )
    desk.solve()
    desk.run("next-day")
    only_the_new_day(desk, "Grid", 50)
    # From 80 MW it falls by its ramp of 10 MW and by the 50 MW of entitlement lost.
    assert desk.solve().schedule.drawn[0].tolist() == pytest.approx([20, 10, 0, 0])


def test_each_table_of_units_is_carried_and_undone(tmp_path):
    gas = [[*UNIT, "Remarks"], [*GAS, "new"]]
    desk = Desk(tmp_path, Generators=[UNIT, COAL], Generators_Gas=gas)
    before = desk.inputs()
    case, _ = carried(desk)
    assert states(case) == [(4, 120), (-1, 0)]
    desk.run("undo-next-day")
    assert desk.inputs() == before
