"""The columns that every sheet by block begins with."""

from ucp_xl.case import Timeline
from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Style
from ucp_xl.jobs.desk.blocks import block_numbers, grid_block
from ucp_xl.report.captions import caption
from ucp_xl.report.table import Column
from ucp_xl.results.result import Result

BLOCK = Style(number_format="0", align="center")
RATE = Style(number_format="0.00", align="right")
CHANGE = Style(number_format='+#,##0.0;-#,##0.0;"-"', align="right")


def time_and_block(timeline: Timeline) -> list[Column]:
    return [
        Column("Time", timeline.times(), styles.TIME),
        Column("Block", block_numbers(timeline), BLOCK),
    ]


def revision_named(result: Result) -> str:
    """The schedule of a plain solve is revision 0."""
    if not result.revised_from:
        return f"Revision {result.revision}"
    block = grid_block(result.case.timeline.time(result.revised_from))
    return f"Revision {result.revision}, from block {block}"


def revision_caption(result: Result) -> str:
    """For a sheet that is sent."""
    return f"{revision_named(result)}  |  {caption(result.case)}"
