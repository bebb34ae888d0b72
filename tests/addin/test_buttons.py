"""From the button's VBA, through the request and xlwings, to the cells."""

import time

import openpyxl
import pytest
import xlsxwriter
from filelock import FileLock

from tests.addin.com import EXCEPTION, ComError
from tests.addin.emulated import Target
from tests.addin.sheets import flat_workbook, headless, result_cells, result_names
from tests.small_example import TOTAL_COST, small_workbook
from ucp_xl.addin import actions, places
from ucp_xl.addin.log import log_path
from ucp_xl.addin.session import answer
from ucp_xl.case import Progress
from ucp_xl.cells.book import Region
from ucp_xl.hosts.file.book import FileBook
from ucp_xl.hosts.live import status
from ucp_xl.hosts.live.book import LiveBook
from ucp_xl.jobs import solve
from ucp_xl.solve import NoSchedule

YES, NO = 6, 7
DEMAND = 'Worksheets("Demand").ListObjects(1).Range.Cells'


def total_cost(excel):
    header, *rows = excel.link().book.names("Result_Costs").refers_to_range.value
    return sum(row[header.index("Total cost (Rs)")] for row in rows)


def wait_until(test, excel):
    for _ in range(6000):
        with excel.wire.lock:
            if test():
                return
        time.sleep(0.01)
    pytest.fail("It never happened.")


def test_solve_writes_what_a_headless_run_writes(open_in_excel, tmp_path):
    path = small_workbook(tmp_path)
    saved, excel = headless(path), open_in_excel(path)
    assert (excel.press("UcpSolve"), excel.wire.boxes) == (0, [])
    live = LiveBook(excel.link())
    assert live.titles == openpyxl.load_workbook(saved.path, read_only=True).sheetnames
    assert {"Summary", "Dispatch", "Changes"} <= set(live.owned.values())
    assert result_cells(live, live.titles) == result_cells(saved, live.titles)
    assert result_names(live) == result_names(saved)
    assert total_cost(excel) == pytest.approx(TOTAL_COST)
    assert len(excel.charts("Summary")) == 2
    assert excel["ActiveSheet.Name"] == "About"
    assert f"total cost Rs {TOTAL_COST / 1e7:.2f} crore" in excel["Application.StatusBar"]
    excel.run("UcpTimeUp")
    assert excel["Application.StatusBar"] is False


def test_solve_reads_what_is_typed_and_not_what_was_saved(open_in_excel, tmp_path):
    excel = open_in_excel(flat_workbook(tmp_path / "flat.xlsx"))
    excel.do(
        'Range("Z1").Value = 150\n'
        f'{DEMAND}(2, 2).Formula = "=About!Z1"\n'
        "Application.Calculation = xlCalculationManual\n"
        'Range("Z1").Value = 100'
    )
    assert excel.press("UcpSolve") == 0
    assert total_cost(excel) == pytest.approx((100 + 3 * 150) * 3000)
    assert excel["Application.Calculation"] == -4135


def test_under_manual_calculation_formulas_on_the_results_catch_up(open_in_excel, tmp_path):
    excel = open_in_excel(flat_workbook(tmp_path / "flat.xlsx"))
    assert excel.press("UcpSolve") == 0
    excel.do(
        "Application.Calculation = xlCalculationManual\n"
        'Range("Z1").Formula = "=INDEX(Result_Dispatch,2,2)"\n'
        f"{DEMAND}(2, 2).Value = 120"
    )
    assert excel.press("UcpSolve") == 0
    assert excel['Range("Z1").Value'] == 120
    assert excel["Application.Calculation"] == -4135


def test_the_calls_to_excel_do_not_grow_with_the_periods(open_in_excel, tmp_path):
    calls = []
    for periods in (48, 144):
        excel = open_in_excel(flat_workbook(tmp_path / f"{periods}.xlsx", periods))
        assert excel.press("UcpSolve") == 0
        calls.append(excel.wire.calls)
    assert calls[0] == calls[1]


def test_bad_input_lists_every_problem_and_selects_the_first(open_in_excel, tmp_path):
    excel = open_in_excel(flat_workbook(tmp_path / "flat.xlsx"))
    excel.do(f'{DEMAND}(3, 2).Formula = "=NA()"\n{DEMAND}(4, 2).Value = "lots"')
    sheets = excel["Worksheets.Count"]
    first, second = (excel[f"{DEMAND}({n}, 2).Address(0, 0)"] for n in (3, 4))
    assert excel.press("UcpSolve") == 2
    (box,) = excel.wire.boxes
    assert f"Demand!{first}" in box and "#N/A" in box and f"Demand!{second}" in box
    assert (excel["ActiveSheet.Name"], excel["Selection.Address(0, 0)"]) == ("Demand", first)
    assert (excel["Worksheets.Count"], excel["Application.StatusBar"]) == (sheets, False)


def test_problems_that_overflow_the_box_open_as_a_file(open_in_excel, tmp_path, opened):
    units = [["Name", "Min (MW)", "Max (MW)", "Energy charge (Rs/kWh)"]]
    units += [[f"U{n}", 1, f"bad{n}", 3] for n in range(30)]
    excel = open_in_excel(flat_workbook(tmp_path / "flat.xlsx", Generators=units))
    assert excel.press("UcpCheck") == 2
    assert "The whole list opens next" in excel.wire.boxes[0]
    assert all(f"bad{n}" in opened[0].read_text(encoding="utf-8") for n in range(30))


@pytest.mark.parametrize("reply", [YES, NO])
def test_check_offers_to_name_the_tables_that_it_found(open_in_excel, tmp_path, reply):
    source = FileBook(flat_workbook(tmp_path / "flat.xlsx"))
    demand = next(region for region in source.regions() if region.name == "Demand")
    with xlsxwriter.Workbook(
        tmp_path / "bare.xlsx", {"default_date_format": "d-m-yy h:mm"}
    ) as bare:
        units = bare.add_worksheet("Units")
        units.write_row("B2", ["Name", "Min (MW)", "Max (MW)", "Energy charge (Rs/kWh)"])
        units.write_row("B3", ["A", 0, 200, 3])
        load = bare.add_worksheet("Load")
        for row, cells in enumerate(source.rows("Demand")[demand.top :]):
            load.write_row(row, 0, cells[demand.left : demand.left + 2])
    excel = open_in_excel(tmp_path / "bare.xlsx")
    excel.wire.box_answer = reply
    assert excel.press("UcpCheck") == 0
    assert excel.wire.boxes[0].startswith("Ready to solve: 4 periods")
    assert "Generators: Units!B2:E3" in excel.wire.boxes[1]
    named = {Region("Generators", "Units", 1, 1, 2, 4), Region("Demand", "Load", 0, 0, 4, 1)}
    assert set(LiveBook(excel.link()).regions()) == (named if reply == YES else set())


def test_cancel_reaches_the_search_and_its_schedule_is_written(
    open_in_excel, tmp_path, monkeypatch
):
    excel = open_in_excel(flat_workbook(tmp_path / "flat.xlsx"))
    search = solve.solve_reading

    def searching(reading, progress, cancelled):
        assert not cancelled()
        result = search(reading, progress, cancelled)
        with excel.wire.lock:
            assert excel["Application.ScreenUpdating And Application.Interactive"]
            assert excel.press("UcpCancel") == 0
        assert cancelled()
        wait_until(lambda: "(stopping)" in str(excel["Application.StatusBar"]), excel)
        return result

    monkeypatch.setattr(status, "REFRESH_SECONDS", 0.02)
    monkeypatch.setattr(solve, "solve_reading", searching)
    assert answer("cancel") == 0  # One that came too late for an earlier run.
    assert excel.press("UcpSolve") == 0
    assert total_cost(excel) == pytest.approx(4 * 450_000)


def test_closing_the_workbook_stops_the_search(open_in_excel, tmp_path, monkeypatch):
    excel = open_in_excel(flat_workbook(tmp_path / "flat.xlsx"))
    get = Target.get

    def closed(target, member, *args):
        if target.inner is excel.book:
            raise ComError(EXCEPTION, "The object has disconnected.")
        return get(target, member, *args)

    def searching(reading, progress, cancelled):
        progress(Progress(seconds=7))
        wait_until(lambda: "7 s" in str(excel["Application.StatusBar"]), excel)
        assert not cancelled()
        monkeypatch.setattr(Target, "get", closed)
        wait_until(cancelled, excel)
        raise NoSchedule("Stopped.")

    monkeypatch.setattr(status, "REFRESH_SECONDS", 0.01)
    monkeypatch.setattr(solve, "solve_reading", searching)
    assert (excel.press("UcpSolve"), excel.wire.boxes) == (1, ["Stopped."])


def test_a_second_run_waits_its_turn(open_in_excel, tmp_path):
    excel = open_in_excel(flat_workbook(tmp_path / "flat.xlsx"))
    places.own_folder().mkdir()
    with FileLock(places.own_folder() / "running.lock"):
        assert excel.press("UcpSolve") == 1
    assert "has not finished" in excel.wire.boxes[0]
    assert LiveBook(excel.link()).owned == {}


def test_an_error_from_excel_is_shown_and_logged(open_in_excel, tmp_path):
    def hook(member):
        if member == "UsedRange":
            raise ComError(EXCEPTION, "The object has disconnected.")

    excel = open_in_excel(flat_workbook(tmp_path / "flat.xlsx"))
    excel.wire.hook = hook
    assert excel.press("UcpSolve") == 1
    assert "Excel answered: The object has disconnected." in excel.wire.boxes[0]
    assert "Traceback" in log_path().read_text()
    assert excel["Application.StatusBar"] is False


def test_a_python_that_never_answers_is_reported(open_in_excel, tmp_path):
    excel = open_in_excel(flat_workbook(tmp_path / "flat.xlsx"))
    excel.run("UcpSolve")
    assert excel.timers == ["'flat.xlsx'!UcpTimeUp"]
    excel.run("UcpTimeUp")
    assert "ucp-xl doctor" in excel.emulator.dialogs[-1][1]


def test_help_needs_no_workbook(opened):
    assert answer("help") == 0
    page = opened[0].read_text(encoding="utf-8")
    assert all(word in page for word in ("Check inputs", "Generators", "UCP_LANDED"))


def test_a_failure_before_excel_is_reached_is_shown_at_once(monkeypatch, capsys):
    class CommandError(Exception):
        errornumber = -1743

    def refused(*_):
        raise CommandError

    monkeypatch.setattr("ucp_xl.addin.session.connect", refused)
    assert answer("check,book=a.xlsx") == 1
    assert "Privacy & Security, Automation" in capsys.readouterr().err
    assert "CommandError" in log_path().read_text()


def test_a_message_is_still_shown_when_its_window_has_closed(open_in_excel, tmp_path, capsys):
    excel = open_in_excel(flat_workbook(tmp_path / "flat.xlsx"))
    link = excel.link()
    excel.wire.box_answer = 0  # What MessageBox gives for a window that is gone.
    assert actions.Report(["The results were not written."], exit_status=1).deliver(link) == 1
    assert "The results were not written." in capsys.readouterr().err
