"""The line under a sheet's title that says which solve it shows."""

from ucp_xl.case import Case
from ucp_xl.results.wording import counted, span


def caption(case: Case) -> str:
    timeline = case.timeline
    parts = [
        case.title,
        span(timeline, 0, timeline.periods),
        f"{counted(timeline.periods, 'period')} of {timeline.minutes} min",
        counted(len(case.areas), "area") if case.areas else "",
        f"scenario {case.scenario}" if case.must_take else "",
    ]
    return "  |  ".join(filter(None, parts))
