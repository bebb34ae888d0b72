"""Real downloads, against the totals that they or their publishers give."""

from datetime import datetime

import pytest
from pytest import approx

from tests.cases import outside_data
from tests.jobs.downloads.reports import Imported, contracts
from ucp_xl.cells.errors import InputError


def test_entitlements():
    path = outside_data("field/wbes-entitlement.csv")
    names = ["KSTPS I & II", "KSTPS 7", "Mouda", "Mouda 2", "NSPCL", "Sipat Stage-1", "Sipat II"]
    names += ["Solapur", "TAPS II", "VSTPS 3", "VSTPS-IV", "VSTPS V"]
    imported = Imported(path, "availability", contracts(*names), date="1-7-18", column="Total Ent")
    energy = {name: sum(column.values()) / 4 for name, column in imported.columns.items()}
    assert list(energy) == names
    assert (energy["KSTPS I & II"], energy["Mouda"]) == approx((3495, 1274.456), abs=1e-3)
    assert sum(energy.values()) == approx(22_094.464, abs=1e-3)
    assert imported.outcome.figures["unmatched"] == []


def test_declared_capacity():
    path = outside_data("field/wbes-declared-capacity.csv")
    imported = Imported(path, "availability", contracts("VSTPS V"), date="1-7-18")
    assert list(imported.values.values()) == [471.25] * 96


@pytest.mark.parametrize(
    ("name", "column", "first", "count", "mean"),
    [
        ("iex-snapshot-2025", None, datetime(2025, 8, 7), 96, 4.71410),
        ("iex-area-price-2020", "MCP", datetime(2020, 11, 13), 768, 2.59271),
    ],
)
def test_exchange_prices(name, column, first, count, mean):
    prices = Imported(outside_data(f"field/{name}.xlsx"), "market", column=column).values
    assert (min(prices), len(prices)) == (first, count)
    assert sum(prices.values()) / count == approx(mean, abs=1e-5)


def test_a_daily_report_with_four_demands():
    path = outside_data("field/mp-daily-report.csv")
    with pytest.raises(InputError, match="4 columns could be meant"):
        Imported(path)
    demand = Imported(path, column="catered incl").values
    assert (min(demand), len(demand), sum(demand.values())) == (datetime(2016, 8, 23), 24, 122_072)


def test_a_month_that_runs_backwards():
    imported = Imported(outside_data("field/karnataka-load-2026-07.csv"))
    assert len(imported.values) == 29 * 24
    assert imported.values[datetime(2026, 7, 31)] == 9528.795
    assert "18 Jul 2026 and 29 Jul 2026" in imported.warned
    assert imported.warned.count("given twice") == 1
