"""Parts of a case's network that are taken together."""

from ucp_xl.case.network import Area, Corridor, Line
from ucp_xl.case.system import Case


def reserve_holders(case: Case) -> tuple[Area, ...]:
    """Each area, or all of them as one."""
    return case.area_index.all if case.reserve_by_area else (case.whole,)


def flow_limits(case: Case) -> tuple[Line | Corridor, ...]:
    return (*case.lines, *case.corridors)
