"""LPs that start from another's basis, stop at a cutoff, or share two cores."""

import threading

import pytest

from tests.cases import case, contract, unit
from ucp_xl.model.build import build_model
from ucp_xl.model.groups import like_units
from ucp_xl.solve.best import Best
from ucp_xl.solve.clp import Clp
from ucp_xl.solve.cores import on_two_cores
from ucp_xl.solve.engine import Branching
from ucp_xl.solve.errors import SolverGaveUp
from ucp_xl.solve.program import Program
from ucp_xl.solve.search import search

MERIT = case([150], unit("Cheap", 0, 100, 10), unit("Dear", 0, 200, 30))
BOTH, DEAR_ALONE = 100 * 10 + 50 * 30, 150 * 30


@pytest.fixture(params=["cbc", "highs"])
def merit(request):
    """The program, and bounds that keep its cheap unit off."""
    model = build_model(MERIT, like_units(MERIT))
    upper = model.matrix.upper.copy()
    upper[model.commitments[0].on.column] = 0
    return Program(request.param, model.matrix), (model.matrix.lower, upper)


def test_a_basis_from_a_smaller_program_changes_no_answer(merit):
    whole, off = merit
    part = Program(whole.solver, whole.matrix, *off).relax()
    assert part.objective == pytest.approx(DEAR_ALONE)
    assert whole.relax(start=part).objective == pytest.approx(BOTH)


def test_a_cutoff_is_no_failure_and_binds_no_later_lp(merit):
    program, off = merit
    assert program.relax(*off, program.relax(), cutoff=DEAR_ALONE - 1) is None
    assert not program.failed
    assert program.relax(*off).objective == pytest.approx(DEAR_ALONE)


def test_two_sides_at_once_each_keep_their_own_bounds(merit):
    program, off = merit
    sides = [off, (program.lower, program.upper), off]
    solved = program.relax_each(sides, program.relax(), cutoff=1e9)
    assert [lp.objective for lp in solved] == pytest.approx([DEAR_ALONE, BOTH, DEAR_ALONE])


def fail_lps(monkeypatch, count):
    relax, left = Clp.relax, iter(range(count))

    def failing(self, *how):
        if next(left, None) is None:
            return relax(self, *how)
        self.failed = True
        return None

    monkeypatch.setattr(Clp, "relax", failing)


def test_a_relaxation_that_fails_once_is_solved_afresh(monkeypatch):
    fail_lps(monkeypatch, 1)
    search(MERIT, best := Best("cbc", 0.0))
    assert (best.candidate.objective, best.bound) == pytest.approx((BOTH, BOTH))


def test_a_relaxation_that_fails_twice_is_not_taken_to_have_no_solution(monkeypatch):
    fail_lps(monkeypatch, 2)
    with pytest.raises(SolverGaveUp):
        search(MERIT, Best("cbc", 0.0))


def test_counts_that_give_no_schedule_send_the_search_to_single_units_at_once(monkeypatch):
    offered, offer = [], Best.offer

    def refusing_counts(best, model, x):
        offered.append(len(model.groups))
        return len(model.groups) == 2 and offer(best, model, x)

    monkeypatch.setattr(Best, "offer", refusing_counts)
    search(case([150] * 3, unit("A", 0, 100, 10), unit("B", 0, 100, 10)), Best("cbc", 0.01))
    assert offered == [1, 2]


def test_a_failed_lp_proves_nothing(monkeypatch):
    fail_lps(monkeypatch, 1)
    problem, heard = case([5], contract("Cheap", 4, 1), contract("Dear", 4, 2)), []
    program = Program("cbc", build_model(problem, like_units(problem)).matrix)
    program.branch(Branching(gap=0, found=heard.append, proved=heard.append, cutoff=1e9))
    assert (program.failed, heard) == (True, [])


def test_two_jobs_run_at_once():
    both_here = threading.Barrier(2, timeout=60)
    assert sorted(on_two_cores([both_here.wait] * 2)) == [0, 1]


def test_an_error_on_the_second_core_is_raised():
    with pytest.raises(ZeroDivisionError):
        on_two_cores([lambda: 1, lambda: 1 / 0])
