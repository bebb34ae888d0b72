"""Where pywin32, a foreign Excel or a Mac do not behave as an English Excel on Windows does."""

import sys
from unittest import mock

import pytest

from tests.addin.com import CALL_REJECTED, EXCEPTION, ComError, Dispatch
from tests.addin.emulated import Target
from tests.addin.sheets import flat_workbook
from ucp_xl.cells.edits import SetCells
from ucp_xl.hosts.live.book import LiveBook
from ucp_xl.hosts.live.link import Link
from ucp_xl.hosts.live.retry import ExcelError, retry
from ucp_xl.hosts.live.write import write


@pytest.fixture
def excel(open_in_excel, tmp_path):
    return open_in_excel(flat_workbook(tmp_path / "flat.xlsx"))


def test_formats_never_pass_through_com_where_they_would_be_in_german(excel, monkeypatch):
    def german(member):
        if member == "NumberFormat=":
            raise ComError(EXCEPTION, "Die NumberFormat-Eigenschaft kann nicht festgelegt werden.")

    get = Target.get
    monkeypatch.setattr(
        Target,
        "get",
        lambda t, name, *a: "Standard" if name == "NumberFormat" else get(t, name, *a),
    )
    excel.wire.hook = german
    write(LiveBook(excel.link()), edits=[SetCells("About", 0, 4, [[2.5, 0.25]], {1: "0.0%"})])
    book = LiveBook(excel.link())
    assert book.rows("About")[0][4:] == [2.5, 0.25]
    assert book.shown_as_percent("About", 5, 0, 0) == [True]


@pytest.mark.parametrize("code, waits", [(CALL_REJECTED, True), (EXCEPTION, False)])
def test_a_busy_excel_is_waited_for_when_pywin32_says_it_cannot_enumerate(
    excel, monkeypatch, code, waits
):
    listing, errors = Dispatch.__iter__, [ComError(code)]

    def as_pywin32(collection):
        try:
            if errors:
                raise errors.pop()
        except ComError:
            raise TypeError("This object does not support enumeration")  # noqa: B904
        return listing(collection)

    book = LiveBook(excel.link())
    monkeypatch.setattr(Dispatch, "__iter__", as_pywin32)
    if waits:
        assert "Demand" in book.titles
    else:
        with pytest.raises(TypeError):
            book.sheet_names()


def test_on_a_mac_a_macro_runs_once_and_a_missing_value_is_no_fault(monkeypatch):
    book = mock.Mock()
    book.name, book.app.api.run_VB_macro.return_value = "a.xlsx", object()
    monkeypatch.setattr(sys, "platform", "darwin")
    Link(book, "ucp-xl.xlam").change("UcpEmptySheet", "Costs")
    book.app.api.run_VB_macro.assert_called_once_with(
        "'ucp-xl.xlam'!UcpEmptySheet", timeout=-1, arg1="a.xlsx", arg2="Costs"
    )


def test_a_large_call_that_keeps_timing_out_is_given_up():
    error = Exception()
    error.errornumber = -1712
    call = mock.Mock(side_effect=error)
    with pytest.raises(ExcelError):
        retry(call, most_timeouts=3)
    assert call.call_count == 3
