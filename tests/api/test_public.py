"""Names that users' scripts and workbooks rely on. Add to these lists; never take from them."""

import dataclasses
import inspect
import re
from pathlib import Path

import pytest

import ucp_xl as package
from ucp_xl.cli.commands import COMMANDS
from ucp_xl.functions import FUNCTIONS
from ucp_xl.jobs import JOBS

SETTINGS = "start days look-ahead period scenario method gap time-limit solver"
SOLVE = f"out json {SETTINGS}"
STUDY = f"workers scheduler fresh weeks no-spans {SOLVE}"
FLAGS = {
    "solve": f"write-model {SOLVE}",
    "recalc": f"set ignore-saved write-model {SOLVE}",
    "check": SETTINGS,
    "example": "force",
    "import": "out force into as column date fill-gaps json name area sheet range unit period "
    "source",
    "import-folder": "folder date out json",
    "add-names": "out json",
    "add-table": "table out json",
    "install": "to",
    "uninstall": "",
    "doctor": "excel",
    "weather": "file wind solar actual start days utc-offset out json",
    "send": f"area {SOLVE}",
    "revise": f"block asked-in {SOLVE}",
    "why": f"name block cost {SOLVE}",
    "penalty": SOLVE,
    "actual": SOLVE,
    "next-day": SOLVE,
    "refresh-opening": f"from {SOLVE}",
    "undo-next-day": "out json",
    "report": "from to week folder out json",
    "compare": STUDY,
    "study": f"chart-day unit {STUDY}",
    "worth": f"source {STUDY}",
    "sweep": STUDY,
    "pool": STUDY,
    "genco": STUDY,
    "clear": STUDY,
    "adequacy": f"source samples seed workers scheduler {SOLVE}",
    "maintain": f"apply samples seed workers scheduler {SOLVE}",
}
JSON_KEYS = """book saved status objective bound gap_percent total_cost start periods period_minutes
    shortage_mwh surplus_mwh reserve_shortfall_mwh down_reserve_shortfall_mwh curtailed_mwh seconds
    warnings remarks messages"""
ATTRIBUTES = {
    "Solved": """status objective total_cost bound gap_percent warnings saved figures tables
        commitment dispatch segments costs""",
    "Report": "messages warnings figures saved tables",
}
WORKSHEET_FUNCTIONS = {
    "LANDED": "energy_charge ists_charge ists_loss",
    "ENTITLEMENT": "capacity_mw share",
    "DELIVERED": "scheduled_mw ists_loss",
    "BREAKEVEN": "min_mw unit_rate replacement_rate restart_cost",
    "RUNCOST": "unit_name output_mw table1",
    "INCREMENTAL": "unit_name output_mw table1",
    "SEGMENTS": "unit_name output_mw table1",
    "STARTCOST": "unit_name hours_off table1",
    "MERIT": "table1",
    "SOLVE": "what table1",
    "WHY": "source_name at_time table1",
    "AUDIT": "schedule table1",
    "COST": "schedule table1",
}


def test_the_commands():
    assert {*COMMANDS, *JOBS} == FLAGS.keys()


@pytest.mark.parametrize("command", FLAGS)
def test_the_flags(ucp_xl, command):
    usage = ucp_xl(command, "--help").out.split("\n\n")[0]
    assert set(re.findall(r"--([a-z-]+)", usage)) == set(FLAGS[command].split())


def test_the_json_keys(ucp_xl, small):
    assert ucp_xl("solve", small, "--json").json.keys() == set(JSON_KEYS.split())


def test_the_python_names_exist_and_are_declared_to_type_checkers():
    declared = re.findall(r"(run_\w+): JobFunction", Path(package.__file__).read_text("utf-8"))
    fixed = ["InputError", "Report", "Solved", "solve_tables", "solve_workbook"]
    assert set(package.__all__) == {*fixed, *declared}
    for name in package.__all__:
        assert name in dir(package)
        assert getattr(package, name).__name__ == name
    for name, attributes in ATTRIBUTES.items():
        assert [f.name for f in dataclasses.fields(getattr(package, name))] == attributes.split()


@pytest.mark.parametrize("name", [name for name in JOBS if name != "solve"])
def test_a_job_takes_the_same_arguments_in_python(name):
    parameters = inspect.signature(getattr(package, f"run_{name.replace('-', '_')}")).parameters
    flags = {parameter.rstrip("_").replace("_", "-") for parameter in parameters}
    assert flags >= set(FLAGS[name].split()) - {"json", "force", "into"}


def test_the_worksheet_functions():
    found = {name: " ".join(a.name for a in f.arguments) for name, f in FUNCTIONS.items()}
    assert found == {f"UCP_{name}": names for name, names in WORKSHEET_FUNCTIONS.items()}
