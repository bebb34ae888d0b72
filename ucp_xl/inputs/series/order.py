"""Rows that are not one more period: those off the step, repeats, and a day's closing reading."""

import numpy as np

from ucp_xl.case import Bools, Ints
from ucp_xl.cells.times import DAY


def off_step(minutes: Ints, step: int) -> Bools:
    phases = minutes % step
    return np.asarray(phases != np.bincount(phases).argmax())


def firsts(minutes: Ints) -> tuple[Ints, Ints]:
    """The first row for each time, in time order; and for every row, the first with its time."""
    _, earliest, time_of_row = np.unique(minutes, return_index=True, return_inverse=True)
    return earliest, earliest[time_of_row]


def closing_readings(minutes: Ints, step: int) -> Bools:
    """The midnights that end one day's rows and begin no other's."""
    at_midnight = minutes % DAY == 0
    begins_a_day = np.isin(minutes // DAY, minutes[~at_midnight] // DAY)
    return np.asarray(at_midnight & ~begins_a_day & np.isin(minutes - step, minutes))
