"""The button path and the Summary's notice, in a spreadsheet that is really running."""

import re
from datetime import datetime, time, timedelta

import pytest
import xlsxwriter

from tests.addin.com import reaching
from tests.addin.libreoffice import Application, running_office
from tests.addin.sheets import headless, result_cells, result_names
from ucp_xl.addin.build import build_macro_book
from ucp_xl.addin.installing import python_places
from ucp_xl.addin.session import answer
from ucp_xl.cells.sheet import Area, Block, Sheet, Style
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.hosts.file.save import save_sheets
from ucp_xl.hosts.live.book import LiveBook
from ucp_xl.hosts.live.link import connect
from ucp_xl.report.freshness import SLOT_NAME, STALE, with_freshness


@pytest.fixture(scope="module")
def load(tmp_path_factory):
    with running_office(tmp_path_factory.mktemp("office")) as load:
        yield load


def notice(document):
    return document.NamedRanges[SLOT_NAME].ReferredCells.getCellByPosition(0, 0).String


def test_solve_in_the_macro_workbook_writes_what_a_headless_run_writes(load, tmp_path):
    path = tmp_path / "buttons.xlsm"
    path.write_bytes(build_macro_book(python_places()))
    saved, document = headless(path), load(path)
    solve = f"solve,book={path.name},host={path.name},window=1"
    with reaching(Application(document, path.name)) as wire:
        assert answer(solve) == 0, wire.boxes
        document.Sheets["Costs"].Name = "My costs"
        assert answer(solve) == 0, wire.boxes
        document.Sheets["My costs"].Name = "Costs"
        live = LiveBook(connect(path.name, path.name, 1))
        ours = list(live.owned.values())
        assert live.sheet_names() == list(saved.sheet_names())
        assert live.rows("About")[0][0] == saved.rows("About")[0][0]
        assert {"Summary", "Dispatch", "Changes"} <= set(ours)
        assert result_cells(live, ours) == result_cells(saved, ours)
        assert result_names(live) == result_names(saved)
    # LibreOffice's VBA has no charts or conditional formats, and must manage every other step.
    assert set(re.findall(r"refused a step \((\w+)", "".join(wire.boxes))) <= {"chart", "shading"}
    assert document.CurrentController.ActiveSheet.Name == "Buttons"
    assert document.Sheets["Summary"].getCellRangeByName("A1").CharHeight == 16
    assert document.Sheets["Buttons"].DrawPage[0].Control.Label == "Solve"
    assert notice(document) == ""
    document.DatabaseRanges["Demand"].ReferredCells.getCellByPosition(1, 5).Value += 1
    assert notice(document) == STALE


@pytest.fixture(scope="module")
def watched(load, tmp_path_factory):
    """A workbook with every kind of cell, and a year of hours, as a solve leaves it."""
    path = tmp_path_factory.mktemp("watched") / "book.xlsx"
    with xlsxwriter.Workbook(path, {"default_date_format": "dd-mm-yyyy hh:mm"}) as workbook:
        units = workbook.add_worksheet("Ram's units")
        units.write_row("B3", ["Name", "Cost c", "Cold start", "Must run", "From", "Spare"])
        units.write_row("B4", ["Kota 1A", 0.00048, 3_000_000, True, datetime(2015, 7, 1), 0])
        units.write_row("B5", ["कोटा 2", 0.00031, 2_500_000, False, None, None])
        units.write_row("B6", ["two\nlines", -1, 1, None, None, "NA"])
        units.write_datetime("F6", time(6, 15), workbook.add_format({"num_format": "hh:mm"}))
        year = workbook.add_worksheet("Year")
        year.write_row(0, 0, ["Time", "Demand", "Solar", "Wind"])
        for hour in range(8784):
            moment = datetime(2015, 4, 1) + timedelta(hours=hour)
            year.write_row(hour + 1, 0, [moment, 8000 + hour % 977 / 7, hour % 24 * 9.5, hour % 5])
        workbook.define_name("Generators", "='Ram''s units'!$B$3:$G$6")
        workbook.define_name("Demand", "=Year!$A:$D")
    book = FileBook(path)
    title = Block(top=0, left=0, rows=[["Summary"]], styles=[Style()])
    summary = Sheet(key="summary", title="S", blocks=[title], names={SLOT_NAME: Area(1, 0, 1, 0)})
    save_sheets(book, with_freshness([summary], book, book.regions()))
    document = load(path)
    document.calculateAll()
    return document


def test_the_notice_is_blank_until_an_input_changes(watched):
    assert notice(watched) == ""
    units = watched.Sheets[0]
    units.Rows.insertByIndex(0, 2)
    units.getCellRangeByName("J9").String = "a note beside the table"
    assert notice(watched) == ""
    units.Rows.removeByIndex(0, 2)


@pytest.mark.parametrize(
    "sheet, cell, typed",
    [
        (0, "C4", "0.00049"),
        (0, "D4", "3000001"),
        (0, "B4", "Kota 2A"),
        (0, "B5", "कोटा 3"),
        (0, "C3", "Cost b"),
        (0, "E4", "=FALSE()"),
        (0, "F4", "42187"),
        (0, "F6", "0.25"),
        (0, "G4", ""),
        (0, "G5", "0"),
        (0, "C5", "=NA()"),
        (0, "B7", "A new unit"),
        (1, "B2", "8000.1"),
        (1, "D8785", "2.99"),
        (1, "C1", "Hydro"),
        (1, "B8786", "9000"),
    ],
)
def test_the_notice_shows_a_change_and_clears_when_it_is_undone(watched, sheet, cell, typed):
    changed = watched.Sheets[sheet].getCellRangeByName(cell)
    before = changed.Formula
    changed.Formula = typed
    stale = notice(watched)
    changed.Formula = before
    assert (stale, notice(watched)) == (STALE, "")
