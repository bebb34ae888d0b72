"""What every study's job does before and after its solves."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from ucp_xl.case import Case, Note
from ucp_xl.cells.errors import refusal
from ucp_xl.cells.sheet import Sheet
from ucp_xl.inputs.reading import Reading
from ucp_xl.jobs.job import Outcome, Request
from ucp_xl.jobs.studies.shared.batch import Batch
from ucp_xl.jobs.studies.shared.cache import Cache
from ucp_xl.jobs.studies.shared.workers import cluster_workers, local_workers
from ucp_xl.results.result import Result
from ucp_xl.results.wording import counted

_MOST_WORKERS = 256


def whole_argument(request: Request, name: str, least: int, most: int) -> int | None:
    if (typed := request.arguments.get(name)) is None:
        return None
    if not (typed.isdecimal() and least <= int(typed) <= most):
        text = f"{name.capitalize()} is '{typed}'; expected a whole number from {least} to {most}."
        raise refusal(text)
    return int(typed)


@contextmanager
def open_batch(request: Request) -> Iterator[Batch]:
    count = whole_argument(request, "workers", 1, _MOST_WORKERS)
    address = request.arguments.get("scheduler")
    if count and address:
        raise refusal("Give workers or a scheduler, not both: a cluster has its own.")
    cache = Cache()
    cache.prune()
    with cluster_workers(address) if address else local_workers(count) as workers:
        yield Batch(
            workers=workers,
            cache=cache,
            fresh=bool(request.arguments.get("fresh")),
            progress=request.progress,
            cancelled=request.cancelled,
        )


def study_warnings(reading: Reading, batch: Batch, notes: Iterable[Note] = ()) -> list[str]:
    """Failed solves first, then doubts about the inputs."""
    doubts = [str(note) for note in (*reading.notes, *notes) if note.warning]
    if reading.options.method != "optimal":
        doubts.append("Studies ignore the Method setting and find the least-cost schedule.")
    if reading.ahead:
        doubts.append("Studies plan with no look-ahead, so Solve may give another schedule.")
    return [*batch.warnings, *doubts]


def labelled(label: str, result: Result) -> list[str]:
    return [f"{label}: {warning}" for warning in result.warnings]


def outcome(
    case: Case,
    batch: Batch,
    *,
    sheets: Sequence[Sheet],
    lines: Sequence[str],
    warnings: Sequence[str],
    figures: Mapping[str, Any],
) -> Outcome:
    timeline = case.timeline
    common = {
        "start": timeline.start.isoformat(timespec="minutes"),
        "periods": timeline.periods,
        "period_minutes": timeline.minutes,
        "solves": {"solved": batch.solved, "reused": batch.reused, "failed": batch.failed},
    }
    if batch.reused:
        lines = [*lines, f"Reused {counted(batch.reused, 'solve')} from an earlier run."]
    return Outcome(sheets=sheets, lines=lines, warnings=warnings, figures={**figures, **common})
