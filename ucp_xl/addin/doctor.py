"""What the add-in needs, checked without Excel."""

import contextlib
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Literal

from ucp_xl.addin import places
from ucp_xl.addin.installing import dll_folder, launcher, python_places
from ucp_xl.addin.log import log_path
from ucp_xl.version import __version__

INSTALL = "Close Excel and run: ucp-xl install"
_PACKAGES = {"win32": ["win32com.client", "pythoncom"], "darwin": ["appscript", "psutil"]}
_VBA_POLICY = r"Software\Policies\Microsoft\Office\16.0\Common"


@dataclass(frozen=True)
class Finding:
    verdict: Literal["ok", "note", "FAILED"]
    text: str
    fix: str = ""

    def __str__(self) -> str:
        return f"{self.verdict:<8}{self.text}" + (f"\n{'':<8}{self.fix}" if self.fix else "")


def check(passed: object, good: str, bad: str, fix: str) -> Finding:
    return Finding("ok", good) if passed else Finding("FAILED", bad, fix)


def attempt(what: str, fix: str, test: Callable[[], Finding]) -> Finding:
    try:
        return test()
    except Exception as error:
        return Finding("FAILED", f"{what}: {type(error).__name__}: {error}", fix)


def findings() -> Iterator[Finding]:
    system = places.system()
    yield Finding(
        "ok", f"ucp-xl {__version__} on Python {sys.version.split()[0]}, {sys.executable}"
    )
    yield attempt("The solver does not work", _reinstall("mip cbcbox"), _solver)
    if system not in _PACKAGES:
        yield Finding("note", "This system has no Excel. The commands work without it.")
        return
    yield attempt("xlwings cannot reach Excel", _reinstall("xlwings"), _packages)
    elsewhere = "Install desktop Excel 2016 or later. Excel in a browser cannot run the add-in."
    yield check(excel_is_installed(), "Excel is installed.", "Excel was not found.", elsewhere)
    yield attempt("The add-in cannot be read", INSTALL, _addin)
    path, content = launcher()
    yield check(
        path.is_file() and path.read_bytes() == content,
        "The buttons start this Python.",
        f"{path} is missing, or names another Python.",
        INSTALL,
    )
    if system == "win32":
        yield from _windows()
    else:
        yield Finding("note", "Worksheet functions need Excel for Windows. The buttons work here.")
    if log_path().is_file():
        lines = log_path().read_text(encoding="utf-8").splitlines() or [""]
        when, what = lines[0], lines[-1]
        yield Finding("note", f"A button failed on {when}: {what}", f"See {log_path()}")


def excel_is_installed() -> bool:
    if places.system() == "darwin":
        folders = (Path("/Applications"), Path.home() / "Applications")
        return any((folder / "Microsoft Excel.app").exists() for folder in folders)
    return registry("HKEY_CLASSES_ROOT", r"Excel.Application\CLSID", "") is not None


def registry(hive: str, key: str, name: str) -> object:
    with contextlib.suppress(ImportError, OSError):
        winreg = import_module("winreg")
        with winreg.OpenKey(getattr(winreg, hive), key) as opened:
            return winreg.QueryValueEx(opened, name)[0]
    return None


def solved_example() -> float:
    """The total cost of the small example, solved as a button solves it."""
    from ucp_xl.hosts.file.book import FileBook
    from ucp_xl.inputs.reader import read_book
    from ucp_xl.jobs.solve import solve_reading
    from ucp_xl.template.examples import example_path

    return solve_reading(read_book(FileBook(example_path("small")))).total_cost


def _solver() -> Finding:
    from ucp_xl.results.wording import number

    cost = number(solved_example(), 0)
    return Finding("ok", f"The solver works: the small example costs Rs {cost}.")


def _packages() -> Finding:
    from ucp_xl.hosts.live.link import import_xlwings

    for name in _PACKAGES[places.system()]:
        import_module(name)
    return Finding("ok", f"xlwings {import_xlwings().__version__} is ready.")


def _addin() -> Finding:
    from pyopenvba import ExcelFile

    from ucp_xl.addin.modules import vba_modules

    path = places.startup_folder() / places.ADDIN
    if not path.is_file():
        return Finding("FAILED", f"The add-in is not installed at {path}.", INSTALL)
    with ExcelFile(path) as file:
        installed = file.vba_modules()
    wanted = vba_modules(python_places(), ribbon=True)
    return check(
        all(installed.get(name, "").endswith(source) for name, source in wanted.items()),
        f"The add-in is installed at {path}.",
        "The add-in was built by another version of ucp-xl, xlwings or Python.",
        INSTALL,
    )


def _windows() -> Iterator[Finding]:
    yield check(
        dll_folder(),
        "xlwings' DLL, which the worksheet functions need, is there.",
        "xlwings' DLL is missing, so the worksheet functions cannot run.",
        _reinstall("xlwings") + ", then: ucp-xl install",
    )
    if "WindowsApps" in sys.base_prefix:
        fix = "Install ucp-xl with uv, or with Python from python.org."
        text = (
            "This Python is from the Microsoft Store, which hides the files it writes from Excel."
        )
        yield Finding("FAILED", text, fix)
    if not sys.executable.isascii():
        fix = "If they show an error, install Python and ucp-xl in a folder such as C:\\ucp-xl."
        yield Finding("note", "The worksheet functions may not start from this folder's name.", fix)
    hives = ("HKEY_CURRENT_USER", "HKEY_LOCAL_MACHINE")
    if any(registry(hive, _VBA_POLICY, "VBAOff") for hive in hives):
        fix = "Ask your IT department. `ucp-xl solve BOOK` needs no macros."
        yield Finding("FAILED", "A policy has turned off all macros in Office.", fix)


def _reinstall(packages: str) -> str:
    return f"Reinstall ucp-xl, with its packages ({packages})"
