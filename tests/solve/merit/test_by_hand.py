"""Cases small enough to check by eye."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.cases import case, contract, market, must_take, storage, unit
from ucp_xl.case import EnergyBudget, Order
from ucp_xl.results.audit import audit
from ucp_xl.results.costs import cost_schedule
from ucp_xl.solve import NoSchedule
from ucp_xl.solve.merit import merit_schedule


def scheduled(problem, **expected):
    schedule = merit_schedule(problem)
    assert audit(problem, schedule) == []
    for name, mw in ({"shortage": 0, "surplus": 0} | expected).items():
        assert_allclose(getattr(schedule, name), mw, atol=1e-6, err_msg=name)
    return schedule


def test_units_rank_by_full_load_average_cost_not_by_incremental_cost():
    heavy = unit("Heavy", 0, 100, 1000, no_load=150_000)  # 2,500 at full load
    scheduled(case([80, 130], heavy, unit("Flat", 0, 100, 2000)), output=[[0, 30], [80, 100]])


def test_contracts_rank_by_landed_rate():
    far = contract("Far", 100, 3000, ists_loss=0.04, ists_charge=400)  # lands at 3,525
    scheduled(case([148], far, unit("Own", 0, 100, 3500)), output=[[100]], drawn=[[50]])
    scheduled(case([148], far, unit("Own", 0, 100, 3550)), output=[[52]], drawn=[[100]])


def test_a_carbon_price_moves_the_ranking():
    units = unit("Coal", 0, 100, 2000, co2=1.0), unit("Gas", 0, 100, 2500, co2=0.4)
    scheduled(case([60], *units, carbon_price=1000), output=[[0], [60]])


def test_it_follows_the_ranking_even_where_the_start_does_not_pay():
    units = unit("Cheap", 10, 100, 2000, start=1e6), unit("Dear", 10, 100, 2100)
    problem = case([50], *units)
    assert cost_schedule(problem, scheduled(problem)).objective == pytest.approx(1_100_000)


def test_the_cheaper_unit_makes_room_for_the_next_one_s_minimum():
    units = unit("A", 20, 100, 1000), unit("B", 40, 100, 2000)
    scheduled(case([90, 110], *units), output=[[90, 70], [0, 40]])


def test_reserve_starts_a_unit_unless_an_undrawn_contract_holds_it():
    units = unit("A", 20, 100, 1000), unit("B", 10, 100, 2000)
    scheduled(case([95], *units, reserve=20), output=[[85], [10]])
    scheduled(case([95], *units, contract("C", 30, 9000), reserve=20), output=[[95], [0]])


@pytest.mark.parametrize(("min_down", "dip"), [(3, 10), (2, 0)])
def test_a_unit_rides_through_a_dip_shorter_than_its_minimum_down_time(min_down, dip):
    units = unit("A", 0, 100, 1000), unit("B", 10, 100, 2000, min_down=min_down)
    schedule = scheduled(case([150, 80, 80, 150], *units))
    assert_allclose(schedule.output[1], [50, dip, dip, 50])


def test_a_slow_unit_starts_early_enough_for_the_peak():
    slow = unit("Slow", 20, 100, 2000, ramp_up=30, start_limit=20)
    problem = case([90, 90, 90, 180], unit("A", 0, 100, 1000), slow)
    scheduled(problem, output=[[90, 70, 40, 100], [0, 20, 50, 80]])


def test_a_minimum_up_time_is_served_out_by_the_dearest_unit():
    dear = unit("Dear", 10, 50, 9000, min_up=5, initial_hours=2)
    schedule = scheduled(case([60] * 5, unit("A", 0, 100, 1000), dear))
    assert schedule.on[1].tolist() == [True, True, True, False, False]


def test_a_tripped_unit_is_covered_and_rests_its_minimum_down_time():
    big = unit("Big", 50, 100, 1000, available_mw=[100, 0, 100, 100], ramp_down=5, min_down=2)
    big = replace(big, initial_hours=9)
    problem = case([100, 100, 90, 100], big, contract("C", 100, 5000))
    scheduled(problem, output=[[100, 0, 0, 100]], drawn=[[0, 100, 90, 0]])


def test_cheap_limited_energy_is_all_spent_on_the_peaks():
    sources = contract("Hydro", 50, 0), unit("Coal", 0, 200, 2000)
    problem = case([100, 140, 160, 110], *sources, budgets=(EnergyBudget(("Hydro",), 0, 4, 60),))
    scheduled(problem, drawn=[[0, 20, 40, 0]], output=[[100, 120, 120, 110]])


def test_limited_energy_is_kept_for_an_outage_off_the_peak():
    sources = contract("Hydro", 50, 0), unit("Coal", 0, 200, 2000, available_mw=[60, 200, 200])
    problem = case([100, 160, 120], *sources, budgets=(EnergyBudget(("Hydro",), 0, 3, 50),))
    scheduled(problem, drawn=[[40, 10, 0]])


def test_a_group_limit_goes_to_its_cheaper_member_and_a_long_limit_respects_a_short_one():
    sources = contract("G1", 50, 100), contract("G2", 50, 200), unit("Coal", 0, 200, 2000)
    budgets = EnergyBudget(("G1", "G2"), 0, 4, 50), EnergyBudget(("G1", "G2"), 0, 2, 20)
    problem = case([100, 190, 100, 150], *sources, budgets=budgets)
    scheduled(problem, drawn=[[0, 20, 0, 30], [0] * 4])


def test_a_limited_unit_does_not_idle_away_the_energy_that_the_peak_needs():
    gas = unit("Gas", 20, 40, 1000)
    coal = unit("Coal", 0, 200, 2000, available_mw=[200, 100, 200])
    problem = case([170, 140, 160], gas, coal, budgets=(EnergyBudget(("Gas",), 0, 3, 45),))
    scheduled(problem, output=[[0, 40, 0], [170, 100, 160]])


def test_a_slow_cheap_unit_backs_down_early_so_that_no_wind_is_curtailed():
    slow = unit("Slow", 0, 100, 1000, ramp_down=30, initial_hours=9, must_run=True)
    problem = case([100, 100], slow, contract("C", 100, 3000), must_take("Wind", [0, 80]))
    scheduled(problem, output=[[50, 20]], drawn=[[50, 0]], curtailed=0)


def test_a_unit_whose_minimum_would_curtail_wind_gives_way_to_a_contract():
    sources = unit("Big", 80, 200, 1000), contract("C", 50, 3000), must_take("Wind", 70)
    scheduled(case([100], *sources), output=0, drawn=30, curtailed=0)


def test_wind_is_curtailed_before_load_is_shed():
    problem = case([100], unit("Big", 80, 200, 1000), must_take("Wind", 95))
    scheduled(problem, output=80, curtailed=75)


def test_what_nothing_can_meet_is_shortage_or_surplus():
    only = unit("A", 50, 100, 1000, must_run=True)
    scheduled(case([130, 20], only), shortage=[30, 0], surplus=[0, 30])


def test_a_case_with_no_source_is_all_shortage():
    scheduled(case([10, 20]), shortage=[10, 20])


def test_the_exchange_takes_its_place_in_each_period_s_ranking():
    own = unit("A", 0, 100, 3000, must_run=True)
    problem = case([60] * 3, own, market([2000, 2900, 4000], buy=25, sell=30, buy_fee=200))
    scheduled(problem, traded=[25, 0, -30], output=[[35, 60, 90]])


def test_nothing_is_sold_while_load_is_shed():
    problem = case([120], unit("A", 0, 100, 3000), market(10_000, sell=50))
    scheduled(problem, traded=0, shortage=20)


def test_the_import_limit_goes_to_the_cheapest_import():
    sources = contract("C1", 50, 1000), contract("C2", 50, 2000), unit("A", 0, 100, 5000)
    scheduled(case([100], *sources, import_limit_mw=70), drawn=[[50], [20]], output=30)


def test_a_contract_keeps_its_minimum_drawal_and_ramp():
    terms = contract("C", 100, 3000, min_mw=40, ramp=20, initial_mw=0)
    problem = case([100, 100, 160, 100, 100], unit("A", 0, 100, 1000), terms)
    scheduled(problem, drawn=[[0, 40, 60, 40, 0]])


@pytest.mark.parametrize(("dear", "flow"), [(3000, [-20, 16]), (1200, [0, 0])])
def test_a_store_cycles_only_where_the_spread_covers_its_loss(dear, flow):
    sources = contract("A", 100, 1000), contract("B", 100, dear)
    problem = case([50, 150], *sources, storage("S", 20, 40, efficiency=0.8))
    scheduled(problem, discharged=[flow])


def test_a_store_saves_wind_for_a_shortage_and_ends_at_its_final_level():
    store = storage("S", 30, 60, initial_mwh=10, final_mwh=20)
    problem = case([50, 120], must_take("Wind", [80, 0]), contract("C", 100, 3000), store)
    scheduled(problem, discharged=[[-30, 20]], curtailed=0)


def test_a_unit_ramps_to_and_from_an_ordered_output():
    dear = unit("B", 20, 100, 5000, ramp_up=30, ramp_down=40, start_limit=30, stop_limit=20)
    problem = case([100] * 6, unit("A", 0, 100, 1000), dear, orders=(Order("B", 2, 3, True, 60),))
    assert_allclose(scheduled(problem).output[1], [0, 30, 60, 20, 0, 0])
    with pytest.raises(NoSchedule, match="B cannot obey"):
        merit_schedule(replace(problem, orders=(Order("B", 0, 1, True, 60),)))


def test_a_slow_unit_is_loaded_early_so_that_its_reserve_is_within_reach():
    slow = unit("Slow", 0, 100, 2000, ramp_up=20, must_run=True, initial_hours=9)
    problem = case([100, 110], unit("A", 0, 100, 1000), slow, reserve=[0, 30])
    schedule = scheduled(problem, output=[[80, 100], [20, 10]])
    assert not np.any(cost_schedule(problem, schedule).reserve_shortfall_mw)


def test_a_store_is_kept_for_the_shortage_that_no_unit_can_reach():
    late = unit("Late", 0, 40, 2000, ramp_down=0, available_mw=[0, 40, 40])
    store = storage("S", 40, 40, initial_mwh=40, final_mwh=0)
    problem = case([140, 130, 60], unit("A", 0, 100, 1000), late, store)
    assert scheduled(problem).discharged[0, 0] == pytest.approx(40)


def test_a_cheap_unit_stands_down_in_the_troughs_so_that_a_long_run_can_serve_the_peak():
    long = unit("Long", 50, 70, 2000, min_up=9)
    problem = case([130, 60, 60, 130, 60, 60], unit("A", 50, 80, 1000), long)
    scheduled(problem, output=[[80, 0, 0, 80, 0, 0], [50, 60, 60, 50, 60, 60]])
