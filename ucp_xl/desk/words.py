"""Money, rates and times as the desk says them."""

from ucp_xl.case import Timeline
from ucp_xl.results.wording import number

KWH_PER_MWH = 1000


def rupees(amount: float) -> str:
    for size, name in ((1e7, "crore"), (1e5, "lakh")):
        if abs(amount) >= size:
            return f"Rs {number(amount / size, 2)} {name}"
    return f"Rs {number(round(amount), 0)}"


def rate(per_mwh: float) -> str:
    return f"Rs {round(per_mwh / KWH_PER_MWH, 2) + 0.0:.2f}/kWh"


def megawatts(mw: float) -> str:
    return f"{number(round(mw, 2))} MW"


def clock(timeline: Timeline, period: int, seen_from: int) -> str:
    """The start of a period, with its date if that is not the date of period `seen_from`."""
    if period >= timeline.periods:
        return "the end of the span"
    time = timeline.time(period)
    same_day = time.date() == timeline.time(seen_from).date()
    return f"{time:%H:%M}" if same_day else f"{time:%H:%M} on {time.day} {time:%b}"
