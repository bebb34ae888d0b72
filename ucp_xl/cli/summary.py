"""A solve in a few lines, for a person."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ucp_xl.cli.messages import count

if TYPE_CHECKING:
    from ucp_xl.case import Case
    from ucp_xl.results.result import Result


def rupees(amount: float) -> str:
    for size, word in ((1e7, "crore"), (1e5, "lakh")):
        if abs(amount) >= size:
            return f"Rs {amount / size:,.2f} {word}"
    return f"Rs {amount:,.0f}"


def describe_case(case: "Case") -> str:
    timeline = case.timeline
    sources = {
        "unit": case.units,
        "contract": case.contracts,
        "must-take source": case.must_take,
        "store": case.storage,
    }
    fleet = ", ".join(count(len(group), noun) for noun, group in sources.items() if group)
    fleet += ", the exchange" if case.market else ""
    start = f"{timeline.start.day} {timeline.start:%b %Y %H:%M}"
    return f"{count(timeline.periods, 'period')} of {timeline.minutes} min from {start}; {fleet}"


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
