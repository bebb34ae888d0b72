"""Commitment and dispatch are separate steps."""

from dataclasses import replace

import numpy as np
from pytest import approx

from tests.cases import case, contract, unit
from ucp_xl.model.build import add_commitment
from ucp_xl.model.dispatch import add_dispatch
from ucp_xl.model.groups import single_units
from ucp_xl.model.matrix import Builder
from ucp_xl.solve.engine import Branching
from ucp_xl.solve.program import Program


def test_two_forecasts_share_one_commitment():
    # 40 MW alone would come from the contract. 150 MW needs Coal, which then runs in both.
    low = case([40], unit("Coal", 30, 100, 3000, start=500), contract("Share", 100, 1000))
    high = replace(low, demand_mw=np.array([150.0]))
    model, groups = Builder(1), single_units(low)
    commitments = [add_commitment(model, group) for group in groups]
    dispatches = [add_dispatch(model, forecast, groups, commitments) for forecast in (low, high)]
    matrix, found = model.matrix(), []
    Program("highs", matrix).branch(Branching(gap=0.0, found=found.append))
    x = min(found, key=matrix.objective)
    assert [dispatch.outputs[0].value(x)[0] for dispatch in dispatches] == approx([30, 50])
    assert matrix.objective(x) == approx(500 + (30 + 50) * 3000 + (10 + 100) * 1000)
