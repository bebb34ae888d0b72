from functools import partial

import pytest

import ucp_xl.solve


@pytest.fixture(autouse=True)
def in_this_process(monkeypatch):
    """Starting a solver process takes far longer than a tiny solve."""
    solve = partial(ucp_xl.solve.solve_case, isolate=False, cores=1)
    monkeypatch.setattr(ucp_xl.solve, "solve_case", solve)
