"""A job's button: its questions, and what is done with its outcome."""

import pytest

from tests.addin.sheets import flat_workbook, headless, result_cells
from ucp_xl.addin.buttons import buttons
from ucp_xl.addin.modules import vba_modules
from ucp_xl.addin.request import Press
from ucp_xl.cells.edits import SetCells
from ucp_xl.hosts.live.book import LiveBook
from ucp_xl.jobs import JOBS
from ucp_xl.jobs.job import Argument, Job, Outcome

YES, NO, CANCEL = 6, 7, 2
FILES = ["C:\\कोटा\\a&b %PATH%.csv", 'C:\\x_0041,y=z" & calc.csv']
PROBE = Job(
    name="probe-it",
    label="Probe",
    group="Inputs",
    help="ask “everything”",
    function="unused",
    arguments=(
        Argument(name="files", help="The files.", kind="file", required=True, many=True),
        Argument(name="book", help="What it is.", choices=("demand", "market"), required=True),
        Argument(name="names", help="Which.", many=True, asked=True),
        Argument(name="blank", help="Any.", asked=True),
        Argument(name="loud", help="Loudly?", kind="flag", asked=True),
        Argument(name="never", help="Not asked."),
    ),
)


@pytest.fixture
def probing(open_in_excel, tmp_path, monkeypatch):
    excel = open_in_excel(flat_workbook(tmp_path / "flat.xlsx"))
    monkeypatch.setitem(JOBS, PROBE.name, PROBE)
    excel.emulator.add_module(vba_modules([], ribbon=False)["UcpButtons"], name="UcpButtons")
    excel.requests = []

    def run(job, request):
        excel.requests.append(request)
        edit = SetCells("About", 0, 25, [["done"]])
        return Outcome(edits=[edit], lines=["Probed."], warnings=["Mind."])

    monkeypatch.setattr(Job, "run", run)
    return excel


def test_a_letter_of_two_code_units_is_put_together_again():
    assert Press.parse("solve,book=_D83D_DE42.xlsx").field("book") == "🙂.xlsx"


def test_every_job_has_a_button_in_its_group():
    offered = {button.action: button.group for button in buttons()}
    assert JOBS and all(offered[name] == job.group for name, job in JOBS.items())


def test_answers_reach_the_job_as_typed_and_its_outcome_is_applied(probing, tmp_path):
    probing.answers = [FILES, " ", "Market", "Kota 1; A,B", ""]
    probing.emulator.answer_dialogs(YES)
    assert probing.press("UcpJobProbeIt") == 0
    (request,) = probing.requests
    expected = {"files": FILES, "book": "market", "names": ["Kota 1", "A,B"], "loud": True}
    assert request.arguments == expected
    assert probing.prompts[1] == "What it is. One of: demand, market."
    assert probing.wire.boxes == ["Probed.\n\nWarning: Mind."]
    assert probing['Worksheets("About").Range("Z1").Value'] == "done"


@pytest.mark.parametrize(
    "answers, flag", [([False], NO), ([FILES, False], NO), ([FILES, "demand", "", ""], CANCEL)]
)
def test_backing_out_of_any_question_starts_nothing(probing, answers, flag):
    probing.answers = answers
    probing.emulator.answer_dialogs(flag)
    assert probing.press("UcpJobProbeIt") is None


def test_a_choice_that_is_not_offered_is_refused(probing):
    probing.answers = [FILES, "weather", "", ""]
    probing.emulator.answer_dialogs(NO)
    assert (probing.press("UcpJobProbeIt"), probing.requests) == (2, [])
    assert '"weather" is not one of: demand, market.' in probing.wire.boxes[0]


def test_the_desks_day_equals_the_headless_one(open_in_excel, tmp_path):
    solved = headless(flat_workbook(tmp_path / "flat.xlsx", periods=24))
    excel = open_in_excel(solved.path)
    for macro, command in (("UcpJobSend", "send"), ("UcpJobNextDay", "next-day")):
        solved = headless(solved.path, command)
        assert excel.press(macro) == 0, excel.wire.boxes
    live = LiveBook(excel.link())
    titles = [title for title in live.titles if title not in ("Summary", "Changes")]
    assert "Unit orders" in titles
    assert result_cells(live, titles) == result_cells(solved, titles)
