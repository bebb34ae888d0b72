"""A macro workbook keeps the VBA of the release that built it, and must work with this Python."""

import shutil
from datetime import time
from pathlib import Path

import pytest

from tests.small_example import TOTAL_COST
from ucp_xl.cells.edits import SetCells
from ucp_xl.hosts.live.book import LiveBook
from ucp_xl.hosts.live.link import connect
from ucp_xl.hosts.live.write import write

BUILT_BY_0_1 = Path(__file__).with_name("fixtures") / "buttons-0.1.xlsm"


@pytest.fixture
def excel(open_in_excel, tmp_path):
    return open_in_excel(Path(shutil.copy(BUILT_BY_0_1, tmp_path / "old.xlsm")))


def test_its_buttons_solve_and_draw_with_no_warning(excel):
    assert (excel.press("UcpSolve"), excel.wire.boxes) == (0, [])
    header, *rows = excel.link().book.names("Result_Costs").refers_to_range.value
    assert sum(row[header.index("Total cost (Rs)")] for row in rows) == pytest.approx(TOTAL_COST)
    assert excel.charts("Summary")
    assert excel.press("UcpJobNextDay") == 0, excel.wire.boxes


def test_number_formats_do_without_the_macros_that_it_lacks(excel):
    link = connect("old.xlsm", "old.xlsm", 1)
    assert link.vba_version == 1
    write(LiveBook(link), edits=[SetCells("About", 0, 4, [[0.25, 0.5]], {0: "hh:mm", 1: "0%"})])
    assert LiveBook(link).rows("About")[0][4] == time(6)
    assert LiveBook(link).shown_as_percent("About", 5, 0, 0) == [True]
