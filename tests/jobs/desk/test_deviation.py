import openpyxl
import pytest

from tests.jobs.desk.books import COST, Desk, at, settings
from ucp_xl.cells.errors import InputError
from ucp_xl.cells.findings import Findings
from ucp_xl.cells.memory import MemoryBook
from ucp_xl.inputs.declared.deviation import DEVIATION_BANDS, METERING
from ucp_xl.jobs.desk.deviation.bands import Bands

BANDS = [
    DEVIATION_BANDS.headers[:-1],
    ["Overdrawal", None, 50, None, None, 200],
    ["Overdrawal", None, 50, 10, 100, 120],
    ["Overdrawal", None, 50, 15, 200, 150],
    ["Overdrawal", 50, None, None, None, 100],
    ["Underdrawal", None, 50.1, 10, 100, 90],
    ["Underdrawal", None, 50.1, None, None, 0],
    ["Underdrawal", 50.1, None, None, None, -10],
]


def bands(rows=BANDS):
    return Bands(MemoryBook({"DeviationBands": rows}), Findings())


@pytest.mark.parametrize(
    ("deviation", "schedule", "hertz", "charged"),
    [
        (50, 500, 49.99, 60),  # 10% of the schedule is less than 100 MW
        (51, 500, 49.99, 60 + 1.5),
        (75, 500, 49.99, 60 + 37.5),
        (76, 500, 49.99, 60 + 37.5 + 2),
        (100, 5000, 49.99, 120),  # 100 MW is less than 10%
        (201, 5000, 49.99, 120 + 150 + 2),
        (190, 1200, 49.99, 120 + 80 * 1.5 + 10 * 2),  # 100 MW, then 15%
        (201, 5000, 50.0, 201),
        (10, 0, 49.99, 20),
        (50, -500, 49.99, 60),  # a state that exports
        (-80, 500, 50.09, -45),
        (-80, 500, 50.1, 8),
        (0, 500, 49.0, 0),
    ],
)
def test_each_band_charges_its_own_slice(deviation, schedule, hertz, charged):
    assert bands().charged_mw(deviation, schedule, hertz) == pytest.approx(charged)


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ([BANDS[0], BANDS[2]], "A2.*No band covers an overdrawal of 60 MW"),
        ([*BANDS, ["Overdrawal", 49, 51, 10, 100, 0]], "A9.*A3 both give the same band"),
        ([BANDS[0], ["Overdrawal", 50, 49.9, None, None, 100]], "C2.*expected more than 50"),
        ([BANDS[0], ["Sideways", None, None, None, None, 100]], "A2"),
    ],
)
def test_bad_bands_name_the_cell(rows, said):
    with pytest.raises(InputError, match=said):
        bands(rows).charged_mw(60, 500, 49.9)


def metered(folder, drawal=(0, 33, 100, -10), hertz=49.9, step=1, **tables):
    """The schedule draws 0, 30, 80 and 0 MW."""
    rows = [[at(n * step), mw, hertz, 4] for n, mw in enumerate(drawal)]
    desk = Desk(folder, **{"Metering": [METERING.headers, *rows], "DeviationBands": BANDS} | tables)
    desk.run("solve")
    return desk


def stations(*rows):
    return [["Time", "Coal", "Gas"], *([at(hour), *mw] for hour, mw in enumerate(rows))]


def test_overdrawal_is_not_demand_not_met(tmp_path):
    desk = metered(tmp_path, Actual=stations([100, 0], [117, 0], [120, 0], [120, 10]))
    outcome = desk.run("actual")
    figures = outcome.figures
    assert (figures["overdrawal_mwh"], figures["underdrawal_mwh"]) == pytest.approx((23, 10))
    assert figures["shortage_mwh"] == pytest.approx(0)
    charges = [0, 3 * 1.2 * 4000, (8 * 1.2 + 4 * 1.5 + 8 * 2) * 4000, 0]
    assert desk.column("Result_Deviation", "Charge (Rs)") == pytest.approx(charges)
    assert figures["actual_cost"] == pytest.approx(457 * 2000 + 110 * 3000 + 60_000)
    assert outcome.warnings == []
    assert [row[:5] for row in desk.rows("Result_StationDeviation")[1:]] == [
        ["Gas", 20, 10, 10, 20],
        ["Coal", 460, 457, 0, 3],
    ]


def test_the_blocks_of_an_hourly_schedule_are_charged_one_by_one(tmp_path):
    outcome = metered(tmp_path, drawal=(8, -8, 0, 0), step=0.25).run("actual")
    assert outcome.figures["overdrawal_mwh"] == outcome.figures["underdrawal_mwh"] == 2
    assert outcome.figures["deviation_charge"] == pytest.approx(2 * 2 * 4000)
    assert "no Drawal for 12 blocks" in outcome.warnings[0]


def test_without_a_frequency_there_is_no_charge(tmp_path):
    outcome = metered(tmp_path, hertz=None).run("actual")
    assert outcome.figures["deviation_charge"] is None
    assert "no Frequency for 4 blocks" in outcome.warnings[0]


def test_a_wrong_frequency_names_its_cell(tmp_path):
    with pytest.raises(InputError, match="Metering!C2"):
        metered(tmp_path, hertz=4990).run("actual")


def test_the_shipped_rates_are_called_illustrative_until_they_are_edited(tmp_path):
    desk = metered(tmp_path, DeviationBands=None)
    without = desk.run("actual")
    desk.run("add-table", table="DeviationBands")
    added = desk.run("actual")
    assert added.figures == without.figures
    assert all("illustrative" in outcome.warnings[0] for outcome in (without, added))
    desk.type("DeviationBands", 4, 5, [3.0])
    assert not any("illustrative" in warning for warning in desk.run("actual").warnings)


def test_the_schedule_has_trades_and_inter_state_must_take_at_the_boundary(tmp_path):
    desk = metered(
        tmp_path,
        MustTake=[
            ["Name", "Capacity (MW)", "Inter-state", "ISTS loss (%)"],
            ["Far", 10, "Yes", 10],
            ["Near", 10, "No", None],
        ],
        Availability=[["Time", "Far", "Near"], *([at(hour), 10, 10] for hour in range(4))],
        Trades=[["Name", "From", "To", "MW", "Price (Rs/kWh)"], ["Sale", at(0), at(1), -15, 3]],
    )
    desk.type("Availability", 1, 1, [5])
    desk.run("actual")
    assert desk.column("Result_Deviation", "Schedule (MW)") == pytest.approx([-6, 20, 80, 9])


def test_readings_that_come_days_later_meet_the_recorded_schedule(tmp_path):
    desk = metered(tmp_path)
    desk.run("next-day")
    desk.run("solve")
    desk.type("Settings", 4, 1, [at(0)])
    assert desk.run("actual").figures["overdrawal_mwh"] == pytest.approx(23)


@pytest.mark.parametrize(
    ("coal", "tolerance", "broken"),
    [(121.2, None, []), (121.3, None, ["maximum output"]), (120.5, 0, ["maximum output"])],
)
def test_no_breach_within_the_meter_tolerance(tmp_path, coal, tolerance, broken):
    rows = [100, 0, 0], [coal, 0, 30], [120, 9.95, 80], [120, 0, 0]
    desk = Desk(
        tmp_path,
        Actual=[["Time", "Coal", "Gas", "Grid"], *([at(h), *mw] for h, mw in enumerate(rows))],
        Settings=settings(["Meter tolerance (%)", tolerance]),
    )
    found = desk.run("actual").figures["rules_broken"]
    assert [rule["rule"] for rule in found if rule["source"] == "Coal"] == broken
    assert any(rule["source"] == "Gas" for rule in found) == (tolerance == 0)


def test_a_stray_reading_is_no_start_and_no_free_power(tmp_path):
    rows = [100, 0.4, 0], [121, 0, 30], [120, 20, 80], [120, 0, 0]
    actual = [["Time", "Coal", "Gas", "Grid"], *([at(h), *mw] for h, mw in enumerate(rows))]
    figures = Desk(tmp_path, Actual=actual).run("actual").figures
    assert (figures["actual_cost"], figures["rules_broken"]) == (pytest.approx(COST), [])
    assert figures["left_on_table"] == pytest.approx(0, abs=0.01)


@pytest.mark.parametrize(("header", "rule"), [("Must run", "Yes"), ("Min up (h)", 4)])
def test_a_unit_whose_min_is_0_may_be_on_bar_at_0_mw(tmp_path, header, rule):
    units = [
        ["Name", "Min (MW)", "Max (MW)", "Energy charge (Rs/kWh)", header],
        ["Coal", 0, 200, 2, None],
        ["Gas", 0, 150, 5, rule],
    ]
    actual = stations([100, 0], [140, 10], [200, 0], [110, 10])
    desk = Desk(tmp_path, Generators=units, Contracts=None, Actual=actual)
    assert desk.run("actual").figures["rules_broken"] == []


TRADES = [["Name", "From", "To", "MW", "Price (Rs/kWh)"]]
# At Rs 4, the schedule buys 20 MW in hour 3 in place of Gas.
MARKET = [["Time", "Price (Rs/kWh)", "Max buy (MW)"], *([at(hour), 4, 20] for hour in range(4))]
AS_PLANNED = stations([100, 0], [120, 0], [120, 0], [120, 0])


def test_a_trade_entered_after_the_last_solve_is_paid_once(tmp_path):
    desk = metered(tmp_path, (0, 30, 100, 0), Market=MARKET, Trades=TRADES, Actual=AS_PLANNED)
    (warning,) = desk.run("actual").warnings
    assert "only planned on the exchange: 20 MWh, first at 4 Jan 2016 02:00" in warning
    desk.type("Trades", 1, 0, ["DAM", at(2), at(3), 20, 4.5])
    outcome = desk.run("actual")
    assert outcome.figures["actual_cost"] == pytest.approx(920_000 + 330_000 + 20 * 4500)
    assert (outcome.figures["overdrawal_mwh"], outcome.warnings) == (0, [])


def test_a_trade_that_the_schedule_lacks_is_told_and_a_revision_takes_it_in(tmp_path):
    desk = metered(tmp_path, (0, 30, 100, 0), Trades=TRADES, Actual=AS_PLANNED)
    desk.type("Trades", 1, 0, ["RTM", at(2), at(3), 20, 4.5])
    outcome = desk.run("actual")
    assert outcome.figures["overdrawal_mwh"] == 20
    assert "by 20 MWh, first at 4 Jan 2016 02:00" in outcome.warnings[0]
    desk.run("revise", block="03:00")
    outcome = desk.run("actual")
    assert (outcome.figures["overdrawal_mwh"], outcome.warnings) == (0, [])


def test_a_planned_purchase_that_did_not_clear_leaves_the_schedule_as_the_warning_says(tmp_path):
    desk = metered(tmp_path, (0, 30, 100, 0), Market=MARKET, Actual=AS_PLANNED)
    desk.type("Market", 1, 2, *[[0]] * 4)
    desk.run("revise", block="03:00")
    figures = desk.run("actual").figures
    assert (figures["overdrawal_mwh"], figures["actual_cost"]) == pytest.approx((20, 1_250_000))


def test_a_drawal_of_the_wrong_sign_is_told(tmp_path):
    assert "wrong sign" in metered(tmp_path, drawal=(0, -33, -80, 0)).run("actual").warnings[0]


@pytest.mark.parametrize(
    ("job", "tab", "name"),
    [("actual", "Deviation", "Result_Deviation"), ("report", "Report", "Result_ReportSources")],
)
def test_a_table_under_the_findings_repeats_its_header_in_print(tmp_path, job, tab, name):
    desk = metered(tmp_path, Actual=AS_PLANNED)
    desk.run("actual")
    desk.run(job)
    sheet = openpyxl.load_workbook(desk.path)[tab]
    first, last = map(int, sheet.print_title_rows.replace("$", "").split(":"))
    assert (first, sheet.cell(last, 1).value) == (last, desk.rows(name)[0][0])
