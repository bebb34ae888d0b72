"""Published answers for networks."""

import pytest

from tests.cases import exact, outside_data
from ucp_xl.cells.memory import MemoryBook
from ucp_xl.inputs.csv_folder import read_csv_folder
from ucp_xl.inputs.reader import read_book


def solved(name, solver="cbc"):
    book = MemoryBook(read_csv_folder(outside_data(f"network/{name}")))
    return exact(read_book(book, areas=True).case, solver)


@pytest.mark.parametrize("solver", ["cbc", "highs"])
@pytest.mark.parametrize(
    ("name", "objective"), [("most_3bus", 127_679.49), ("case5", 17_479.90), ("case30", 7_472.81)]
)
def test_the_objective(name, objective, solver):
    assert solved(name, solver).objective == pytest.approx(objective, abs=0.01)


def test_the_prices_of_the_five_buses():
    prices = solved("case5").area_prices[:, 0]
    assert prices == pytest.approx([16.98, 26.38, 30, 39.94, 10], abs=0.005)
