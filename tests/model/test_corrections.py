"""Reserve needs energy, inter-state must-take, and a store's outages. Each is worked by hand."""

import numpy as np
import pytest
from pytest import approx

from tests.cases import case, contract, exact, must_take, storage, unit
from tests.jobs.desk.books import CONTRACT, UNIT, Desk, at, settings
from tests.random_cases import CORRECTIONS, random_case
from ucp_xl.case import EnergyBudget
from ucp_xl.case.reachable import with_reachable_limits
from ucp_xl.case.window import after, opening, part
from ucp_xl.cells.errors import InputError
from ucp_xl.results.audit import audit
from ucp_xl.solve.merit import merit_schedule

COAL = unit("Coal", 0, 100, 3000)


def demand(*mw):
    return [["Time", "Demand (MW)"], *([at(h), value] for h, value in enumerate(mw))]


def only(*rows):
    return [["Setting", "Value"], ["Gap (%)", 0], *rows]


def dam_desk(folder, mwh_a_day, *more):
    return Desk(
        folder,
        Generators=[UNIT[:4], ["Coal", 0, 1000, 3]],
        Contracts=[CONTRACT, ["Hydro", 500, 100, 0]],
        Demand=demand(*[1000] * 24),
        EnergyLimits=[["Name", "Max (MWh/day)"], ["Hydro", mwh_a_day]],
        Settings=only(*more),
    )


def test_hydro_with_no_water_holds_no_reserve(tmp_path):
    solved = dam_desk(tmp_path, 0).solve()
    assert solved.costs.reserve_shortfall_mw == approx([50] * 24)
    assert "Too little energy is left for up to 500 MW of Hydro" in solved.warnings[0]


def test_the_setting_makes_hydro_keep_water_behind_its_reserve(tmp_path):
    # The last hour's 50 MW needs 100 MWh left, or 50 MWh spent then to back Coal down by as much.
    solved = dam_desk(tmp_path, 2400, ["Reserve lasts (h)", 2]).solve()
    assert solved.objective == approx((24_000 - 2400) * 3000)
    assert solved.schedule.drawn[0, -1] >= 50 - 1e-6
    assert solved.warnings == []


def test_a_limit_of_0_that_must_run_raises_still_gives_no_reserve():
    forced = unit("Dam", 10, 50, must_run=True)
    problem = case([110], COAL, forced, reserve=20, budgets=(EnergyBudget(("Dam",), 0, 1, 0),))
    assert exact(with_reachable_limits(problem)[0]).costs.reserve_shortfall_mw == approx([20])


def spent_dam(**fields):
    limit = (EnergyBudget(("Dam",), 0, 2, 30),)
    return case([130, 100], COAL, contract("Dam", 50, 0), reserve=[0, 20], budgets=limit, **fields)


def test_reserve_on_a_spent_limit_counts_with_a_warning_until_the_setting_is_given():
    solved = exact(spent_dam())
    assert solved.objective == approx(200 * 3000)
    (warning,) = solved.warnings
    assert warning.startswith("Up to 20 MW of the reserve is held only by Dam")
    assert "first at 1 Jul 2015 01:00" in warning
    # The rest of the span must be costed as the whole is.
    assert exact(after(spent_dam(), part(solved.schedule, 0, 1))).objective == approx(300_000)
    assert exact(spent_dam(reserve_hours=1)).costs.reserve_shortfall_mw == approx([0, 20])


def test_sources_under_one_limit_share_what_it_has_left():
    # 40 MWh lasts 2 h at 20 MW, from the one that loses less.
    dams = contract("A", 50, 9e4, ists_loss=0.2), contract("B", 50, 9e4, ists_loss=0.1)
    limit = (EnergyBudget(("A", "B"), 0, 1, 40),)
    solved = exact(case([100], COAL, *dams, reserve=30, budgets=limit, reserve_hours=2))
    assert solved.costs.headroom_mw == approx([18])


def test_a_store_holds_only_the_reserve_that_its_level_can_keep_up():
    store = storage("BESS", 50, 50, initial_mwh=40, final_mwh=40)
    solved = exact(case([100], COAL, store, reserve=30, reserve_hours=4))
    assert solved.costs.headroom_mw == approx([10])


def nuclear_desk(folder, header, value, limit=800):
    return Desk(
        folder,
        Generators=[UNIT[:4], ["Own", 0, 1500, 4]],
        Contracts=[CONTRACT, ["Sipat", 1000, 100, 2]],
        MustTake=[
            ["Name", "Capacity (MW)", "Energy charge (Rs/kWh)", header],
            ["Kudankulam", 400, 4.4, value],
        ],
        Demand=demand(*[1500] * 24),
        Settings=only(["Reserve (%)", 0], ["Import limit (MW)", limit], ["ISTS loss (%)", 3.6]),
    )


def test_inter_state_must_take_uses_the_import_limit_and_is_on_the_requisition(tmp_path):
    # It delivers 385.6 MW, which leaves Sipat 414.4 MW at the boundary, and Own 700 MW.
    desk = nuclear_desk(tmp_path, "ISTS loss (%)", 3.6)
    assert desk.solve(period=15).objective == approx(87_834_024.90, abs=0.01)
    for name, header, mw in (
        ("Result_Requisition", "Kudankulam requisition (MW)", 400),
        ("Result_Requisition", "Kudankulam at boundary (MW)", 385.6),
        ("Result_Requisition", "All contracts at boundary (MW)", 800),
        ("Result_Outlook", "Must-take (MW)", 385.6),
        ("Result_Outlook", "Contracts (MW)", 414.4),
    ):
        assert desk.column(name, header) == approx([mw] * 96), header


def test_its_ists_charge_is_paid_on_delivery_and_stays_out_of_the_objective(tmp_path):
    solved = nuclear_desk(tmp_path, "ISTS charge (Rs/kWh)", 0.5).solve()
    assert solved.objective == approx(87_834_024.90, abs=0.01)
    assert solved.total_cost - solved.objective == approx(24 * (400 * 4400 + 385.6 * 500))


@pytest.mark.parametrize(("loss", "own_mw"), [(0, 700), (None, 300)])
def test_a_typed_0_is_outside_the_state_and_a_blank_is_inside(tmp_path, loss, own_mw):
    solved = nuclear_desk(tmp_path, "ISTS loss (%)", loss).solve()
    assert solved.schedule.output[0] == approx([own_mw] * 24)


def test_the_import_limit_curtails_it_and_says_so():
    far = must_take("Far", 100, inter_state=True, ists_loss=0.2)
    solved = exact(case([100], COAL, far, import_limit_mw=40))
    assert solved.schedule.curtailed[0] == approx([50])
    assert "the import limit keeps out up to 50 MW of Far" in solved.shortfalls[0].causes


@pytest.mark.parametrize("loss", [0, 0.2])
def test_sources_on_each_side_of_the_boundary_share_their_own_curtailment(loss):
    far = [
        must_take(name, mw, inter_state=True, ists_loss=loss) for name, mw in (("A", 75), ("B", 25))
    ]
    solved = exact(case([200], COAL, must_take("Near", 100), *far, import_limit_mw=40 * (1 - loss)))
    assert solved.schedule.curtailed[:, 0] == approx([0, 45, 15])


def store_desk(folder, final=None, **tables):
    return Desk(
        folder,
        Generators=[UNIT[:4], ["A", 0, 100, 1], ["B", 0, 300, 5]],
        Contracts=None,
        Storage=[["Name", "Power (MW)", "Energy (MWh)", "Final (MWh)"], ["Store", 40, 80, final]],
        Demand=demand(60, 140),
        Settings=only(["Reserve (%)", 0]),
        **tables,
    )


OUT = [["Name", "From", "Back at"], ["Store", at(1), at(2)]]


def test_a_store_that_is_out_cannot_shave_the_peak(tmp_path):
    assert store_desk(tmp_path, Outages=OUT).solve().objective == approx(360_000)


def test_availability_caps_a_stores_power(tmp_path):
    profile = [["Time", "Store"], [at(0), 10], [at(1), 40]]
    assert store_desk(tmp_path, Availability=profile).solve().objective == approx(320_000)


def test_a_final_level_that_an_outage_puts_out_of_reach_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"Storage!D2: Final is 80 MWh; expected 0 to 40"):
        store_desk(tmp_path, 80, Outages=OUT).solve()


def test_a_window_leaves_a_store_able_to_finish_before_its_outage():
    store = storage("S", 10, 20, final_mwh=20, available_mw=np.array([10.0, 10, 0, 0]))
    assert opening(case([50] * 4, COAL, store), 2).storage[0].final_mwh == 20


def test_a_revision_takes_back_what_a_store_could_not_have_charged_or_given(tmp_path):
    header = ["Name", "Power (MW)", "Energy (MWh)"]
    desk = Desk(
        tmp_path,
        Generators=[UNIT[:4], ["A", 0, 100, 1], ["B", 0, 300, 5]],
        Contracts=None,
        Storage=[header, ["Store", 40, 40]],
        Demand=demand(60, 140, 100, 100),
        Settings=settings(),
    )
    assert desk.solve().schedule.discharged[0] == approx([-40, 40, 0, 0])
    desk.type("Outages", 1, 0, ["Store", at(0), at(1)])
    outcome = desk.run("revise", block="3")
    assert (outcome.figures["surplus_mwh"], outcome.figures["shortage_mwh"]) == approx((40, 40))
    assert any("Store could not keep to the schedule" in text for text in outcome.warnings)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("rule", CORRECTIONS)
def test_merit_order_keeps_the_rule(rule, seed):
    problem = random_case(seed, 1 + seed % 2, without=["orders"], always=CORRECTIONS[rule])
    assert audit(problem, merit_schedule(problem, review_seconds=60)) == []
