"""`install`, `uninstall` and `doctor`, in a home folder of the test's own."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from ucp_xl.addin import installing, modules, places
from ucp_xl.addin.doctor import installation as doctor
from ucp_xl.addin.doctor import policies
from ucp_xl.cli import install as install_commands
from ucp_xl.cli import main

ADDIN_AT = {
    "win32": "AppData/Roaming/Microsoft/Excel/XLSTART/ucp-xl.xlam",
    "darwin": "Library/Group Containers/UBF8T346G9.Office/User Content.localized/"
    "Startup.localized/Excel/ucp-xl.xlam",
}
LAUNCHER_AT = {
    "win32": ".ucp-xl/places.txt",
    "darwin": "Library/Application Scripts/com.microsoft.Excel/ucp-xl.applescript",
}


@pytest.fixture
def on(monkeypatch):
    """Pretends to be a system that has Excel, and what xlwings needs there."""

    def pretend(system):
        monkeypatch.setattr(places, "system", lambda: system)
        monkeypatch.setattr(doctor, "excel_is_installed", lambda: True)
        monkeypatch.setattr(doctor, "library_findings", list)
        monkeypatch.setattr(doctor, "dll_folder", Path)
        monkeypatch.setattr(doctor, "_PACKAGES", {"win32": [], "darwin": []})

    return pretend


def files(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("system", ADDIN_AT)
def test_install_then_uninstall(on, system, home, capsys):
    on(system)
    assert main(["doctor"]) == 1
    assert re.search(
        "FAILED +The add-in is not installed.*\n.*ucp-xl install", capsys.readouterr().out
    )
    assert main(["install"]) == 0
    assert files(home) == {ADDIN_AT[system], LAUNCHER_AT[system], ".ucp-xl/doctor-report.txt"}
    assert main(["doctor"]) == 0
    (home / ADDIN_AT[system]).with_name("PERSONAL.XLSB").touch()
    assert main(["uninstall"]) == 0
    assert [Path(name).name for name in files(home)] == ["PERSONAL.XLSB"]
    assert main(["uninstall"]) == 0
    assert "was not installed" in capsys.readouterr().err


@pytest.mark.parametrize(
    "harm, words",
    [
        (lambda p, _: p.setattr(modules, "version", lambda _: "9.9"), "another version"),
        (lambda p, _: p.setattr(sys, "executable", "D:\\python.exe"), "names another Python"),
        (lambda p, _: p.setattr(doctor, "dll_folder", lambda: None), "DLL is missing"),
        (lambda p, _: p.setattr(sys, "base_prefix", "C:\\WindowsApps\\Py"), "Microsoft Store"),
        (lambda p, _: p.setattr(policies, "registry", lambda *_: 1), "turned off all macros"),
        (lambda p, _: p.setitem(doctor._PACKAGES, "win32", ["absent"]), "cannot reach Excel"),
        (lambda _, home: (home / ADDIN_AT["win32"]).write_text("cut"), "cannot be read"),
    ],
)
def test_doctor_names_the_fault_and_a_fix(on, home, addin, monkeypatch, harm, words):
    on("win32")
    installing._put(home / ADDIN_AT["win32"], addin.read_bytes())
    installing._put(*installing.launcher())
    harm(monkeypatch, home)
    failed = [finding for finding in doctor.findings() if finding.verdict == "FAILED"]
    assert any(words in finding.text and finding.fix for finding in failed)


def test_with_no_excel_nothing_is_installed_or_claimed(monkeypatch, home, capsys):
    monkeypatch.setattr(places, "system", lambda: "linux")
    monkeypatch.setattr(install_commands, "excel_is_installed", lambda: False)
    assert (main(["install"]), files(home)) == (1, set())
    assert "--to FOLDER" in capsys.readouterr().err
    monkeypatch.setattr(doctor, "library_findings", list)
    assert main(["doctor", "--excel"]) == 1
    assert "Nothing was tried in Excel" in capsys.readouterr().out


def test_an_add_in_that_excel_holds_open_is_left_whole(on, home, monkeypatch, capsys):
    def locked(*_):
        raise PermissionError

    on("win32")
    installing._put(home / ADDIN_AT["win32"], b"old")
    monkeypatch.setattr(Path, "replace", locked)
    assert main(["install"]) == 1
    assert "Close Excel" in capsys.readouterr().err
    assert files(home) == {ADDIN_AT["win32"]}
    assert (home / ADDIN_AT["win32"]).read_bytes() == b"old"


def test_building_again_keeps_a_macro_workbook_that_may_hold_data(on, tmp_path):
    on("linux")
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / places.MACRO_BOOK).write_text("my data")
    assert main(["install", "--to", str(tmp_path / "out")]) == 0
    assert (tmp_path / "out" / places.MACRO_BOOK).read_text() == "my data"
    assert files(tmp_path / "out") == {"ucp-xl.xlam", places.MACRO_BOOK, "ucp-xl-buttons-2.xlsm"}


@pytest.mark.skipif(os.name != "posix", reason="needs sh")
@pytest.mark.parametrize("folder", ["plain", 'Ram\'s "new" $HOME', "राम 100%"])
def test_the_mac_script_starts_python_from_any_folder(tmp_path, folder):
    python = tmp_path / folder / "python"
    python.parent.mkdir()
    python.write_text('#!/bin/sh\necho "$@"')
    python.chmod(0o755)
    script = installing.mac_script(str(python)).decode("ascii")
    literal = re.search(r'do shell script "((?:[^"\\]|\\.)*)" & quoted form', script)[1]
    command = re.sub(r"\\(.)", r"\1", literal) + "solve"
    said = subprocess.run(["sh", "-c", command], capture_output=True, text=True, check=True).stdout
    assert said == "-E -P -m ucp_xl.addin solve\n"
