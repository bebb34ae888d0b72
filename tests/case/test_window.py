"""Cutting a case needs no list of its fields."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np

from tests.cases import case, unit
from ucp_xl.case import Case, Order, StartStep
from ucp_xl.case.window import loosened, opening, part


@dataclass(frozen=True)
class Booking:
    first: int
    stop: int


@dataclass(frozen=True)
class Line:
    max_mw: np.ndarray
    bookings: tuple


@dataclass(frozen=True, eq=False, kw_only=True)
class WiderCase(Case):
    frequency: np.ndarray
    links: tuple


def wider_case():
    plain = case([10] * 6, unit("A", 0, 20, start=5), orders=(Order("A", 3, 6, True),))
    line = Line(np.arange(6.0), (Booking(0, 2), Booking(1, 3), Booking(3, 6), Booking(4, 5)))
    return WiderCase(**vars(plain), frequency=np.arange(50.0, 56), links=(line,))


def test_fields_that_the_cutting_has_never_heard_of_are_cut():
    for window in (part(wider_case(), 2, 4), loosened(wider_case(), 2, 4)):
        assert window.frequency.tolist() == [52, 53]
        assert window.links[0].max_mw.tolist() == [2, 3]
        assert window.links[0].bookings == (Booking(0, 1), Booking(1, 2))
    assert opening(wider_case(), 1).links[0].bookings == (Booking(0, 1),)


def test_the_timeline_and_orders_move_and_the_rest_stays():
    window = part(wider_case(), 2, 4)
    assert window.timeline.times() == [datetime(2015, 7, 1, 2), datetime(2015, 7, 1, 3)]
    assert window.orders == (Order("A", 1, 2, True),)
    assert window.units[0].curve_mw == (0, 20)
    assert window.units[0].start_steps == (StartStep(0, 5),)
