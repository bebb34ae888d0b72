"""Why, where the exchange, a store or limited water decides."""

import numpy as np
import pytest

from tests.cases import case, contract, market, storage, unit
from tests.jobs.desk.solving import solved
from ucp_xl.case import EnergyBudget
from ucp_xl.jobs.desk.why import explain

KOTA = unit("Kota", 40, 100, 3000, initial_hours=99)
GRID, PEAK = contract("Grid", 100, 2000), contract("Peak", 100, 9000)
SELLING = case([50], KOTA, contract("Spot", 50, 4000), market([5000], 20, 20))
BUYING = case([90], KOTA, market([1000], 20, 20))
CYCLING = case([50, 110, 150, 50], GRID, contract("Mid", 20, 5000), PEAK, storage("Cell", 10, 10))
OUT = storage("Cell", 10, 10, available_mw=np.array([0.0, 10.0]))
DAM = contract("Dam", 50, 0, fuel="Hydro")
SAVING = case([50, 180], GRID, PEAK, DAM, budgets=(EnergyBudget(("Dam",), 0, 2, 30),))


@pytest.mark.parametrize(
    ("system", "name", "block", "text"),
    [
        (SELLING, "Kota", 1, "and a sale earns Rs 5.00/kWh, but sales are at Max sell of 20 MW"),
        (SELLING, "Spot", 1, "and a sale earns Rs 5.00/kWh, but sales are at Max sell of 20 MW"),
        (SELLING, "exchange", 1, "above the marginal price of Rs 3.00/kWh, but Max sell is 20 MW"),
        (BUYING, "Kota", 1, "a purchase only Rs 1.00/kWh, but purchases are at Max buy of 20 MW"),
        (BUYING, "Exchange", 1, "below the marginal price of Rs 3.00/kWh, but Max buy is 20 MW"),
        (case([50], KOTA, market([3500], 20, 20, sell_fee=900)), "Exchange", 1, "neither pays"),
        (CYCLING, "Cell", 1, "charges at 10 MW: it keeps the energy for 02:00"),
        (CYCLING, "Cell", 2, "is idle, and holds 10 MWh: it keeps the energy for 02:00"),
        (CYCLING, "Cell", 3, "Rs 9.00/kWh covers the Rs 2.00/kWh that its cheapest charge costs"),
        (CYCLING, "Cell", 4, "is idle and empty: no later block in the span would repay"),
        (case([50], GRID, storage("Cell", 10, 10, final_mwh=10)), "Cell", 1, "Final of 10 MWh"),
        (case([50, 50], GRID, OUT), "Cell", 1, "is idle: it is unavailable until 01:00"),
        (SAVING, "Dam", 1, "water is being saved for 01:00, when the marginal price is Rs 9.00"),
    ],
)
def test_the_reason(system, name, block, text):
    assert text in explain(solved(system), name, block)
