"""A new Wine prefix, with no Python in it. Every work-around for Wine is in this file."""

import json
import os
import subprocess
from pathlib import Path
from typing import NamedTuple

import pytest

from tests.cases import ROOT
from tests.ooxml import tool

# Rust's libraries need this function, which Wine 8 has only under an older name.
_RANDOM_NUMBERS = "LIBRARY bcryptprimitives.dll\nEXPORTS\nProcessPrng=advapi32.SystemFunction036\n"
# Wine 8 crashes in both, and Python has another way to do each.
_PYTHON_GAPS = "import sys, _winapi; sys.modules['_wmi'] = None; del _winapi.CopyFile2\n"


class Ran(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.out + self.err
        return json.loads(self.out)


class Wine:
    def __init__(self, prefix, user):
        self.prefix = prefix
        self.profile = prefix / "drive_c" / "users" / user
        self.installed = self.profile / "AppData/Local/Programs/ucp-xl"
        self._wine = tool("wine64", "/usr/lib/wine/wine64")
        self._server = tool("wineserver", "/usr/lib/wine/wineserver")
        self._environment = {
            "PATH": os.environ["PATH"],
            "HOME": str(prefix),
            "USER": user,
            "LC_ALL": "C.UTF-8",
            "WINEPREFIX": str(prefix),
            "WINEDEBUG": "-all",
            # No offer to download .NET or a browser. Wine's own C library lacks what numpy needs.
            "WINEDLLOVERRIDES": "mscoree=;mshtml=;winedbg.exe=d;winemenubuilder.exe=d;ucrtbase=n,b",
        }

    def start(self):
        self._detached(self._wine, "wineboot", "--init")
        self._detached(
            self._wine, "reg", "add", r"HKCU\Software\Wine\Drivers", "/v", "Graphics", "/d", "null"
        )
        self._detached(self._server, "--wait")
        definition = self.prefix / "random.def"
        definition.write_text(_RANDOM_NUMBERS)
        library = self.prefix / "drive_c/windows/system32/bcryptprimitives.dll"
        self._detached(
            tool("ld"), "-m", "i386pep", "--shared", "-e", "0", "-o", library, definition
        )
        # Wine's services start now and stay, so that none inherits a pipe that a test reads.
        self._detached(self._server, "--persistent")
        self._detached(self._wine, "cmd", "/c", "exit")

    def stop(self):
        subprocess.run([self._server, "--kill"], env=self._environment, timeout=60)

    def fill_gaps(self, python_folder):
        (python_folder / "Lib/site-packages/wine.pth").write_text(_PYTHON_GAPS)

    def path(self, path):
        drive = self.prefix / "drive_c"
        inside = Path(path).is_relative_to(drive)
        text = f"C:/{Path(path).relative_to(drive)}" if inside else f"Z:{path}"
        return text.replace("/", "\\")

    def run(self, *words, cwd=None, **environment):
        command = [self.path(word) if isinstance(word, Path) else word for word in words]
        done = subprocess.run(
            [self._wine, *command],
            cwd=cwd or self.profile,
            env=self._environment | environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=900,
        )
        out, err = (text.decode(errors="replace") for text in (done.stdout, done.stderr))
        return Ran(done.returncode, out, err)

    def double_click(self, script, *dropped):
        return self.run("cmd", "/c", "call", script, *dropped)

    def python(self, *words, **options):
        return self.run(self.installed / "python/python.exe", *words, **options)

    def ucp_xl(self, *words, **options):
        return self.python("-m", "ucp_xl", *words, **options)

    def inside(self, script, *words):
        """Runs a file of `inside/` on the installed Python, and gives the JSON that it prints."""
        # After the installed packages, so that only the tests' own tools are borrowed.
        borrowed = [self.path(ROOT), self.path(Path(pytest.__file__).parents[1])]
        start = (
            f"import sys, runpy; sys.path += {borrowed!r}; sys.dont_write_bytecode = True; "
            f"runpy.run_module('tests.windows.inside.{script}', run_name='__main__')"
        )
        return self.python("-c", start, *words).json

    def _detached(self, *command):
        quiet = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
        subprocess.run(command, env=self._environment, check=True, timeout=600, **quiet)
