"""Stopping a real command in the middle of a search."""

import json
import os
import signal
import subprocess
import sys
from contextlib import suppress

import openpyxl
import psutil
import pytest

from ucp_xl.cli.interrupt import PRESSES_TO_ABANDON, catch_interrupts
from ucp_xl.template.examples import copy_example

pytestmark = pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")


@pytest.fixture
def searching(tmp_path):
    """A command that has a schedule and would search for minutes more, and its processes."""
    book = tmp_path / "rajasthan.xlsx"
    copy_example("rajasthan", book)
    flags = ["--start", "2016-01-04", "--days", "3", "--gap", "0", "--time-limit", "600", "--json"]
    with subprocess.Popen(
        [sys.executable, "-m", "ucp_xl", "solve", book, *flags],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        # A test run in the background inherits an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as command:
        assert any("best Rs" in line for line in command.stderr)
        children = psutil.Process(command.pid).children(recursive=True)
        assert children
        yield command, children, book
        for process in (command, *children):
            with suppress(psutil.NoSuchProcess):
                process.kill()


def left_running(processes, wait):
    _, alive = psutil.wait_procs(processes, timeout=wait)
    return [process for process in alive if process.status() != psutil.STATUS_ZOMBIE]


def test_ctrl_c_keeps_the_best_schedule_and_leaves_no_process(searching):
    command, children, book = searching
    os.killpg(command.pid, signal.SIGINT)  # A terminal signals the whole group.
    out, err = command.communicate(timeout=120)
    assert command.returncode == 0
    assert left_running(children, wait=0) == []
    assert "Traceback" not in err
    report = json.loads(out)
    assert (report["status"], report["periods"]) == ("feasible", 72)
    assert any("cancelled" in warning for warning in report["warnings"])
    assert "Dispatch" in openpyxl.load_workbook(book, read_only=True).sheetnames


def test_a_killed_command_leaves_the_file_and_no_process(searching):
    command, children, book = searching
    before = book.read_bytes()
    command.kill()
    assert left_running(children, wait=10) == []
    assert book.read_bytes() == before


def test_ctrl_c_before_the_search_stops_and_skips_the_other_workbooks(ucp_xl, small, monkeypatch):
    monkeypatch.setattr(
        "ucp_xl.jobs.solve.reading_of", lambda *_, **__: signal.raise_signal(signal.SIGINT)
    )
    before = small.read_bytes()
    ran = ucp_xl("solve", small, small)
    assert ran.status == 1
    assert "Stopped by Ctrl-C" in ran.err
    assert "Skipped" in ran.err
    assert small.read_bytes() == before


def test_only_insistent_presses_abandon_a_search():
    with catch_interrupts() as interrupt:
        interrupt.deferred = True
        for _ in range(PRESSES_TO_ABANDON - 1):
            signal.raise_signal(signal.SIGINT)
        assert interrupt.asked
        with pytest.raises(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)


STOPPED_WHILE_LOADING = """
import signal, sys

def stop(event, arguments):
    if event == "import" and arguments[0] == sys.argv[2]:
        signal.raise_signal(signal.SIGINT)

signal.signal(signal.SIGINT, signal.default_int_handler)
sys.addaudithook(stop)
from ucp_xl.cli import main
sys.exit(main(["solve", sys.argv[1]]))
"""


@pytest.mark.parametrize("module", ["dataclasses", "argparse", "ucp_xl.jobs", "numpy"])
def test_ctrl_c_during_start_up_gives_no_traceback(small, module):
    command = [sys.executable, "-c", STOPPED_WHILE_LOADING, small, module]
    ran = subprocess.run(command, capture_output=True, text=True)
    assert (ran.returncode, "Traceback" in ran.stderr) == (1, False)
    assert "Stopped by Ctrl-C" in ran.stderr
