"""Merit order against the audit, enumeration and the Rajasthan year."""

import numpy as np
import pytest

from tests.brute_force.search import optimum
from tests.cases import ROOT
from tests.random_cases import DESK, random_case
from ucp_xl.cells.memory import MemoryBook
from ucp_xl.inputs.csv_folder import read_csv_folder
from ucp_xl.inputs.reader import read_book
from ucp_xl.results.audit import audit, energy_used
from ucp_xl.results.costs import cost_schedule
from ucp_xl.solve import NoSchedule
from ucp_xl.solve.merit import merit_schedule


@pytest.mark.parametrize("seed", range(150))
def test_it_is_allowed_never_beats_the_optimum_and_serves_what_that_serves(seed):
    case = random_case(seed)
    if (best := optimum(case)) is None:
        with pytest.raises(NoSchedule):
            merit_schedule(case)
        return
    schedule, ideal = merit_schedule(case), best.schedule()
    assert audit(case, schedule) == []
    assert cost_schedule(case, schedule).objective >= best.cost - 1e-6 * abs(best.cost) - 1e-3
    if ideal.shortage.sum() + ideal.surplus.sum() < 1e-6:
        assert schedule.shortage.sum() < 1e-4


@pytest.mark.parametrize("seed", range(15))
def test_larger_cases_with_the_desk_s_rules_pass_the_audit(seed):
    case = random_case(seed, 2, without=["orders"], always=set(DESK) - {"orders"})
    assert audit(case, merit_schedule(case)) == []


@pytest.fixture(scope="module")
def rajasthan():
    return MemoryBook(read_csv_folder(ROOT / "workbook" / "source" / "rajasthan"))


@pytest.mark.parametrize("scenario", "AB")
def test_the_rajasthan_year_is_served_in_full_and_spills_no_hydro(rajasthan, scenario):
    case = read_book(rajasthan, {"scenario": scenario, "start": None, "days": None}).case
    schedule = merit_schedule(case)
    assert case.timeline.periods == 8784
    assert audit(case, schedule) == []
    assert not cost_schedule(case, schedule).penalties.any()
    used = np.array([(mwh, budget.mwh) for budget, mwh in energy_used(case, schedule)]).sum(axis=0)
    assert used[0] > 0.999 * used[1]


def test_it_is_dearer_than_the_proven_optimum_of_1_july(rajasthan):
    case = read_book(rajasthan, {"start": "2015-07-01", "days": 1}).case
    assert cost_schedule(case, merit_schedule(case)).objective > 122_382_831.06
