"""Each rule: a schedule at its very limit passes, and one just past it breaks that rule alone."""

import math
import subprocess
import sys

import numpy as np
import pytest

from tests.cases import case, contract, line, market, must_take, network, storage, unit
from tests.results.schedules import result, schedule
from ucp_xl.case import EnergyBudget, Order
from ucp_xl.case.shares import SharedStation
from ucp_xl.case.sources import MaxStarts
from ucp_xl.results.audit import RULES, audit
from ucp_xl.results.result import AuditError

FLAT = [100] * 4
ON = {"initial_hours": math.inf}


def a(minutes=60, orders=(), **fields):
    return case(FLAT, unit("A", 50, 100, **fields), minutes=minutes, orders=orders)


def c(entitlement=100, minutes=60, **fields):
    return case(FLAT, contract("A", entitlement, 1, **fields), minutes=minutes)


def s(**fields):
    return case(FLAT, storage("A", 20, 30, **fields))


# rule, case, what A may do, what it may not, and the period at fault
BY_OUTPUT = [
    ("minimum output", a(), [50, 50, 0, 0], [50, 49.9, 0, 0], 1),
    ("maximum output", a(), [50, 100, 0, 0], [50, 100.1, 100, 100], 1),
    ("maximum output", a(available_mw=[100, 70, 70, 70]), [99, 70, 0, 0], [99, 71, 0, 0], 1),
    ("outage", a(available_mw=[100, 49, 100, 100]), [50, 0, 50, 50], [50, 49, 50, 50], 1),
    ("ramp up", a(ramp_up=20), [50, 70, 90, 0], [50, 70, 91, 0], 2),
    ("ramp up", a(15, ramp_up=20), [50, 55, 60, 65], [50, 55, 61, 65], 2),
    ("ramp up", a(ramp_up=20, initial_output=60, **ON), [80] * 4, [81] * 4, 0),
    ("ramp down", a(ramp_down=20), [100, 80, 60, 0], [100, 79, 60, 0], 1),
    ("ramp down", a(ramp_down=20, initial_output=100, **ON), [80] * 4, [79] * 4, 0),
    (
        "ramp down",
        a(ramp_down=5, available_mw=[100, 80, 80, 80]),
        [100, 60, 55, 55],
        [100, 80, 55, 55],
        2,
    ),
    ("max starts", a(max_starts=(MaxStarts(0, 3, 1),)), [50, 0, 0, 50], [50, 0, 50, 50], 2),
    ("light-up", a(too_soon=np.arange(4) == 2), [50, 50, 0, 50], [50, 0, 50, 50], 2),
    ("minimum on", c(min_mw=50, min_on=2), [0, 50, 50, 0], [0, 50, 0, 0], 2),
    ("minimum on", c(min_mw=50, min_on=3, initial_hours=1), [50, 50, 0, 0], [50, 0, 0, 0], 1),
    ("minimum off", c(min_mw=50, min_off=2), [50, 0, 0, 50], [50, 0, 50, 50], 2),
    ("start limit", a(start_limit=60), [0, 60, 100, 100], [0, 61, 100, 100], 1),
    ("stop limit", a(stop_limit=60), [100, 60, 0, 100], [100, 61, 0, 100], 2),
    ("stop limit", a(stop_limit=60, initial_output=70, **ON), [60, 0, 0, 0], [0] * 4, 0),
    ("minimum up", a(min_up=2), [50, 50, 0, 50], [50, 0, 50, 50], 1),
    ("minimum up", a(min_up=1.5), [50, 50, 0, 0], [50, 0, 0, 0], 1),
    ("minimum up", a(min_up=5, initial_hours=2), [50, 50, 50, 0], [50, 50, 0, 0], 2),
    ("minimum up", a(15, min_up=0.6), [50, 50, 50, 0], [50, 50, 0, 0], 2),
    ("minimum down", a(min_down=2), [50, 0, 0, 50], [50, 0, 50, 50], 2),
    ("minimum down", a(min_down=3, initial_hours=-1), [0, 0, 50, 50], [0, 50, 50, 50], 1),
    (
        "minimum down",
        a(min_down=2, min_up=9, available_mw=[100, 0, 100, 100]),
        [50, 0, 0, 50],
        [50, 0, 50, 50],
        2,
    ),
    ("must run", a(must_run=True), [50] * 4, [50, 50, 0, 50], 2),
    (
        "must run",
        a(must_run=True, min_down=2, available_mw=[100, 0, 100, 100]),
        [50, 0, 0, 50],
        [50, 0, 0, 0],
        3,
    ),
    ("order", a(orders=(Order("A", 1, 3, True),)), [0, 50, 50, 0], [0, 50, 0, 0], 2),
    ("order", a(orders=(Order("A", 1, 3, False),)), [50, 0, 0, 50], [50, 0, 50, 50], 2),
    ("order", a(orders=(Order("A", 1, 2, True, 70),)), [50, 70, 50, 0], [50, 71, 50, 0], 1),
    ("order", a(orders=(Order("A", 1, 2, True, 70),)), [50, 70, 50, 0], [50, 69, 50, 0], 1),
    ("entitlement", c([100, 40, 100, 100]), [100, 40, 0, 0], [100, 41, 0, 0], 1),
    ("entitlement", c(), [0] * 4, [0, 0, -1, 0], 2),
    ("minimum drawal", c(min_mw=30), [0, 30, 0, 0], [0, 29, 0, 0], 1),
    ("minimum drawal", c(min_mw=30, min_share=0.4), [40, 0, 0, 0], [39, 0, 0, 0], 0),
    ("minimum drawal", c([100, 20, 0, 0], min_mw=30), [30, 20, 0, 0], [30, 19, 0, 0], 1),
    ("contract ramp", c(ramp=10), [90, 100, 90, 80], [89, 100, 90, 80], 1),
    ("contract ramp", c(minutes=15, ramp=40), [90, 100, 90, 80], [90, 100, 90, 79], 3),
    ("contract ramp", c(ramp=10, initial_mw=50), [40] * 4, [39] * 4, 0),
    ("contract ramp", c(ramp=10, min_mw=30), [0, 30, 40, 40], [0, 31, 40, 40], 1),
    ("contract ramp", c(ramp=10, min_mw=30), [40, 30, 0, 0], [40, 31, 0, 0], 2),
    ("contract ramp", c([100, 60, 60, 60], ramp=10), [100, 50, 50, 50], [100, 49, 49, 49], 1),
    (
        "contract ramp",
        c([40, 100, 100, 100], ramp=10, min_share=0.5),
        [20, 60, 60, 60],
        [20, 61, 61, 61],
        1,
    ),
    ("curtailment", case(FLAT, must_take("A", 30)), [30, 0, 0, 0], [31, 0, 0, 0], 0),
    ("curtailment", case(FLAT, must_take("A", 30)), [0] * 4, [0, -1, 0, 0], 1),
    (
        "energy limit",
        case(FLAT, contract("A", 99, 1), minutes=30, budgets=(EnergyBudget(("A",), 1, 3, 50),)),
        [99, 40, 60, 99],
        [99, 40, 61, 99],
        1,
    ),
    ("storage power", s(), [-20, 10, 10, 0], [-21, 10, 11, 0], 0),
    ("storage power", s(), [-10, -15, 20, 5], [-10, -15, 21, 4], 2),
    ("storage level", s(), [-20, -10, 20, 10], [-20, -11, 20, 11], 1),
    ("storage level", s(efficiency=0.5), [-20, 10, 0, 0], [-20, 11, -2, 0], 1),
    ("final level", s(initial_mwh=10, final_mwh=20), [-10, 0, 0, 0], [-11, 0, 0, 0], 3),
    ("final level", s(initial_mwh=10, final_mwh=20), [-10, 0, 0, 0], [-9, 0, 0, 0], 3),
]
TRADER = case(FLAT, market(1, buy=30, sell=10))
IMPORTER = case(FLAT, contract("A", 100, 1, ists_loss=0.2), market(1, 50, 50), import_limit_mw=60)


def tied(*lines, **fields):
    """North has two units and no demand. South has 100 MW of demand and nothing else."""
    units = (unit(name, 0, 100, area="North") for name in ("Shared", "Own"))
    return network({"North": 0, "South": 100}, *units, *lines, **fields)


def sent(*flows, shared=0, own=0, **fields):
    short = [[sum(flows) - shared - own], [100 - sum(flows)]]
    mw, flows = {"Shared": shared, "Own": own}, [[float(flow)] for flow in flows]
    return {"mw": mw, "flows": flows, "area_shortage": short, "area_surplus": [[0], [0]], **fields}


TIE = line("North", "South", 60)
PARALLEL = tied(*(line("North", "South", name=str(x), reactance=x) for x in (1, 2)))
HALF = SharedStation(name="Shared", units=("Shared",), area="North", shares=(("South", 0.5),))
ALONE, DRAWN = tied(TIE, alone=(HALF,)), sent(50, shared=50, drawals=[[50]])
# rule, case, and the fields of a schedule that is allowed and of one that is not
BY_FIELD = [
    ("exchange", TRADER, {"traded": 30}, {"traded": 31}),
    ("exchange", TRADER, {"traded": -10}, {"traded": -11}),
    ("exchange", a(), {}, {"traded": 1}),
    ("import limit", IMPORTER, {"mw": {"A": 50}, "traded": 20}, {"mw": {"A": 50}, "traded": 21}),
    ("import limit", IMPORTER, {"mw": {"A": 100}, "traded": -20}, {"mw": {"A": 100}}),
    ("flow limit", tied(TIE), sent(60, own=60), sent(61, own=61)),
    ("flow law", PARALLEL, sent(40, 20, own=60), sent(41, 19, own=60)),
    ("area shortage", tied(TIE), sent(60, own=60), sent(60, own=59)),
    ("share", ALONE, DRAWN, sent(51, shared=51, drawals=[[51]])),
    ("share", ALONE, DRAWN, sent(50, shared=49, own=1, drawals=[[50]])),
    ("no trade", ALONE, DRAWN, sent(51, shared=50, own=1, drawals=[[50]])),
    ("off output", a(), {}, {"mw": {"A": 50}, "on": [[False] * 4]}),
    ("balance", a(), {"shortage": [100.0] * 4}, {"shortage": [100, 100, 99.99, 100]}),
    ("slack", a(), {}, {"shortage": [99.0] * 4, "surplus": [-1.0] * 4}),
    ("shape", a(), {}, {"output": [[0.0] * 3]}),
    ("shape", s(), {}, {"discharged": np.zeros((2, 4))}),
    ("finite", a(), {}, {"output": [[0, math.nan, 0, 0]]}),
    ("finite", a(), {}, {"on": [[0, 0.5, 0, 0]]}),
]


@pytest.mark.parametrize(("rule", "problem", "allowed", "broken", "period"), BY_OUTPUT)
def test_a_source_that_goes_just_too_far(rule, problem, allowed, broken, period):
    assert audit(problem, schedule(problem, {"A": allowed})) == []
    found = audit(problem, schedule(problem, {"A": broken}))
    assert [(v.rule, v.source, v.period) for v in found] == [(rule, "A", period)]


@pytest.mark.parametrize(("rule", "problem", "allowed", "broken"), BY_FIELD)
def test_a_schedule_that_goes_just_too_far(rule, problem, allowed, broken):
    assert audit(problem, schedule(problem, **allowed)) == []
    assert {v.rule for v in audit(problem, schedule(problem, **broken))} == {rule}


def test_every_rule_is_broken_above():
    assert {row[0] for row in BY_OUTPUT + BY_FIELD} == set(RULES)


@pytest.mark.parametrize(
    ("problem", "output"),
    [
        (a(ramp_up=5, ramp_down=5, start_limit=50, stop_limit=50), [0, 50, 50, 0]),
        (a(min_up=9, stop_limit=50, available_mw=[100, 100, 0, 0]), [100, 100, 0, 0]),
        (a(min_up=4), [0, 0, 0, 100]),
        (a(ramp_up=1, stop_limit=50, **ON), [100] * 4),
        (a(stop_limit=50, **ON), [0] * 4),
        (a(initial_hours=None, min_up=9, start_limit=50), [100, 0, 0, 0]),
        (a(initial_hours=None, min_down=9), [0, 50, 50, 50]),
        (s(initial_mwh=10, final_mwh=None), [-20, 5, 0, 0]),
        (s(initial_mwh=None, final_mwh=None), [20, 10, 0, -5]),
    ],
    ids=[
        "a slow unit starts and stops at Min",
        "a trip from full load inside Min up",
        "Min up ends with the span",
        "a blank initial output frees the first ramp",
        "a blank initial output frees the first stop",
        "a blank initial state has long been on",
        "or long been off",
        "a free final level",
        "a free initial level",
    ],
)
def test_what_looks_wrong_but_is_allowed(problem, output):
    assert audit(problem, schedule(problem, {"A": output})) == []


def test_a_limit_on_a_group_counts_contracts_at_the_station():
    budgets = (EnergyBudget(("A", "B"), 0, 1, 100),)
    problem = case([200], unit("A", 0, 99), contract("B", 99, 1, ists_loss=0.5), budgets=budgets)
    assert audit(problem, schedule(problem, {"A": 60, "B": 40})) == []
    (found,) = audit(problem, schedule(problem, {"A": 60, "B": 41}))
    assert str(found) == "From 1 Jul 2015 00:00, A + B gives 101 MWh; its energy limit is 100 MWh."


def test_a_broken_schedule_is_never_reported():
    problem = case([90, 90], unit("Kota {1}", 50, 100, ramp_up=20))
    with pytest.raises(AuditError) as raised:
        result(problem, {"Kota {1}": [50, 90]})
    told = "At 1 Jul 2015 01:00, Kota {1} rises by 40 MW; its ramp up allows 20 MW."
    assert told in str(raised.value)


def test_the_results_never_load_the_model():
    code = "import sys, ucp_xl.report.book; sys.exit('ucp_xl.model' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
