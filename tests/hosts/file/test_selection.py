"""A solved workbook opens on its results, and never with two tabs selected."""

import openpyxl

from tests.hosts.file.books import SHEET, costs, plain
from tests.ooxml import assert_valid, parts
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.hosts.file.save import save_sheets
from ucp_xl.template.about_sheet import About
from ucp_xl.template.workbook import input_workbook


def active_and_selected_after(path, *sheets):
    before = parts(path)[SHEET]
    save_sheets(FileBook(path), sheets)
    assert parts(path)[SHEET] == before
    book = openpyxl.load_workbook(path)
    return book.active.title, [sheet.title for sheet in book if sheet.sheet_view.tabSelected]


def test_a_workbook_from_the_template_opens_on_the_first_sheet_last_written(tmp_path):
    path = tmp_path / "book.xlsx"
    path.write_bytes(input_workbook({}, About("A title", "")))
    why = costs(key="why", title="Why")
    assert active_and_selected_after(path, costs(), why) == ("Costs", ["Costs"])
    assert active_and_selected_after(path, why) == ("Why", ["Why"])
    assert_valid(path)


def test_a_workbook_saved_on_a_users_sheet_still_opens_there(tmp_path):
    assert active_and_selected_after(plain(tmp_path / "book.xlsx"), costs()) == ("Data", ["Data"])
