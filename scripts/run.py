"""Run ucp-xl from a checkout. The first use makes .venv and installs the project in it.

    python3 scripts/run.py solve workbook/rajasthan.xlsx --out rajasthan.xlsx
    python3 scripts/run.py test [pytest's arguments]
    python3 scripts/run.py lint
    python3 scripts/run.py workbooks
    python3 scripts/run.py bundle --out FOLDER

Anything but the last four is passed to the ucp-xl command. UCP_XL_VENV names another folder for
the environment. Only the standard library may be imported here.
"""

import hashlib
import os
import signal
import subprocess
import sys
from pathlib import Path

OLDEST_PYTHON = (3, 11)
ROOT = Path(__file__).resolve().parent.parent
VENV = Path(os.environ.get("UCP_XL_VENV") or ROOT / ".venv").resolve()
PYTHON = str(VENV / "Scripts" / "python.exe" if os.name == "nt" else VENV / "bin" / "python")
STAMP = VENV / "ucp-xl-installed.txt"
LINTERS = (
    ["ruff", "check", "."],
    ["ruff", "format", "--check", "."],
    ["lint-imports", "--no-logo"],
    ["mypy"],
)


def set_up(command, advice):
    # Standard output is kept for the command itself, which may be printing JSON.
    if subprocess.call(command, cwd=ROOT, stdout=sys.stderr):
        sys.exit(advice)


def make_environment():
    if (VENV / "pyvenv.cfg").exists() and Path(PYTHON).exists() and STAMP.exists():
        return
    if VENV.exists() and any(VENV.iterdir()) and not (VENV / "pyvenv.cfg").exists():
        sys.exit(f"{VENV} holds something other than a Python environment. Move it away.")
    advice = f"Could not make {VENV}. On Debian or Ubuntu, install python3-venv first."
    set_up([sys.executable, "-m", "venv", str(VENV)], advice)
    STAMP.write_text("", encoding="utf-8")


def install(for_development):
    """Installs again only when the dependencies have changed or the checkout has moved."""
    digest = hashlib.sha256(os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    target = ".[dev]" if for_development else "."
    make_environment()
    if STAMP.read_text(encoding="utf-8") in (f"{digest} {target}", f"{digest} .[dev]"):
        return
    print(f"Installing in {VENV}. The first time takes a few minutes.", file=sys.stderr, flush=True)
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    set_up([*pip, "--editable", target], "The install failed; pip gives the reason above.")
    # As pip does for a wheel. It saves a part of every start where Python keeps no cache.
    subprocess.call([PYTHON, "-m", "compileall", "-qq", str(ROOT / "ucp_xl")])
    STAMP.write_text(f"{digest} {target}", encoding="utf-8")


def hand_over(arguments):
    """Leaves Ctrl-C to the command, which uses it to keep the best schedule."""
    if os.name != "nt":
        os.execv(PYTHON, [PYTHON, *arguments])
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call([PYTHON, *arguments])


def main(words):
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"ucp-xl needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    task = words[0] if words else ""
    install(for_development=task in ("test", "lint", "bundle"))
    if task == "lint":
        folder = Path(PYTHON).parent
        return max(subprocess.call([folder / name, *flags], cwd=ROOT) for name, *flags in LINTERS)
    if task == "test":
        os.chdir(ROOT)
        return hand_over(["-m", "pytest", "-n", "2", "--dist", "loadgroup", *words[1:]])
    if task == "workbooks":
        return hand_over([str(ROOT / "scripts" / "build_workbooks.py"), *words[1:]])
    if task == "bundle":
        return hand_over([str(ROOT / "scripts" / "bundle" / "build.py"), *words[1:]])
    # -P: a stray numpy.py beside the user's workbook must not be imported.
    return hand_over(["-P", "-m", "ucp_xl", *words])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("Stopped. Run it again to finish installing.")
