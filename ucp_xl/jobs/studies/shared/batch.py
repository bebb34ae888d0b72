"""Many solves at once, with progress, cancelling and resuming."""

from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from contextlib import closing, suppress
from dataclasses import dataclass, field, replace
from functools import partial
from traceback import format_exception_only
from typing import TypeVar

from ucp_xl.case import Case, Options, Progress, Solution
from ucp_xl.cells.errors import InputError
from ucp_xl.jobs.studies.shared.cache import Cache, case_key
from ucp_xl.jobs.studies.shared.workers import Signal, Workers
from ucp_xl.results.result import AuditError, Result, make_result
from ucp_xl.results.wording import counted
from ucp_xl.solve import NoSchedule, SolverError, solve_case

T = TypeVar("T")
Solver = Callable[..., Solution]
_POLL_SECONDS = 0.25
_MERIT_WEIGHT = 0.1


class StudyError(RuntimeError):
    """The study has nothing to show. Its finished solves are kept."""


@dataclass(frozen=True, eq=False)
class Task:
    label: str
    case: Case
    options: Options

    @classmethod
    def least_cost(cls, label: str, case: Case, options: Options) -> "Task":
        """Whatever method the workbook names."""
        return cls(label, case, replace(options, method="optimal"))

    @property
    def weight(self) -> float:
        """Its rough share of the work."""
        return self.case.timeline.periods * (_MERIT_WEIGHT if self.options.method == "merit" else 1)


@dataclass(frozen=True)
class Failure:
    label: str
    reason: str
    cause: Exception | None = field(default=None, compare=False)

    @classmethod
    def refused(cls, label: str, error: InputError) -> "Failure":
        return cls(label, " ".join(str(problem) for problem in error.problems), error)

    def __str__(self) -> str:
        return f"{self.label} could not be solved: {self.reason}"

    def figures(self) -> dict[str, str]:
        return {"name": self.label, "error": self.reason}


def needed(answer: T | Failure) -> T:
    """For a solve that the study cannot do without."""
    if isinstance(answer, Failure):
        raise answer.cause or StudyError(str(answer))
    return answer


@dataclass(kw_only=True)
class Batch:
    workers: Workers
    cache: Cache | None = None
    fresh: bool = False
    """Solve again even what the cache holds."""
    progress: Callable[[str, float | None], None] = lambda text, done: None
    cancelled: Callable[[], bool] = lambda: False
    solver: Solver = solve_case
    solved: int = 0
    reused: int = 0
    failed: int = 0
    warnings: list[str] = field(default_factory=list)
    """Each solve that failed, and any trouble with the cache."""

    def results(self, tasks: Sequence[Task]) -> list[Result | Failure]:
        return self.solve(tasks, lambda result: result)

    def solve(self, tasks: Sequence[Task], keep: Callable[[Result], T]) -> list[T | Failure]:
        """What `keep` takes from each audited result, in order; the rest is let go at once."""
        answers: dict[int, T | Failure] = {}
        with closing(self._as_finished(tasks)) as finished:
            for index, answer in finished:
                answers[index] = answer if isinstance(answer, Failure) else keep(answer)
        ordered = [answers[index] for index in range(len(tasks))]
        for kept in ordered:
            if isinstance(kept, Failure):
                self.record(kept)
        return ordered

    def record(self, failure: Failure) -> None:
        self.failed += 1
        self.warnings.append(str(failure))

    def _as_finished(self, tasks: Sequence[Task]) -> Generator[tuple[int, Result | Failure]]:
        keys = [case_key(task.case, task.options) for task in tasks]
        progress = _Progress(tasks, self.progress)
        # Tasks that are the same case share one solve.
        alike: dict[str, list[int]] = {}
        for index, key in enumerate(keys):
            alike.setdefault(key, []).append(index)
        pending: dict[Future[Solution], str] = {}
        try:
            # The longest go first, so that no core is left alone with one at the end.
            for key in sorted(alike, key=lambda key: -tasks[alike[key][0]].weight):
                task = tasks[alike[key][0]]
                self._check_cancel(progress)
                if result := self._from_cache(task, key):
                    self.reused += 1
                    yield from progress.finish(alike[key], result)
                else:
                    pending[self._submit(task, partial(progress.advance, alike[key][0]))] = key
            while pending:
                unserved = self.workers.began_empty and not self.solved
                progress.show("; the cluster began with no workers" if unserved else "")
                for future in wait(pending, _POLL_SECONDS, FIRST_COMPLETED).done:
                    key = pending.pop(future)
                    answer = self._collect(tasks[alike[key][0]], key, future)
                    yield from progress.finish(alike[key], answer)
                if pending:
                    self._check_cancel(progress)
            progress.show()
        finally:
            for future in pending:
                future.cancel()
            if pending:
                self.workers.stop.set()

    def _check_cancel(self, progress: "_Progress") -> None:
        if self.cancelled():
            raise StudyError(f"Cancelled with {progress}. Run the study again to go on from there.")

    def _submit(self, task: Task, report: Callable[[Progress], None]) -> Future[Solution]:
        workers = self.workers
        solve = partial(_solve, self.solver, task, workers.stop, report if workers.local else None)
        return workers.executor.submit(solve)

    def _from_cache(self, task: Task, key: str) -> Result | None:
        if self.cache and not self.fresh and (solution := self.cache.load(key)):
            with suppress(AuditError, TypeError, ValueError):
                return make_result(task.case, solution, task.options)
        return None

    def _collect(self, task: Task, key: str, future: Future[Solution]) -> Result | Failure:
        try:
            solution = future.result()
            result = make_result(task.case, solution, task.options)
        except InputError as error:
            return Failure.refused(task.label, error)
        except SolverError:
            raise  # No other case would fare better.
        except CancelledError:
            return Failure(task.label, "The cluster dropped it. Is the scheduler running?")
        except (NoSchedule, AuditError) as error:
            return Failure(task.label, " ".join(str(error).split()), error)
        except Exception as error:  # It is named, and the other cases are still wanted.
            return Failure(task.label, format_exception_only(error)[0].strip(), error)
        self.solved += 1
        if solution.fallback or solution.ending == "crash":
            self.warnings.append(
                f"{task.label}: the search did not finish. The cost may be too high."
            )
        elif self.cache and solution.ending != "cancelled":
            try:
                self.cache.save(key, solution)
            except OSError as error:
                self.warnings.append(f"The solves could not be saved for a later run: {error}")
                self.cache = None
        return result


def _solve(
    solver: Solver, task: Task, stop: Signal, report: Callable[[Progress], None] | None
) -> Solution:
    return solver(task.case, task.options, progress=report, cancelled=stop.is_set, cores=1)


class _Progress:
    """Solves report from their own threads; only the caller's thread shows the total."""

    def __init__(self, tasks: Sequence[Task], tell: Callable[[str, float | None], None]) -> None:
        self._weights = [task.weight for task in tasks]
        self._done = [0.0] * len(tasks)
        self._finished = 0
        self._tell = tell
        self._shown: tuple[str, float] | None = None

    def __str__(self) -> str:
        return f"{self._finished} of {counted(len(self._done), 'solve')} done"

    def advance(self, index: int, search: Progress) -> None:
        self._done[index] = max(self._done[index], min(search.done or 0.0, 1.0))

    def finish(self, indices: Sequence[int], answer: T) -> Iterator[tuple[int, T]]:
        for index in indices:
            self._done[index] = 1.0
            self._finished += 1
            yield index, answer

    def show(self, remark: str = "") -> None:
        work = sum(done * weight for done, weight in zip(self._done, self._weights, strict=True))
        status = (f"{self}{remark}", round(work / (sum(self._weights) or 1), 2))
        if status != self._shown:
            self._shown = status
            self._tell(*status)
