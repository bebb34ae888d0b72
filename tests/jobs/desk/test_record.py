import shutil

import openpyxl
import pytest

from tests.jobs.desk.books import COAL, COST, GAS, UNIT, Desk, at, settings
from ucp_xl.cells.errors import InputError
from ucp_xl.inputs.declared.deviation import METERING

# Two periods of 12 h a day. Coal gives 100 and 120 MW at Rs 2, and Grid 0 and 30 MW at Rs 3.
DAY_COST = 2640 * 2000 + 360 * 3000


def daily(folder, **tables):
    times = [at(12 * half) for half in range(10)]
    return Desk(
        folder,
        **{
            "Demand": [["Time", "Demand (MW)"], *zip(times, [100, 150] * 5, strict=True)],
            "Market": [["Time", "Price (Rs/kWh)", "Max buy (MW)"], *([t, 9, 0] for t in times)],
            "Settings": [*settings()[:3], ["Days", 1], ["Start", at(0)]],
        }
        | tables,
    )


def test_a_step_done_twice_counts_its_day_once(tmp_path):
    desk = daily(tmp_path)
    for job in ("solve", "solve", "next-day", "undo-next-day", "next-day", "solve", "solve"):
        desk.run(job)
    assert desk.column("Result_Record", "From") == [at(0), at(24)]
    figures = desk.run("report", from_="4 Jan 2016").figures
    assert (figures["days"], figures["total_cost"]) == (2, pytest.approx(2 * DAY_COST))
    assert figures["sources"] == [
        {"kind": "State unit", "name": "Coal", "mwh": 5280, "cost": 5280 * 2000},
        {"kind": "Contract", "name": "Grid", "mwh": 720, "cost": 720 * 3000},
    ]


def test_the_past_keeps_its_rates(tmp_path):
    desk = daily(tmp_path)
    desk.run("solve")
    desk.type("Contracts", 1, 3, [4])
    desk.run("next-day")
    desk.run("solve")
    desk.type("Settings", 4, 1, [at(0)])
    desk.run("solve")
    assert desk.run("report").figures["total_cost"] == pytest.approx(2 * DAY_COST + 360_000)


def test_the_last_revision_counts_and_the_earlier_ones_are_kept(tmp_path):
    desk = daily(tmp_path)
    desk.run("solve")
    desk.type("Demand", 2, 1, [160])
    desk.run("revise", block="12:00")
    desk.run("revise", block="12:00")
    assert desk.column("Result_Record", "Revision") == [0, 1, 2]
    assert desk.column("Result_Record", "From block") == [None, 49, 49]
    assert desk.run("report").figures["total_cost"] == pytest.approx(DAY_COST + 120 * 3000)
    assert desk.column("Result_ReportDays", "Revisions")[-1] == 2


def test_actuals_stand_in_place_of_the_schedule(tmp_path):
    desk = daily(
        tmp_path,
        Actual=[["Time", "Coal", "Gas"], [at(0), 100, 0], [at(12), 100, 10]],
        Metering=[METERING.headers, [at(0), 0, 50, 5], [at(12), 32, 50, 5]],
    )
    for job in ("solve", "actual", "actual", "solve", "next-day"):
        desk.run(job)
    figures = desk.run("report").figures
    expected = {
        "total_cost": 2400 * 2000 + 360 * 3000 + 120 * 5000 + 10_000,
        "left_on_table": 120 * (5000 - 2000) + 10_000 + 120 * (3000 - 2000),
        "overdrawal_mwh": 24,
        "deviation_charge": 24 * 5000,
        "shortage_mwh": 8 * 12,
        "served_mwh": 3000 - 8 * 12,
    }
    assert {key: figures[key] for key in expected} == pytest.approx(expected)


def test_half_a_days_actuals_do_not_halve_the_day(tmp_path):
    desk = daily(tmp_path, Actual=[["Time", "Coal", "Gas", "Grid"], [at(0), 90, 0, 10]])
    desk.type("Actual", 2, 0, [at(12)])
    desk.run("solve")
    desk.run("actual")
    figures = desk.run("report").figures
    assert (figures["total_cost"], figures["left_on_table"]) == pytest.approx((DAY_COST, 120_000))


def test_purchases_and_sales_under_one_name_do_not_cancel(tmp_path):
    rows = ["Bank", at(0), at(12), -10, 1], ["Bank", at(12), at(24), 10, 2]
    desk = daily(tmp_path, Trades=[["Name", "From", "To", "MW", "Price (Rs/kWh)"], *rows])
    desk.run("solve")
    figures = desk.run("report").figures
    assert (figures["bought_mwh"], figures["sold_mwh"]) == (120, 120)
    assert figures["total_cost"] == pytest.approx(DAY_COST + 120 * (2000 - 3000 - 1000 + 2000))
    assert sum(row["cost"] for row in figures["sources"]) == pytest.approx(figures["total_cost"])


def test_a_folder_counts_each_day_once_and_names_the_missing(tmp_path):
    desk = daily(tmp_path)
    desk.run("solve")
    shutil.copy(desk.path, tmp_path / "4 Jan.xlsx")
    shutil.copy(desk.path, tmp_path / "4 Jan again.xlsx")
    (tmp_path / "broken.xlsx").write_text("no workbook")
    desk = daily(tmp_path)
    desk.type("Settings", 4, 1, [at(72)])
    desk.run("solve")
    outcome = desk.run("report", folder=str(tmp_path), week=True)
    assert outcome.figures["total_cost"] == pytest.approx(2 * DAY_COST)
    assert "1 Jan 2016 to 3 Jan 2016 and 5 Jan 2016 to 6 Jan 2016" in outcome.warnings[0]
    assert "broken.xlsx is left out" in outcome.warnings[-1]


def test_next_day_records_a_span_that_no_solve_did(tmp_path):
    desk = Desk(tmp_path)
    desk.run("solve")
    with pytest.raises(InputError, match="no record yet"):
        desk.run("report")
    desk.run("next-day")
    outcome = desk.run("report", from_="2016-01-04")
    assert outcome.figures["total_cost"] == pytest.approx(COST)
    assert "Only part of the day" in outcome.warnings[0]


def test_a_record_that_was_typed_over_is_named_and_not_rewritten(tmp_path):
    desk = daily(tmp_path)
    desk.run("solve")
    workbook = openpyxl.load_workbook(desk.path)
    workbook["Record"]["G5"] = "checked"
    workbook.save(desk.path)
    assert "Record!G5" in desk.run("solve").warnings[-1]
    with pytest.raises(InputError, match="Record!G5"):
        desk.run("report")


def two_days(folder):
    """Today, and tomorrow's copy with work of its own."""
    units = [[*UNIT, "Initial state (h)", "Initial output (MW)"], [*COAL, 10, 100], [*GAS, -3, 0]]
    (folder / "tomorrow").mkdir()
    today, tomorrow = daily(folder, Generators=units), daily(folder / "tomorrow")
    today.run("solve")
    shutil.copy(today.path, tomorrow.path)
    tomorrow.run("next-day")
    tomorrow.type("Demand", 3, 1, [110])
    tomorrow.run("solve")
    return today, tomorrow


def test_tomorrows_opening_state_follows_todays_last_revision(tmp_path):
    today, tomorrow = two_days(tmp_path)
    today.type("Demand", 2, 1, [230])
    today.run("revise", block="12:00")
    before, dispatch = tomorrow.inputs()[0], tomorrow.rows("Result_Dispatch")
    tomorrow.run("refresh-opening", from_=str(today.path))
    assert tomorrow.inputs()[0] == before | {("Generators", 2, 6): 12, ("Generators", 2, 7): 30}
    assert tomorrow.rows("Result_Dispatch") == dispatch
    assert tomorrow.run("refresh-opening", from_=str(today.path)).figures["cells_changed"] == 0
    costs = [DAY_COST + 600 * 3000 + 360 * 5000 + 10_000, DAY_COST + 120 * 2000]
    tomorrow.run("report", from_="2016-01-04")
    assert tomorrow.column("Result_ReportDays", "Total cost (Rs)") == pytest.approx(costs)
    tomorrow.run("undo-next-day")
    assert tomorrow.column("Generators", "Initial state (h)") == [10, -3]


def test_an_outage_that_only_todays_workbook_knows_is_pointed_out(tmp_path):
    today, tomorrow = two_days(tmp_path)
    trip = ["Coal", at(12), at(36)]
    today.type("Outages", 1, 0, trip)
    today.run("revise", block="12:00")
    (warning,) = tomorrow.run("refresh-opening", from_=str(today.path)).warnings
    assert "Coal is out after 5 Jan 2016 00:00 (Outages!A2), but not in this workbook" in warning
    tomorrow.type("Outages", 1, 0, trip)
    assert not tomorrow.run("refresh-opening", from_=str(today.path)).warnings


def test_the_opening_state_comes_only_from_the_day_before(tmp_path):
    today, tomorrow = two_days(tmp_path)
    with pytest.raises(InputError, match=r"ends at 6 Jan 2016 00:00.*begins at 4 Jan"):
        today.run("refresh-opening", from_=str(tomorrow.path))


def test_two_workbooks_with_other_schedules_for_one_day_are_pointed_out(tmp_path):
    desk = daily(tmp_path)
    desk.run("solve")
    shutil.copy(desk.path, tmp_path / "what if.xlsx")
    desk.type("Demand", 1, 1, [110])
    desk.run("solve")
    assert "differ on 4 Jan 2016" in desk.run("report", folder=str(tmp_path)).warnings[-1]


def test_the_report_says_which_solves_begin_a_record(tmp_path):
    desk = Desk(tmp_path)
    desk.run("solve")
    with pytest.raises(InputError, match="that has a Market, or periods under an hour"):
        desk.run("report")


def test_the_report_tells_planned_trade_from_cleared(tmp_path):
    desk = daily(tmp_path)
    for most, told in ((0, False), (10, True)):
        desk.type("Market", 1, 1, [1, most])
        desk.run("solve")
        assert told == any("only planned" in warning for warning in desk.run("report").warnings)


def test_a_solve_says_that_it_has_replaced_a_revision_of_its_own_day(tmp_path):
    desk = daily(tmp_path)
    desk.run("solve")
    desk.run("revise", block="12:00")
    (warning,) = (text for text in desk.run("solve").warnings if "revision" in text)
    assert "replaces revision 1" in warning
    desk.run("revise", block="12:00")
    desk.run("next-day")
    assert not any("revision" in text for text in desk.run("solve").warnings)
    desk.run("undo-next-day")
    assert "replaces revision 1" in desk.run("solve").warnings[0]
    assert not any("revision" in text for text in desk.run("solve").warnings)
