"""Published answers for networks."""

import pytest

from tests.cases import exact, outside_data
from ucp_xl.cells.memory import MemoryBook
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.inputs.csv_folder import read_csv_folder
from ucp_xl.inputs.reader import read_book
from ucp_xl.jobs.desk.stored import named_rows

KNOWN = {"most_3bus": 127_679.49, "case5": 17_479.90, "case30": 7_472.81}
FIVE_PRICES = [16.98, 26.38, 30, 39.94, 10]


def solved(name, solver="cbc"):
    book = MemoryBook(read_csv_folder(outside_data(f"network/{name}")))
    return exact(read_book(book, areas=True).case, solver)


@pytest.mark.parametrize("solver", ["cbc", "highs"])
@pytest.mark.parametrize(("name", "objective"), KNOWN.items())
def test_the_objective(name, objective, solver):
    assert solved(name, solver).objective == pytest.approx(objective, abs=0.01)


def test_the_prices_of_the_five_buses():
    prices = solved("case5").area_prices[:, 0]
    assert prices == pytest.approx(FIVE_PRICES, abs=0.005)


@pytest.mark.parametrize(("name", "objective"), KNOWN.items())
def test_the_command_line_gives_them_too(ucp_xl, tmp_path, name, objective):
    book = tmp_path / "book.xlsx"
    assert ucp_xl("import", outside_data(f"network/{name}"), "--out", book).status == 0
    ran = ucp_xl("solve", book, "--gap", 0, "--json")
    assert ran.json["objective"] == pytest.approx(objective, abs=0.01)
    if name == "case5":
        _, (_, *per_kwh) = named_rows(FileBook(book), "Result_AreaPrices")
        assert [1000 * price for price in per_kwh] == pytest.approx(FIVE_PRICES, abs=0.005)
