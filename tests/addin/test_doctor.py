"""What `doctor` proves, what it names, and what its report leaves out."""

import os
import subprocess
import sys
from dataclasses import replace

import pytest

from tests.small_example import TOTAL_COST, small_workbook
from ucp_xl.addin.doctor import installation, libraries, policies, trial
from ucp_xl.addin.log import log_failure
from ucp_xl.addin.session import answer
from ucp_xl.cli import main
from ucp_xl.jobs import solve
from ucp_xl.template.sources import read_example
from ucp_xl.template.workbook import input_workbook

CHILD_PROCESSES = "d4f940ab-401b-4efc-aadc-ad5f3c50688a"
WIN32_CALLS = "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b"
DEFENDER = r"Software\Policies\Microsoft\Windows Defender"
RULES = DEFENDER + r"\Windows Defender Exploit Guard\ASR\Rules"


def test_the_report_shows_a_proven_cost_and_a_calculated_formula(home):
    assert main(["doctor"]) == 0
    report = (home / ".ucp-xl/doctor-report.txt").read_text(encoding="utf-8")
    assert "costs Rs 5,50,90,000, and CBC proved" in report and "calculates formulas" in report
    assert libraries.SMALL_EXAMPLE_COST == TOTAL_COST


def test_a_cbc_that_cannot_load_is_a_fault_with_its_cause(tmp_path):
    code = (
        "from ucp_xl.addin.doctor import libraries as l\n"
        "print(next(f for f in l.library_findings() if 'CBC' in f.text))"
    )
    broken = os.environ | {"PMIP_CBC_LIBRARY": str(tmp_path / "gone.so")}
    ran = subprocess.run([sys.executable, "-c", code], env=broken, capture_output=True, text=True)
    assert ran.stdout.startswith("FAILED") and "gone.so" in ran.stdout


def test_the_right_cost_with_no_bound_is_no_proof(monkeypatch):
    real = solve.solve_reading
    monkeypatch.setattr(solve, "solve_reading", lambda read: replace(real(read), bound=None))
    assert libraries._solves("CBC").verdict == "FAILED"


@pytest.mark.parametrize(
    "values, verdicts",
    [
        ({(RULES, CHILD_PROCESSES): "1"}, ["FAILED"]),
        ({(RULES, WIN32_CALLS): "6"}, ["note"]),
        ({(RULES, CHILD_PROCESSES): "2", (RULES, WIN32_CALLS): "0"}, []),
        ({(DEFENDER + r"\Policy Manager", "ASRRules"): f"a=2|{WIN32_CALLS.upper()}=1"}, ["FAILED"]),
    ],
)
def test_a_defender_rule_is_named_unless_it_only_audits(monkeypatch, values, verdicts):
    monkeypatch.setattr(policies, "registry", lambda _, key, name: values.get((key, name)))
    found = list(policies.policy_findings())
    assert [finding.verdict for finding in found] == verdicts
    assert all("Defender's rule \"Block" in finding.text for finding in found)


def test_the_button_opens_a_report_that_quotes_no_workbook(
    open_in_excel, tmp_path, monkeypatch, opened, home
):
    excel = open_in_excel(small_workbook(tmp_path))
    (home / ".ucp-xl").mkdir()
    try:
        {}["Kota 5"]
    except KeyError as error:
        log_failure(error)
    monkeypatch.setattr(installation.places, "system", lambda: "darwin")
    monkeypatch.setattr(installation, "library_findings", list)
    assert excel.press("UcpDoctor") == 0
    report = opened[0].read_text(encoding="utf-8")
    assert "KeyError at test_doctor.py" in report and "Kota" not in report


def test_the_trials_steps_pass_and_leave_excels_separators_alone(
    open_in_excel, tmp_path, monkeypatch
):
    (tmp_path / "small.xlsx").write_bytes(input_workbook(*read_example("small")))
    excel = open_in_excel(tmp_path / "small.xlsx")
    shows, before = trial._status_shows, dict(excel.separators)

    def after_python_answers(link, words):
        return answer(excel.commands.pop().split()[-1]) == 0 and shows(link, words)

    monkeypatch.setattr(trial, "_status_shows", after_python_answers)
    steps = trial.solve, trial.charts, trial.changed_input, trial.add_table, trial.german_numbers
    found = list(trial.run_steps(excel.link(), *steps))
    assert [finding.verdict for finding in found] == ["ok"] * 5, found
    assert excel.separators == before
