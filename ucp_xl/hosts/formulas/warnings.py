"""What the user is told about formulas that were not evaluated."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from itertools import islice

from ucp_xl.cells.addresses import cell_name, quoted
from ucp_xl.hosts.file.structure import Place

_MOST_NAMED = 20


def failure_warnings(
    failures: Mapping[Place, str], outcome: str = "It keeps any saved value."
) -> list[str]:
    by_reason = defaultdict(list)
    for place, reason in failures.items():
        by_reason[reason].append(place)
    warnings = []
    for reason, places in by_reason.items():
        subject = "The formula" if len(places) == 1 else "Each formula"
        warnings.append(
            f"{subject} in {cell_list(places)} was not evaluated, because {reason}. {outcome}"
        )
    return warnings


def cell_list(places: Collection[Place]) -> str:
    cells = []
    for place in islice(places, _MOST_NAMED):
        title = place.tab.title if place.tab.title.isidentifier() else quoted(place.tab.title)
        cells.append(f"{title}!{cell_name(place.row, place.column)}")
    more = len(places) - len(cells)
    return ", ".join(cells) + (f" and {more:,} more" if more else "")
