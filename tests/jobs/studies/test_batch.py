"""Many solves: failing, cancelling, resuming, and a cluster."""

import pickle
import threading
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from tests.cases import case, contract, unit
from ucp_xl.case import Options, Order, Schedule, Solution
from ucp_xl.jobs.studies.shared import cache
from ucp_xl.jobs.studies.shared.batch import Batch, Failure, StudyError, Task
from ucp_xl.jobs.studies.shared.cache import Cache, case_key
from ucp_xl.jobs.studies.shared.workers import cluster_workers, local_workers


def task(mw):
    return Task(f"{mw} MW", case([mw], contract("PPA", 100, 2000)), Options())


def draw_demand(state, options, **_):
    """The one schedule of such a task, without a solver."""
    none, zero = np.zeros((0, 1)), np.zeros(1)
    schedule = Schedule(
        on=none > 0,
        output=none,
        drawn=state.demand_mw[None],
        curtailed=none,
        shortage=zero,
        surplus=zero,
    )
    return Solution(schedule=schedule, bound=None, ending="gap", seconds=0, prices=zero + 2000)


def run(demands, solver=draw_demand, **settings):
    with local_workers(1) as workers:
        batch = Batch(workers=workers, solver=solver, **{"cache": Cache()} | settings)
        return batch.solve([task(mw) for mw in demands], lambda result: result.total_cost), batch


def test_a_failed_case_and_one_that_fails_its_audit_lose_no_others():
    def solver(state, options, **_):
        if state.demand_mw[0] == 20:
            raise MemoryError
        return draw_demand(state, options)

    answers, batch = run([10, 20, 150, 30], solver)
    assert (answers[0], answers[3]) == (20_000, 60_000)
    assert answers[1] == Failure("20 MW", "MemoryError")
    assert "audit" in answers[2].reason
    assert len(batch.warnings) == 2


def test_a_cancelled_study_stops_its_solve_and_resumes_from_those_done():
    shown, stopped = [], []

    def solver(state, options, cancelled, **_):
        if state.demand_mw[0] == 10:
            return draw_demand(state, options)
        while not cancelled():
            threading.Event().wait(0.01)
        stopped.append(state.demand_mw[0])
        return replace(draw_demand(state, options), ending="cancelled")

    with pytest.raises(StudyError, match="1 of 3 solves done"):
        run(
            [10, 20, 30],
            solver,
            progress=lambda text, done: shown.append(done),
            cancelled=lambda: 0.33 in shown,
        )
    assert stopped == [20]
    answers, batch = run([10, 20, 30], progress=lambda text, done: shown.append(done))
    assert answers == [20_000, 40_000, 60_000]
    assert (batch.reused, batch.solved, shown[-1]) == (1, 2, 1)
    assert run([10, 20, 30], fresh=True)[1].solved == 3


def test_solves_run_at_the_same_time_and_equal_ones_only_once():
    both = threading.Barrier(2, timeout=60)

    def solver(state, options, **_):
        both.wait()
        return draw_demand(state, options)

    with local_workers(2) as workers:
        batch = Batch(workers=workers, solver=solver)
        answers = batch.solve([task(10), task(20), task(10)], lambda result: result.total_cost)
    assert (answers, batch.solved) == ([20_000, 40_000, 20_000], 2)


def test_the_key_follows_every_figure_and_option():
    def key(demand=50, rate=2000, options=Options(), **fields):  # noqa: B008
        return case_key(case([50] * 2000 + [demand], unit("Coal", 0, 100, rate), **fields), options)

    changed = [
        key(demand=50.001),
        key(rate=2001),
        key(options=Options(gap=0)),
        key(orders=(Order("Coal", 0, 1, True),)),
    ]
    assert key() == key()
    assert len({key(), *changed}) == 5


def test_kept_solves_follow_the_code_and_the_solver(tmp_path, monkeypatch):
    def key(code, solver):
        (tmp_path / "model" / "ramps.py").write_text(code)
        monkeypatch.setattr(cache.metadata, "version", lambda package: solver)
        return cache.code_key.__wrapped__(tmp_path)

    (tmp_path / "model").mkdir()
    assert key("a", "1") == key("a", "1")
    assert len({key("a", "1"), key("b", "1"), key("a", "2")}) == 3
    assert (cache._PACKAGE / "model").is_dir()


def test_other_code_solves_again(monkeypatch):
    assert [run([10])[1].reused, run([10])[1].reused] == [0, 1]
    monkeypatch.setattr(cache, "code_key", lambda: "other code")
    assert run([10])[1].reused == 0


class Touch:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return self.path.touch, ()


@pytest.mark.parametrize("damage", ["cut short", "a pickle", "another schedule"])
def test_a_damaged_entry_is_solved_again(damage, cache_folder, tmp_path):
    run([10])
    (entry,) = cache_folder.iterdir()
    if damage == "cut short":
        entry.write_bytes(entry.read_bytes()[:300])
    elif damage == "a pickle":
        entry.write_bytes(pickle.dumps(Touch(tmp_path / "ran")))
    else:
        Cache().save(case_key(task(10).case, Options()), draw_demand(task(5).case, Options()))
    answers, batch = run([10])
    assert (answers, batch.reused) == ([20_000], 0)
    assert not (tmp_path / "ran").exists()


def test_a_cache_that_cannot_be_written_is_a_warning(tmp_path):
    (tmp_path / "file").touch()
    answers, batch = run([10, 20], cache=Cache(tmp_path / "file" / "solves"))
    assert answers == [20_000, 40_000]
    assert len(batch.warnings) == 1


def test_a_dask_cluster_gives_the_same_answers(tmp_path):
    distributed = pytest.importorskip("distributed")
    broken = case([10], unit("Coal", 5, 20, available_mw=0), orders=(Order("Coal", 0, 1, True),))
    tasks = [task(10), Task("Broken", broken, Options()), task(30)]
    with (
        distributed.LocalCluster(
            n_workers=1,
            threads_per_worker=2,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            local_directory=tmp_path,
        ) as cluster,
        cluster_workers(cluster.scheduler_address) as workers,
    ):
        first, failure, last = Batch(workers=workers).results(tasks)
    assert [first.total_cost, last.total_cost] == approx([20_000, 60_000])
    assert "Coal" in failure.reason


def test_a_cluster_with_no_workers_is_told_and_so_is_the_loss_of_its_scheduler(tmp_path):
    distributed = pytest.importorskip("distributed")
    said = []
    with (
        distributed.LocalCluster(
            n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0", local_directory=tmp_path
        ) as cluster,
        cluster_workers(cluster.scheduler_address) as workers,
    ):

        def hear(text, done):
            said.append(text)
            cluster.close()

        (failure,) = Batch(workers=workers, progress=hear).results([task(10)])
    assert said[0] == "0 of 1 solve done; the cluster began with no workers"
    assert "Is the scheduler running?" in failure.reason
