import pytest

from tests.jobs.desk.books import COST, Desk, at, settings
from ucp_xl.cells.errors import InputError


def ran(folder, *rows, **tables):
    actual = [["Time", "Coal", "Gas", "Grid"], *([at(hour), *mw] for hour, mw in enumerate(rows))]
    return Desk(folder, Actual=actual, **tables)


def test_money_left_on_the_table(tmp_path):
    desk = ran(tmp_path, [70, 0, 30], [120, 0, 30], [120, 20, 80], [110, 10, 0])
    figures = desk.run("actual").figures
    assert figures["optimal_cost"] == pytest.approx(COST)
    assert figures["left_on_table"] == pytest.approx(30 * 1000 + 10 * 3000)
    assert figures["rules_broken"] == []
    excess = zip(*(desk.column("Result_Actual", h) for h in ("Source", "Excess (Rs)")), strict=True)
    assert dict(excess) == pytest.approx({"Grid": 90_000, "Coal": -80_000, "Gas": 50_000})


def test_rules_broken_are_listed_and_may_make_it_cheaper(tmp_path):
    outcome = ran(tmp_path, [100, 0, 0], [120, 0, 30], [120, 0, 100], [120, 0, 0]).run("actual")
    (broken,) = outcome.figures["rules_broken"]
    assert (broken["source"], broken["rule"], broken["times"]) == ("Grid", "entitlement", 1)
    assert outcome.figures["left_on_table"] == pytest.approx(20 * 3000 - 110_000)
    assert "within the rules" in outcome.lines[1]


def test_shedding_load_is_not_a_saving(tmp_path):
    figures = (
        ran(tmp_path, [100, 0, 0], [120, 0, 30], [120, 0, 80], [120, 0, 0]).run("actual").figures
    )
    assert (figures["left_on_table"], figures["shortage_mwh"]) == pytest.approx((0, 20))


def test_a_day_that_is_half_run_is_compared_so_far(tmp_path):
    outcome = ran(tmp_path, [70, None, 30], [120, None, 30], [None] * 3, [None] * 3).run("actual")
    assert outcome.figures["actual_cost"] == pytest.approx(190 * 2000 + 60 * 3000)
    assert outcome.figures["left_on_table"] == pytest.approx(30_000)
    assert "ends at 4 Jan 2016 02:00" in outcome.warnings[0]
    assert "no figures for Gas" in outcome.warnings[1]


def test_the_first_run_adds_a_table_into_which_the_dispatch_sheet_pastes(tmp_path):
    desk = Desk(tmp_path)
    desk.solve()
    desk.run("actual")
    assert desk.rows("Actual")[:2] == [["Time", "Coal", "Gas", "Grid"], [at(0), None, None, None]]
    with pytest.raises(InputError, match="empty"):
        desk.run("actual")
    desk.type("Actual", 0, 0, *desk.rows("Result_Dispatch"))
    figures = desk.run("actual").figures
    assert (figures["actual_cost"], figures["left_on_table"]) == pytest.approx((COST, 0))


def test_text_among_the_figures_names_its_cell(tmp_path):
    desk = ran(tmp_path, [100, 0, 0], ["tripped", 0, 30], [120, 20, 80], [120, 0, 0])
    with pytest.raises(InputError, match="Actual!B3"):
        desk.run("actual")


def test_a_later_solve_empties_the_verdict_and_keeps_what_was_pasted(tmp_path):
    desk = ran(tmp_path, [70, 0, 30], [120, 0, 30], [120, 20, 80], [110, 10, 0])
    desk.run("actual")
    desk.solve()
    assert desk.rows("Result_Actual")[0][0].startswith("Emptied")
    assert desk.run("actual").figures["left_on_table"] == pytest.approx(60_000)


def test_supply_that_no_lawful_schedule_can_give_is_not_a_saving(tmp_path):
    # The third hour overdraws Grid by 40 MW with both units at Max. Only the first wastes money.
    demand = [["Time", "Demand (MW)"], *([at(h), mw] for h, mw in enumerate([100, 150, 390, 120]))]
    desk = ran(tmp_path, [70, 0, 30], [120, 0, 30], [120, 150, 120], [120, 0, 0], Demand=demand)
    outcome = desk.run("actual")
    paid = 430 * 2000 + 180 * 3000 + 150 * 5000 + 10_000
    figures = [outcome.figures[key] for key in ("actual_cost", "optimal_cost", "left_on_table")]
    assert figures == pytest.approx([paid, paid - 30_000, 30_000])
    assert "falls 40 MWh short of that supply in 1 block" in outcome.lines[2]
    assert outcome.warnings[0].startswith("In the optimal schedule: Demand not met")
    assert sum(desk.column("Result_Actual", "Excess (MWh)")) == pytest.approx(0)
    assert sum(desk.column("Result_Actual", "Excess (Rs)")) == pytest.approx(30_000)


def test_after_next_day_the_old_figures_are_not_judged_unawares(tmp_path):
    day = [100, 0, 0], [120, 0, 30], [120, 20, 80], [120, 0, 0]
    desk = ran(tmp_path, *day)
    desk.solve()
    desk.run("next-day")
    with pytest.raises(InputError, match="Paste this day's times and MW over that one or under it"):
        desk.run("actual")
    desk.type("Actual", 5, 0, *([at(4 + hour), *mw] for hour, mw in enumerate(day)))
    outcome = desk.run("actual")
    assert (outcome.figures["actual_cost"], outcome.warnings) == (pytest.approx(COST), [])
    desk.type("Settings", 4, 1, [at(0)])
    assert "initial state for 4 Jan 2016 04:00" in desk.run("actual").warnings[0]


@pytest.mark.parametrize(("hours", "broken"), [(0, ["Battery"]), (4, [])])
def test_a_store_need_not_close_at_its_final_under_a_look_ahead(tmp_path, hours, broken):
    rows = [100, 0, 0, 0], [120, 0, 30, 0], [120, 0, 80, 20], [120, 0, 0, 0]
    desk = Desk(
        tmp_path,
        Storage=[["Name", "Power (MW)", "Energy (MWh)", "Initial (MWh)"], ["Battery", 20, 20, 20]],
        Settings=settings(["Look-ahead (h)", hours]),
        Actual=[
            ["Time", "Coal", "Gas", "Grid", "Battery"],
            *([at(hour), *mw] for hour, mw in enumerate(rows)),
        ],
    )
    figures = desk.run("actual").figures
    assert [rule["source"] for rule in figures["rules_broken"]] == broken
    assert figures["left_on_table"] == pytest.approx(0, abs=0.01)
