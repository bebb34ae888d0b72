"""Numbers, times and lists as they read in a sentence."""

from collections.abc import Sequence
from datetime import datetime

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


def span(timeline: Timeline, first: int, stop: int) -> str:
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
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))
