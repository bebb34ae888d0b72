"""Stores, energy limits and lines, worked by hand; and the sampling itself."""

from datetime import datetime

import mip
import numpy as np
import pytest
from pytest import approx

from tests.inputs.books import at, named, series, settings
from tests.jobs.studies.adequacy.fleets import adequacy, units
from ucp_xl.case import Timeline
from ucp_xl.jobs import JOBS
from ucp_xl.jobs.job import Request
from ucp_xl.jobs.studies.adequacy import sampling
from ucp_xl.jobs.studies.adequacy.fleet import Trips
from ucp_xl.jobs.studies.adequacy.simplex import ManyPrograms
from ucp_xl.jobs.studies.adequacy.trips import periods_out
from ucp_xl.jobs.studies.shared.batch import StudyError

SURE = units(("Coal", 100, 0))
FEW = {"samples": "2"}
LINES = ["Name", "From", "To", "Max (MW)", "Loss (%)", "Reactance"]


def stores(*rows):
    return [["Name", "Power (MW)", "Energy (MWh)", "Efficiency (%)", "Initial (MWh)"], *rows]


def risk(found):
    return approx((found["lole_hours"], found["eens_mwh"]))


def test_a_store_is_held_to_its_power_its_energy_and_its_losses():
    # It takes 30 and 20, and keeps 40. It gives 30 of the 35 lacking, then 10 of the 25.
    found = adequacy(SURE, [60, 80, 135, 125], Storage=stores(["Battery", 30, 100, 80, 0]))
    assert (found["method"], found["samples"]) == ("sampling", 1000)
    assert risk(found) == (2, 5 + 15)
    # With x MW more, it keeps 0.8 (50 + x) and must give 60 - 2x: x is 7.143.
    assert found["firm_mw_needed"] == 7.15


def test_the_credit_of_a_candidate_store_is_held_to_its_energy():
    header, row = stores(["Battery", 50, 40, 100, 40])
    asked, battery = FEW | {"source": ["Battery"]}, [[*header, "In service"], [*row, "No"]]
    found = adequacy(SURE, [150, 150], asked, Storage=battery)
    assert (found["eens_mwh"], found["capacity_credit_mw"]) == (100, {"Battery": 20})


def test_a_store_covers_the_first_hour_of_a_trip():
    # Out in both hours: 20% of the time at first, and still so with a chance of 0.2 + 0.8 e^-1/8.
    battery = stores(["Battery", 100, 100, 100, 100])
    found = adequacy(units(("Coal", 100, 20)), [100, 100], {"samples": "40000"}, Storage=battery)
    low, high = found["lole_hours_interval"]
    assert low < 0.2 * (0.2 + 0.8 * np.exp(-1 / 8)) < high < low + 0.01


def test_the_store_that_would_last_longest_gives_first():
    both = stores(["Short", 50, 50, 100, 50], ["Long", 50, 150, 100, 150])
    assert risk(adequacy(SURE, [150, 150, 200], FEW, Storage=both)) == (0, 0)


def test_a_reservoir_fills_from_its_inflow_and_spills_when_full():
    header = ["Name", "Power (MW)", "Energy (MWh)", "Initial (MWh)", "Charge power (MW)"]
    dam = [[*header, "Inflow (MW)"], ["Dam", 90, 25, 0, 0, 10]]
    assert risk(adequacy(SURE, [0, 0, 0, 0, 150], FEW, Storage=dam)) == (1, 50 - 25 - 10)


def test_hydro_is_kept_for_shortage_and_has_its_limit_anew_each_day():
    day = [90] * 21 + [140] * 3
    limits = [["Name", "Max (MWh/day)"], ["Hydro", 100]]
    found = adequacy(units(("Coal", 100, 0), ("Hydro", 50, 0)), day * 2, FEW, EnergyLimits=limits)
    assert risk(found) == (2, 2 * 20)


def test_hydro_that_would_lapse_charges_a_store():
    # The 60 MWh of hydro can give only 10 MW at the peak. The battery takes 20 of the rest.
    found = adequacy(
        units(("Coal", 100, 0), ("Hydro", 10, 0)),
        [100] * 23 + [135],
        FEW,
        EnergyLimits=[["Name", "Max (MWh/day)"], ["Hydro", 60]],
        Storage=stores(["Battery", 20, 20, 100, 0]),
    )
    assert risk(found) == (1, 5)


def test_an_area_helps_with_what_it_can_spare_as_far_as_the_line_allows():
    # East lacks 50. West can spare 80, of which the line takes 40; then only 20. A tenth is lost.
    found = adequacy(
        units(("W", 100, 0, "West"), ("E", 100, 0, "East"), more=["Area"]),
        series(["West", "East"], [20, 80, 20], [150, 150, 130]),
        FEW,
        Lines=[LINES, ["Tie", "West", "East", 40, 10, None]],
    )
    assert risk(found["areas"]["East"]) == (2, (50 - 36) + (50 - 18))
    assert risk(found["areas"]["West"]) == (0, 0)


def test_help_on_a_loop_follows_the_reactances():
    # Two thirds go by the direct line, so its 40 MW let 60 through.
    loop = [[a + b, a, b, mw, None, 1] for a, b, mw in (("A", "C", 40), ("A", "B", 99))]
    lines = [LINES, *loop, ["BC", "B", "C", 99, None, 1]]
    generators = units(("G", 200, 0, "A"), more=["Area"])
    found = adequacy(generators, series(["A", "C"], [0, 0], [100, 60]), FEW, Lines=lines)
    assert risk(found) == (1, 40)
    # While the direct line is out, it holds nothing back: 99 go the long way.
    out = [["Name", "From", "Back at"], ["AC", at(1), at(2)]]
    load = series(["A", "C"], [0, 0, 0], [100, 100, 60])
    assert risk(adequacy(generators, load, FEW, Lines=lines, Outages=out)) == (2, 40 + 1)


def test_a_corridor_caps_the_help_of_all_its_lines():
    found = adequacy(
        units(("G", 200, 0, "A"), more=["Area"]),
        series(["A", "B"], [0, 0], [100, 50]),
        FEW,
        Lines=[LINES, ["One", "A", "B", 60, None, None], ["Two", "B", "A", 60, None, None]],
        Corridors=[["Name", "Into", "Max (MW)"], ["Import", "B", 70]],
    )
    assert risk(found) == (1, 30)


def test_a_store_in_one_area_helps_another():
    found = adequacy(
        units(("W", 100, 0, "West"), more=["Area"]),
        series(["West", "East"], [50, 100, 100], [0, 30, 30]),
        FEW,
        Lines=[LINES, ["Tie", "West", "East", 25, None, None]],
        Storage=[
            ["Name", "Power (MW)", "Energy (MWh)", "Efficiency (%)", "Initial (MWh)", "Area"],
            ["Battery", 50, 40, 100, 0, "West"],
        ],
    )
    assert risk(found) == (2, 5 + 15)


def test_areas_whose_units_trip_with_a_line_and_without():
    generators = units(("W", 100, 10, "West"), ("E", 100, 10, "East"), more=["Area"])
    load = series(["West", "East"], [60] * 50, [60] * 50)
    alone = adequacy(generators, load)
    assert (alone["method"], risk(alone)) == ("convolution", (50 * 0.19, 50 * 12))
    tie = [LINES, ["Tie", "West", "East", 30, None, None]]
    low, high = adequacy(generators, load, {"samples": "4000"}, Lines=tie)["eens_mwh_interval"]
    assert low < 50 * (0.18 * 30 + 0.01 * 120) < high < 1.1 * low


def test_the_seed_changes_the_figures_and_the_workers_do_not(monkeypatch):
    monkeypatch.setattr(sampling, "_MOST_IN_A_LOT", 30)
    given = units(("A", 100, 10), ("B", 100, 10)), [150, 90] * 12
    one, three, other = (
        adequacy(*given, {"samples": "100"} | more, Storage=stores(["Battery", 30, 60, 90, 0]))
        for more in ({"workers": "1"}, {"workers": "3"}, {"seed": "2"})
    )
    assert one == three
    assert one["eens_mwh"] != other["eens_mwh"]


def test_a_dask_cluster_gives_the_same_figures(tmp_path):
    distributed = pytest.importorskip("distributed")
    given, few = (units(("A", 100, 10)), [90, 90]), {"samples": "50"}
    with distributed.LocalCluster(
        n_workers=1,
        processes=False,
        protocol="tcp",
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        local_directory=tmp_path,
    ) as cluster:
        there = adequacy(*given, few | {"scheduler": cluster.scheduler_address})
    assert there == adequacy(*given, few)


def test_sampling_can_be_cancelled():
    book = named({"Generators": SURE, "Demand": [["Time", "Demand (MW)"], [at(0), 1], [at(1), 1]]})
    with pytest.raises(StudyError, match="Cancelled"):
        JOBS["adequacy"].run(Request(book=book, arguments=FEW, cancelled=lambda: True))


def test_an_import_limit_binds_limited_contracts_too():
    contracts = [
        ["Name", "Capacity (MW)", "Share (%)", "Energy charge (Rs/kWh)", "ISTS loss (%)"],
        ["Thermal", 30, 100, 3, 0],
        ["Hydro", 50, 100, 1, 20],
    ]
    # The limit leaves hydro 20 MW, which uses 25 MWh of its 60: 20, 20 and then 8 arrive.
    found = adequacy(
        SURE,
        [100] * 21 + [160] * 3,
        FEW,
        Contracts=contracts,
        EnergyLimits=[["Name", "Max (MWh/day)"], ["Hydro", 60]],
        Settings=settings({"Import limit (MW)": 50}),
    )
    assert risk(found) == (3, 10 + 10 + 22)


@pytest.mark.parametrize("minutes", [15, 60])
def test_trips_keep_their_share_of_the_time_and_their_length(minutes):
    timeline = Timeline(datetime(2030, 1, 1), minutes, 4000)
    out = np.zeros((timeline.periods, 500), dtype=bool)
    out[periods_out("A", Trips(0.1, 30), timeline, 500, (1,))] = True
    assert out.mean() == approx(0.1, rel=0.07)
    repairs = (out[:-1] & ~out[1:]).sum()
    assert out.sum() * timeline.hours / repairs == approx(30, rel=0.07)


@pytest.mark.parametrize("seed", range(4))
def test_many_programs_at_once_cost_what_the_solver_finds_for_each(seed):
    draw = np.random.default_rng(seed)
    cost, matrix = draw.integers(0, 4, 7) * 1.0, draw.integers(-2, 3, (6, 7)) * 1.0
    limits = matrix @ draw.integers(0, 4, (7, 10)) + draw.integers(0, 2, (6, 10))
    for limit, found in zip(limits.T, ManyPrograms(cost, matrix).solve(limits).T, strict=True):
        model = mip.Model()
        model.verbose = 0
        x = [model.add_var(obj=each) for each in cost]
        for row, most in zip(matrix, limit, strict=True):
            model += mip.xsum(a * v for a, v in zip(row, x, strict=True)) <= most
        model.optimize()
        assert (matrix @ found <= limit + 1e-6).all()
        assert cost @ found == approx(model.objective_value, abs=1e-6)
