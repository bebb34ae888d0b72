"""One short solve for each set of tables, however many cells ask about it."""

import time
from dataclasses import replace
from functools import lru_cache

from ucp_xl.functions.tables import GivenTables, as_bad_table
from ucp_xl.jobs.solve import solve_reading
from ucp_xl.results.result import Result

CAP_SECONDS = 20.0
"""Excel is frozen meanwhile, and puts up a dialog after about a minute."""
GRACE_SECONDS = 3.0
LOOSE_GAP = 0.05
"""A plain 0.1 meant as 0.1% reaches a function exactly as 10% does. The tighter reading is safe."""


@lru_cache(maxsize=16)
def solved(tables: GivenTables) -> Result:
    reading = tables.reading()
    limit = min(reading.options.time_limit or CAP_SECONDS, CAP_SECONDS)
    # One result may take several searches, each with its own time limit.
    deadline = time.monotonic() + CAP_SECONDS + GRACE_SECONDS
    gap = reading.options.gap
    options = replace(reading.options, time_limit=limit, gap=gap / 100 if gap >= LOOSE_GAP else gap)
    with as_bad_table():
        return solve_reading(
            replace(reading, options=options), cancelled=lambda: time.monotonic() > deadline
        )


def cut_short(result: Result) -> str | None:
    if result.status == "optimal" or result.ending in ("merit", "gap"):
        return None
    when = (
        "by a solver fault" if result.ending == "crash" else f"at {result.options.time_limit:g} s"
    )
    gap = "no bound" if result.gap is None else f"a gap of {result.gap:.2%}"
    return f"Cut short {when}, with {gap}. The Solve button can search for longer."
