"""Put the add-in's files in place, and take them away."""

import contextlib
import os
import shlex
import shutil
import site
import sys
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path

from ucp_xl.addin import places
from ucp_xl.template.examples import FOLDER

_MAC_SCRIPT = """\
-- Excel's sandbox lets the ucp-xl add-in start Python only through this script.
on launchPython(theRequest)
\tdo shell script "{python} -E -P -m ucp_xl.addin " & quoted form of theRequest & {tail}
\treturn ""
end launchPython
"""


class InstallError(RuntimeError):
    """The text is for the user."""


def python_places() -> list[str]:
    """What UcpPlace in the VBA asks for: the interpreter, xlwings' DLLs and the examples."""
    return [sys.executable, str(dll_folder() or sys.prefix), str(FOLDER)]


def dll_folder() -> Path | None:
    dll = f"xlwings64-{version('xlwings')}.dll"
    folders = (Path(sys.prefix), Path(sys.executable).parent, Path(site.getuserbase()))
    return next((folder for folder in folders if (folder / dll).is_file()), None)


def launcher() -> tuple[Path, bytes]:
    """The file of the user's own that says which Python the buttons start."""
    if places.system() == "darwin":
        return places.mac_script_folder() / places.MAC_SCRIPT, mac_script(sys.executable)
    return places.own_folder() / places.RECORD, "\r\n".join(python_places()).encode("utf-16")


def mac_script(python: str) -> bytes:
    """In ASCII, since AppleScript guesses at the encoding of anything else."""
    word = shlex.quote(python)
    if not python.isascii():
        octal = "".join(f"\\{byte:03o}" for byte in os.fsencode(python))
        word = f"\"$(printf '{octal}')\""
    quoted = word.replace("\\", "\\\\").replace('"', '\\"')
    return _MAC_SCRIPT.format(python=quoted, tail='" >/dev/null 2>&1 &"').encode("ascii")


def install() -> list[Path]:
    from ucp_xl.addin.build import build_addin

    if places.system() not in ("win32", "darwin"):
        raise InstallError(
            "Excel add-ins run on Windows and Mac only. `ucp-xl install --to FOLDER` builds the "
            "files here, and `ucp-xl solve` needs no Excel."
        )
    shutil.rmtree(places.com_cache_folder(), ignore_errors=True)
    addin = places.startup_folder() / places.ADDIN
    return [_put(addin, build_addin(python_places())), _put(*launcher())]


def build_into(folder: Path) -> list[Path]:
    """The add-in and the macro workbook. A macro workbook that is there may hold data: it stays."""
    from ucp_xl.addin.build import build_addin, build_macro_book

    if folder.exists() and not folder.is_dir():
        raise InstallError(f"{folder} is a file. Give a folder.")
    made = [_put(folder / places.ADDIN, build_addin(python_places()))]
    book, copies = folder / places.MACRO_BOOK, 1
    while os.path.lexists(book):
        copies += 1
        book = book.with_stem(f"{Path(places.MACRO_BOOK).stem}-{copies}")
    made.append(_put(book, build_macro_book(python_places())))
    if places.system() in ("win32", "darwin"):
        made.append(_put(*launcher()))
    return made


def uninstall() -> list[Path]:
    removed = []
    for path in (places.startup_folder() / places.ADDIN, launcher()[0]):
        if path.exists():
            with _closed_in_excel(path):
                path.unlink()
            removed.append(path)
    shutil.rmtree(places.own_folder(), ignore_errors=True)
    return removed


def _put(path: Path, content: bytes) -> Path:
    """Whole or not at all: Excel tries to open whatever lies in its startup folder."""
    draft = path.with_name(f"~${path.name}.tmp")
    with _closed_in_excel(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(content)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    return path


@contextlib.contextmanager
def _closed_in_excel(path: Path) -> Iterator[None]:
    try:
        yield
    except PermissionError as error:
        raise InstallError(
            f"{path} cannot be changed. Close Excel and try again. If it is closed, this user "
            "may not write to that folder."
        ) from error
