"""A case, a solve and its progress in a few words, for a person."""

import math
from typing import TYPE_CHECKING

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
        "trade": case.trades,
    }
    fleet = ", ".join(counted(len(group), noun) for noun, group in sources.items() if group)
    fleet += ", the exchange" if case.market else ""
    if case.areas:
        fleet += f"; {counted(len(case.areas), 'area')}, {counted(len(case.lines), 'line')}"
    start = moment(timeline.start)
    return f"{counted(timeline.periods, 'period')} of {timeline.minutes} min from {start}; {fleet}"


def describe_solve(result: "Result") -> list[str]:
    summary = result.summary()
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
    }
    table = [f"{label:<12}{text}" for label, text in lines.items()]
    return [*result.caveats, *table, *result.remarks]


def solve_status(result: "Result") -> str:
    verb = "stopped, with the best schedule found," if result.ending == "cancelled" else "solved"
    if result.caveats:
        verb = "stopped early, without the least-cost schedule,"
    facts = [f"{verb} in {result.seconds:.0f} s", f"total cost {rupees(result.total_cost)}"]
    if result.gap is not None:
        facts.append(f"gap {result.gap:.2%}")
    if result.warnings:
        facts.append(counted(len(result.warnings), "warning"))
    return f"{', '.join(facts)}. See the Summary sheet."


def describe_search(progress: "Progress") -> str:
    parts = [f"Solving: {progress.seconds:.0f} s"]
    best, bound = progress.objective, progress.bound
    if best is not None and math.isfinite(best):
        parts.append(f"best {rupees(best)}")
        if best and bound is not None and math.isfinite(bound):
            parts.append(f"gap {max(best - bound, 0) / abs(best):.2%}")
    return ", ".join(parts)


def describe_step(text: str, done: float | None) -> str:
    if done is None:
        return text
    bar = ("#" * int(10 * done)).ljust(10, ".")
    return f"[{bar}] {done:.0%} {text}"
