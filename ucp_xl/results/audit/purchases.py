"""The rules of contracts, must-take energy and the exchange."""

from collections.abc import Iterator

import numpy as np

from ucp_xl.case import Case, Schedule
from ucp_xl.results.audit.violations import Finder, Violation
from ucp_xl.results.purchases import drawal_limits, has_terms, imported_mw
from ucp_xl.results.states import (
    TOLERANCE_HOURS,
    TOLERANCE_MW,
    column,
    entitlement_mw,
    hours_in_state,
    offered_mw,
)


def purchase_violations(case: Case, schedule: Schedule) -> Iterator[Violation]:
    for rule, sources, verb, mw, most in (
        ("entitlement", case.contracts, "drawn at", schedule.drawn, entitlement_mw(case)),
        ("curtailment", case.must_take, "curtailed by", schedule.curtailed, offered_mw(case)),
    ):
        outside = (mw < -TOLERANCE_MW) | (mw > most + TOLERANCE_MW)
        text = f"is {verb} {{}} MW, outside 0 to {{}} MW"
        yield from Finder(case, sources)(rule, outside, text, mw, most)
    if has_terms(case):
        yield from _contract_terms(case, schedule)
    if any(contract.min_on or contract.min_off for contract in case.contracts):
        yield from _minimum_times(case, schedule)
    yield from _boundary(case, schedule)


def _contract_terms(case: Case, schedule: Schedule) -> Iterator[Violation]:
    find, mw, limits = Finder(case, case.contracts), schedule.drawn, drawal_limits(case, schedule)
    drawn = mw > TOLERANCE_MW
    too_little = drawn & (mw < limits.minimum - TOLERANCE_MW)
    text = "is drawn at {} MW, below its minimum of {} MW"
    yield from find("minimum drawal", too_little, text, mw, limits.minimum)
    text = "rises to {} MW; its ramp allows {} MW"
    yield from find("contract ramp", mw > limits.rise_to + TOLERANCE_MW, text, mw, limits.rise_to)
    too_fast = (mw < limits.fall_to - TOLERANCE_MW) & (drawn | ~limits.may_stop)
    text = "falls to {} MW; its ramp allows {} MW"
    yield from find("contract ramp", too_fast, text, mw, limits.fall_to)


def _minimum_times(case: Case, schedule: Schedule) -> Iterator[Violation]:
    contracts, on = case.contracts, schedule.drawn > TOLERANCE_MW
    initial = column(np.nan if c.hours_before is None else c.hours_before for c in contracts)
    was_on = np.hstack([np.where(np.isnan(initial), on[:, :1], initial > 0), on[:, :-1]])
    before = np.where(np.isnan(initial), np.inf, abs(initial))
    find, hours = Finder(case, contracts), hours_in_state(was_on, before, case.timeline.hours)
    min_on, min_off = column(c.min_on for c in contracts), column(c.min_off for c in contracts)
    early = was_on & ~on & (entitlement_mw(case) > 0) & (hours < min_on - TOLERANCE_HOURS)
    text = "is surrendered after {} h; its Min on is {} h"
    yield from find("minimum on", early, text, hours, min_on)
    early = ~was_on & on & (hours < min_off - TOLERANCE_HOURS)
    text = "is drawn again after {} h; its Min off is {} h"
    yield from find("minimum off", early, text, hours, min_off)


def _boundary(case: Case, schedule: Schedule) -> Iterator[Violation]:
    find, market, closed = Finder(case), case.market, np.zeros(case.timeline.periods)
    for verb, mw, most in (
        ("buys", schedule.traded, market.max_buy_mw if market else closed),
        ("sells", -schedule.traded, market.max_sell_mw if market else closed),
    ):
        text = f"{verb} {{}} MW; its limit is {{}} MW"
        yield from find("exchange", mw > most + TOLERANCE_MW, text, mw, most)
    if (limit := case.import_limit_mw) is not None:
        mw = imported_mw(case, schedule)
        text = "imports {} MW; its limit is {} MW"
        yield from find("import limit", mw > limit + TOLERANCE_MW, text, mw, limit)
