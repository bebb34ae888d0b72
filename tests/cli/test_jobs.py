"""A declared job becomes a command and a Python function."""

import inspect
import signal
import sys
from datetime import date
from types import SimpleNamespace

import openpyxl
import pandas as pd
import pytest

from ucp_xl import InputError
from ucp_xl.api.jobs import job_function
from ucp_xl.cells.edits import SetCells
from ucp_xl.cells.errors import Problem
from ucp_xl.cells.sheet import Area, Block, Sheet, Style
from ucp_xl.jobs import JOBS
from ucp_xl.jobs.job import Argument, Job, Outcome

ARGUMENTS = (
    Argument(name="as_", help="Which, of 100%.", choices=("demand", "market"), required=True),
    Argument(name="file", help="A report.", kind="file"),
    Argument(name="unit_names", help="Units.", many=True),
    Argument(name="dry", help="Only tell.", kind="flag"),
)
TRIAL = Job(
    name="try-out",
    label="Try",
    group="Desk",
    help="Try.",
    function="trial:run",
    arguments=ARGUMENTS,
)
SHEET = Sheet(
    key="trial",
    title="Trial",
    blocks=[
        Block(top=0, left=0, rows=[["A title"]], styles=[Style()]),
        Block(top=2, left=1, rows=[["Unit", "MW"]], styles=[Style()] * 2),
        Block(top=3, left=1, rows=[["A", 5], ["B", None], ["Total", 5]], styles=[Style()] * 2),
    ],
    names={"Result_Trial": Area(2, 1, 4, 2), "Result_Title": Area(0, 0, 0, 0)},
)


@pytest.fixture
def trial(monkeypatch):
    """The job's function. It keeps its request, and first calls `also` with it."""

    def run(request):
        module.request = request
        request.progress("Trying", 0.5)
        module.also(request)
        if request.arguments.get("dry"):
            return Outcome(lines=["Nothing to do."])
        return Outcome(
            sheets=[SHEET],
            edits=[SetCells("Demand", 4, 1, [[555.0]])],
            lines=["Tried."],
            warnings=["Mind."],
            figures={"saving": 5, "unknown": float("nan"), "cancelled": request.cancelled()},
        )

    module = SimpleNamespace(run=run, also=lambda request: None)
    monkeypatch.setitem(sys.modules, "trial", module)
    monkeypatch.setitem(JOBS, TRIAL.name, TRIAL)
    return module


def test_the_command_passes_what_was_given_and_saves_sheets_and_edits(ucp_xl, small, trial):
    ran = ucp_xl("try-out", small, "--as", "Demand", "--unit-names", "A", "B", "--gap", "1")
    assert trial.request.arguments == {"as_": "demand", "unit_names": ["A", "B"]}
    assert (trial.request.overrides, trial.request.path) == ({"gap": "1"}, small)
    assert (ran.status, ran.out) == (0, f"Tried.\nSaved {small}\n")
    assert ran.err == "[#####.....] 50% Trying\nWarning: Mind.\n"
    book = openpyxl.load_workbook(small)
    assert (book["Trial"]["C4"].value, book["Demand"]["B5"].value) == (5, 555)


def test_json_has_the_figures_and_ctrl_c_reaches_the_job(ucp_xl, small, trial):
    trial.also = lambda request: signal.raise_signal(signal.SIGINT)
    assert ucp_xl("try-out", small, "--as", "market", "--json").json == {
        "book": str(small),
        "saving": 5,
        "unknown": None,
        "cancelled": True,
        "saved": str(small),
        "messages": ["Tried."],
        "warnings": ["Mind."],
    }


def test_a_job_with_nothing_to_write_leaves_the_file(ucp_xl, small, trial):
    before = small.read_bytes()
    assert ucp_xl("try-out", small, "--as", "market", "--dry").out == "Nothing to do.\n"
    assert small.read_bytes() == before


def test_bad_input_to_a_job_exits_2(ucp_xl, small, trial):
    def refuse(request):
        raise InputError([Problem("Too much.", "Offers", "B2")])

    trial.also = refuse
    ran = ucp_xl("try-out", small, "--as", "market")
    assert ran.status == 2
    assert "Offers!B2: Too much." in ran.err
    assert ucp_xl("try-out", small).status == 2
    assert ucp_xl("try-out", small, "--as", "other").status == 2


def test_import_into_runs_the_job_of_that_name(ucp_xl, small, trial, monkeypatch):
    monkeypatch.setitem(JOBS, "import", Job(**vars(TRIAL) | {"name": "import", "solves": False}))
    assert ucp_xl("import", "report.csv", "--into", small, "--as", "demand").status == 0
    assert trial.request.arguments == {"as_": "demand", "file": "report.csv"}
    assert "needs --as" in ucp_xl("import", "report.csv", "--into", small).err
    assert "needs --into" in ucp_xl("import", "report.csv", "--as", "demand").err


def test_the_function_returns_named_tables_and_saves_only_on_request(small, trial, tmp_path):
    function, before = job_function(TRIAL, "run_try_out"), small.read_bytes()
    report = function(small, as_="MARKET", unit_names=[7, date(2025, 4, 1)], dry=False, days=1)
    assert trial.request.arguments == {"as_": "market", "unit_names": ["7", "2025-04-01"]}
    assert trial.request.overrides == {"days": 1}
    expected = pd.DataFrame({"MW": [5, None]}, index=pd.Index(["A", "B"], name="Unit"))
    assert list(report.tables) == ["Result_Trial"]
    pd.testing.assert_frame_equal(report.tables["Result_Trial"], expected)
    assert (report.messages, report.warnings, report.saved) == (["Tried."], ["Mind."], None)
    saved = function(small, as_="market", out=tmp_path / "out.xlsx").saved
    assert openpyxl.load_workbook(saved)["Demand"]["B5"].value == 555
    assert small.read_bytes() == before


def test_the_function_has_a_signature_and_refuses_what_is_not_in_it(small, trial):
    function = job_function(TRIAL, "run_try_out")
    assert list(inspect.signature(function).parameters)[:3] == ["book", "as_", "file"]
    assert "dry: Only tell." in function.__doc__
    for arguments in ({}, {"as_": None}, {"as_": "market", "colour": 1}):
        with pytest.raises(TypeError):
            function(small, **arguments)
    with pytest.raises(InputError, match="expected demand or market"):
        function(small, as_="other")


@pytest.mark.parametrize("name", [TRIAL.name, *JOBS])
def test_every_job_has_help(ucp_xl, trial, name):
    assert name in ucp_xl("--help").out
    ran = ucp_xl(name, "--help")
    assert ran.status == 0
    assert "--json" in ran.out
