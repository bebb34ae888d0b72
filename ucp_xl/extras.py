"""How to add an optional package, or mend a broken one, for the way this copy was installed."""

import sys
from importlib.util import find_spec
from pathlib import Path
from typing import Literal

Extra = Literal["highs", "solar", "dask"]

MODULES: dict[Extra, str] = {"highs": "highspy", "solar": "pvlib", "dask": "distributed"}
_UNZIP_AGAIN = "Close Excel, unzip the Windows download again and double-click Install.cmd."


def is_installed(extra: Extra) -> bool:
    return find_spec(MODULES[extra]) is not None


def is_windows_download() -> bool:
    return (Path(sys.prefix) / "bundle.txt").is_file()


def how_to_install(extra: Extra) -> str:
    """It ends with the command, so it must come last in a message."""
    if is_windows_download():
        if extra == "highs":
            return f"The Windows download has it, so this copy is damaged. {_UNZIP_AGAIN}"
        return (
            f"The Windows download leaves out the {extra} extra. To have it, install ucp-xl with "
            "uv or pip instead, as the manual's guide to the add-in describes."
        )
    if _is_uv_tool():
        # uv removes any extra that is not named again.
        wanted = ",".join(name for name in MODULES if name == extra or is_installed(name))
        return f'In the folder that you installed ucp-xl from, run: uv tool install ".[{wanted}]"'
    return f'Install it with: {_pip_install()} "ucp-xl[{extra}]"'


def how_to_repair(packages: str) -> str:
    if is_windows_download():
        return _UNZIP_AGAIN
    if _is_uv_tool():
        return "Close Excel and run: uv tool upgrade --reinstall ucp-xl"
    versions = (_pinned(package) for package in packages.split())
    return f"Close Excel and run: {_pip_install()} --force-reinstall --no-deps {' '.join(versions)}"


def _pinned(package: str) -> str:
    """The version that is there, as the newest may not be one that ucp-xl works with."""
    from importlib.metadata import PackageNotFoundError, version

    try:
        return f"{package}=={version(package)}"
    except PackageNotFoundError:
        return package


def _is_uv_tool() -> bool:
    return (Path(sys.prefix) / "uv-receipt.toml").is_file()


def _pip_install() -> str:
    """By its full path: scripts/run.py keeps a Python of its own, which plain `pip` would miss."""
    python = f'"{sys.executable}"' if " " in sys.executable else sys.executable
    return f"{python} -m pip install" if find_spec("pip") else f"uv pip install --python {python}"
