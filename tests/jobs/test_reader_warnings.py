"""Every job that reads the case passes on what the reader doubted."""

import openpyxl
import pytest

from tests.jobs.desk.books import COAL, GAS, UNIT, Desk
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.jobs import JOBS
from ucp_xl.jobs.job import Request


@pytest.fixture(scope="module")
def desk(tmp_path_factory):
    units = [["Inertia", *UNIT], [4, *COAL], [3, *GAS]]
    desk = Desk(tmp_path_factory.mktemp("desk"), Generators=units)
    desk.solve()
    return desk


@pytest.mark.parametrize(
    ("job", "arguments"),
    [
        ("solve", {}),
        ("add-names", {}),
        ("send", {}),
        ("why", {"block": "01:00"}),
        ("revise", {"block": "02:00"}),
        ("next-day", {}),
        ("compare", {}),
        ("clear", {}),
    ],
)
def test_unread_figures_draw_one_warning(desk, job, arguments):
    outcome = JOBS[job].run(Request(book=FileBook(desk.path), arguments=arguments))
    assert sum("'Inertia'" in warning for warning in outcome.warnings) == 1


def test_the_summary_says_what_was_read_from_where(desk):
    said = [
        cell
        for row in openpyxl.load_workbook(desk.path)["Summary"].values
        for cell in row
        if isinstance(cell, str)
    ]
    assert any("Generators from Generators!A1:G3; Contracts from Contracts!" in s for s in said)
