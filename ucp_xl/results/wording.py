"""Numbers, money, times and lists as they read in a sentence."""

from collections.abc import Sequence
from datetime import datetime
from typing import TYPE_CHECKING

from ucp_xl.cells import words
from ucp_xl.cells.units import CRORE, KWH_PER_MWH, LAKH

if TYPE_CHECKING:
    from ucp_xl.case import Timeline


def number(value: float, decimals: int = 1) -> str:
    """Grouped the Indian way, as 1,23,456.7; a small value keeps two significant digits."""
    if 0 < abs(value) < 1:
        return f"{float(f'{value:.{max(decimals, 2)}g}'):.6f}".rstrip("0").rstrip(".")
    # A half goes up, as it does in the cell beside the sentence.
    whole, _, fraction = f"{abs(value) * (1 + 1e-15):.{decimals}f}".partition(".")
    if whole.isdigit():
        head, groups = whole[:-3], [whole[-3:]]
        while head:
            head, groups = head[:-2], [head[-2:], *groups]
        whole = ",".join(groups)
    return ("-" if value < 0 else "") + f"{whole}.{fraction}".rstrip("0").rstrip(".")


def counted(count: int, noun: str) -> str:
    return f"{number(count)} {noun}{'' if count == 1 else 's'}"


def day(time: datetime) -> str:
    return f"{time.day} {time:%b %Y}"


def moment(time: datetime) -> str:
    return f"{day(time)} {time:%H:%M}"


def span(timeline: "Timeline", first: int, stop: int) -> str:
    """From the start of period `first` to the start of `stop`; midnight ends a day as 24:00."""
    begin, end = timeline.time(first), timeline.time(stop)
    clock = f"{end:%H:%M}"
    if clock == "00:00":
        end, clock = timeline.time(stop - 1), "24:00"
    return f"{moment(begin)} to {clock if end.date() == begin.date() else f'{day(end)} {clock}'}"


def listed(names: Sequence[str], most: int = 4) -> str:
    shown = list(names)
    if len(shown) > most:
        shown[most - 1 :] = [f"{len(names) - most + 1} others"]
    return words.listed(shown, most=most)


def rupees(amount: float) -> str:
    for size, name in ((CRORE, "crore"), (LAKH, "lakh")):
        if abs(amount) >= size:
            return f"Rs {number(amount / size, 2)} {name}"
    return f"Rs {number(round(amount), 0)}"


def rate(per_mwh: float) -> str:
    return f"Rs {round(per_mwh / KWH_PER_MWH, 2) + 0.0:.2f}/kWh"


def megawatts(mw: float) -> str:
    return f"{number(round(mw, 2))} MW"


def clock(timeline: "Timeline", period: int, seen_from: int) -> str:
    """The start of a period, with its date if that is not the date of period `seen_from`."""
    if period >= timeline.periods:
        return "the end of the span"
    time = timeline.time(period)
    same_day = time.date() == timeline.time(seen_from).date()
    return f"{time:%H:%M}" if same_day else f"{time:%H:%M} on {time.day} {time:%b}"
