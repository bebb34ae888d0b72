"""A case, a solve and its progress in a few words, for a person."""

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ucp_xl.results.wording import counted, moment, rupees

if TYPE_CHECKING:
    from ucp_xl.case import Case, Progress
    from ucp_xl.results.result import Result


def describe_case(case: "Case") -> str:
    timeline = case.timeline
    sources = {
        "unit": case.units,
        "contract": case.contracts,
        "must-take source": case.must_take,
        "store": case.storage,
    }
    fleet = ", ".join(counted(len(group), noun) for noun, group in sources.items() if group)
    fleet += ", the exchange" if case.market else ""
    start = moment(timeline.start)
    return f"{counted(timeline.periods, 'period')} of {timeline.minutes} min from {start}; {fleet}"


def describe_solve(result: "Result", summary: Mapping[str, Any]) -> str:
    case, penalties = result.case, float(result.costs.penalties.sum())
    objective = "the costs that the schedule can change"
    if penalties >= 1:
        objective = f"of which {rupees(penalties)} is penalties, not money"
    gap = summary["gap_percent"]
    proof = "no bound proven" if gap is None else f"gap {gap:.2f}%"
    if gap is not None and "look_ahead" in summary:
        proof += ", for the span and its look-ahead together"
    if result.ending == "merit":
        proof = "by merit order, not least cost"
    lines = {
        **({"Title": case.title} if case.title else {}),
        "Case": describe_case(case),
        "Status": f"{summary['status']}, {proof}",
        "Objective": f"{rupees(summary['objective'])}, {objective}",
        "Total cost": f"{rupees(summary['total_cost'])}, with must-take energy and fixed charges",
        "Saved": summary["saved"],
    }
    table = [f"{label:<12}{text}" for label, text in lines.items()]
    return "\n".join([*table, *summary.get("remarks", ())])


def describe_search(progress: "Progress") -> str:
    parts = [f"Solving: {progress.seconds:.0f} s"]
    if progress.done is not None:
        parts.append(_bar(progress.done))
    best, bound = progress.objective, progress.bound
    if best is not None and math.isfinite(best):
        parts.append(f"best {rupees(best)}")
        if best and bound is not None and math.isfinite(bound):
            parts.append(f"gap {max(best - bound, 0) / abs(best):.2%}")
    return ", ".join(parts)


def describe_step(text: str, done: float | None) -> str:
    return text if done is None else f"{_bar(done)} {text}"


def _bar(done: float) -> str:
    return f"[{'#' * int(10 * done):.<10}] {done:.0%}"
