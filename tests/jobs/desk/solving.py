"""Tiny cases, solved exactly as a plain solve would solve them."""

from ucp_xl.case import Options
from ucp_xl.inputs.reading import Reading
from ucp_xl.jobs.solve import solve_reading

EXACT = Options(gap=0.0)


def solved(case, ahead=None, options=EXACT):
    return solve_reading(Reading(case, options, ahead=ahead))
