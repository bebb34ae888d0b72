"""What the add-in needs, checked without Excel."""

import ctypes
import platform
import sys
from collections.abc import Iterator
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

from ucp_xl import extras
from ucp_xl.addin import places
from ucp_xl.addin.doctor.findings import Finding, attempt, check
from ucp_xl.addin.doctor.libraries import library_findings
from ucp_xl.addin.doctor.policies import policy_findings, registry
from ucp_xl.addin.installing import dll_folder, launcher, python_places
from ucp_xl.addin.log import last_failure, log_path
from ucp_xl.addin.windows import use_own_com_cache
from ucp_xl.version import __version__

_PACKAGES = {"win32": ["win32com.client", "pythoncom"], "darwin": ["appscript", "psutil"]}


def findings() -> Iterator[Finding]:
    system = places.system()
    python = f"Python {platform.python_version()}, {sys.executable}"
    yield Finding("ok", f"ucp-xl {__version__} on {python} ({platform.platform()})")
    yield from library_findings()
    if system not in _PACKAGES:
        yield Finding("note", "This system has no Excel. The commands work without it.")
        return
    yield attempt("xlwings cannot reach Excel", extras.how_to_repair("xlwings"), _packages)
    elsewhere = "Install desktop Excel 2016 or later. Excel in a browser cannot run the add-in."
    yield check(excel_is_installed(), "Excel is installed.", "Excel was not found.", elsewhere)
    yield attempt("The add-in cannot be read", _how_to_install(), _addin)
    path, content = launcher()
    yield check(
        path.is_file() and path.read_bytes() == content,
        "The buttons start this Python.",
        f"{path} is missing, or names another Python.",
        _how_to_install(),
    )
    if system == "win32":
        yield from _windows()
    else:
        yield Finding("note", "Worksheet functions need Excel for Windows. The buttons work here.")
    if failure := last_failure():
        more = f"The details, which may quote your workbook, are in {log_path()}"
        yield Finding("note", f"The add-in last failed on {failure}", more)


def excel_is_installed() -> bool:
    if places.system() == "darwin":
        folders = (Path("/Applications"), Path.home() / "Applications")
        return any((folder / "Microsoft Excel.app").exists() for folder in folders)
    return registry("HKEY_CLASSES_ROOT", r"Excel.Application\CLSID", "") is not None


def _packages() -> Finding:
    from ucp_xl.hosts.live.link import import_xlwings

    use_own_com_cache()
    for name in _PACKAGES[places.system()]:
        import_module(name)
    return Finding("ok", f"xlwings {import_xlwings().__version__} is ready.")


def _addin() -> Finding:
    from pyopenvba import ExcelFile

    from ucp_xl.addin.modules import vba_modules

    path = places.startup_folder() / places.ADDIN
    if not path.is_file():
        return Finding("FAILED", f"The add-in is not installed at {path}.", _how_to_install())
    with ExcelFile(path) as file:
        installed = file.vba_modules()
    wanted = vba_modules(python_places(), ribbon=True)
    return check(
        all(installed.get(name, "").endswith(source) for name, source in wanted.items()),
        f"The add-in is installed at {path}.",
        "The add-in was built by another version of ucp-xl, xlwings or Python.",
        _how_to_install(),
    )


def _dll() -> Finding:
    folder = dll_folder()
    if folder is None:
        text = "xlwings' DLL is missing, so the worksheet functions cannot run."
        return Finding("FAILED", text, extras.how_to_repair("xlwings"))
    if sys.platform == "win32":
        bits = 64 if sys.maxsize > 2**32 else 32
        ctypes.WinDLL(str(folder / f"xlwings{bits}-{version('xlwings')}.dll"))
    return Finding("ok", "xlwings' DLL, which the worksheet functions need, loads.")


def _windows() -> Iterator[Finding]:
    yield attempt("xlwings' DLL does not load", extras.how_to_repair("xlwings"), _dll)
    if "WindowsApps" in sys.base_prefix:
        fix = "Install ucp-xl with uv, or with Python from python.org."
        text = (
            "This Python is from the Microsoft Store, which hides the files it writes from Excel."
        )
        yield Finding("FAILED", text, fix)
    yield from policy_findings()


def _how_to_install() -> str:
    if extras.is_windows_download():
        return "Close Excel and double-click Install.cmd again."
    return "Close Excel and run: ucp-xl install"
