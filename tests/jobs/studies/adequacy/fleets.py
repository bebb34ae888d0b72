"""Small books for the two jobs, and the risk worked out by listing every state."""

import itertools
import math

from tests.inputs.books import UNIT_HEADERS, demand, named
from ucp_xl.jobs import JOBS
from ucp_xl.jobs.job import Request


def units(*rows, more=()):
    """Each row is a name, MW and forced outage, and then the `more` columns."""
    header = [*UNIT_HEADERS, "Forced outage (%)", "Repair (h)", *more]
    return [header, *([name, 0, mw, 3, out, 10, *rest] for name, mw, out, *rest in rows)]


def run(job, generators, load, arguments=None, **tables):
    """`load` is the Demand table, or its hourly MW."""
    load = load if isinstance(load[0], list) else demand(load)
    book = named({"Generators": generators, "Demand": load} | tables)
    return JOBS[job].run(Request(book=book, arguments=arguments or {}))


def adequacy(*given, **tables):
    return run("adequacy", *given, **tables).figures


def enumerated(sizes, outs, load):
    """The chance of being short, and the expected MW short. `outs` are percentages."""
    chance = short = 0.0
    for running in itertools.product((0, 1), repeat=len(sizes)):
        odds = math.prod(100 - q if on else q for on, q in zip(running, outs, strict=True))
        lack = load - sum(itertools.compress(sizes, running))
        if lack > 1e-9:
            chance += odds / 100 ** len(sizes)
            short += odds / 100 ** len(sizes) * lack
    return chance, short
