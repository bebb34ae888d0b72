import pytest

from tests.windows_xlwings import UDF_MODULE, ComRange, windows_xlwings


@pytest.fixture(scope="module")
def xlwings_udfs():
    with windows_xlwings() as module:
        yield module


@pytest.fixture
def formula(xlwings_udfs):
    """Calls a function as Excel does. A list of rows is a reference, and a tuple a constant."""

    def as_com(arg):
        if isinstance(arg, list):
            return ComRange(arg)
        return float(arg) if type(arg) is int and arg > -2e9 else arg

    def evaluate(name, *args):
        rows = xlwings_udfs.call_udf(UDF_MODULE, f"UCP_{name}", [as_com(arg) for arg in args])
        rows = [list(row) for row in rows]
        return rows[0][0] if (len(rows), len(rows[0])) == (1, 1) else rows

    return evaluate
