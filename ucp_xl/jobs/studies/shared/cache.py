"""Finished solves, kept on disk so that an interrupted study resumes.

An entry is plain arrays, never a pickle, and its schedule is audited again before use.
"""

import hashlib
import os
import tempfile
import time
from contextlib import suppress
from dataclasses import fields, is_dataclass
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any, cast, get_args

import numpy as np
from platformdirs import user_cache_path

from ucp_xl.case import Case, Options, Schedule, Solution
from ucp_xl.case.schedule import Ending
from ucp_xl.version import __version__

KEPT_DAYS = 30
_PACKAGE = Path(__file__).parents[3]
_SOLVER_PACKAGES = ("mip", "cbcbox", "highspy")
_ARRAYS = [field.name for field in fields(Schedule)]


@cache
def code_key(package: Path = _PACKAGE) -> str:
    """A version number is not enough: code changes between releases, and so may the solver."""
    solver = [*map(_installed_version, _SOLVER_PACKAGES), os.environ.get("PMIP_CBC_LIBRARY")]
    digest = hashlib.sha256(repr([__version__, solver]).encode())
    for path in sorted(package.rglob("*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()


def _installed_version(package: str) -> str | None:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return None


def case_key(case: Case, options: Options) -> str:
    """Changes with any figure of the case, any option, our own code and the solver's version."""
    digest = hashlib.sha256()

    def add(value: Any) -> None:
        if isinstance(value, np.ndarray):
            digest.update(f"{value.dtype}{value.shape}".encode() + value.tobytes())
        elif is_dataclass(value):
            add([getattr(value, field.name) for field in fields(value)])
        elif isinstance(value, tuple | list):
            digest.update(f"[{len(value)}]".encode())
            for item in value:
                add(item)
        else:
            digest.update(f"{value!r};".encode())

    add([code_key(), case, options])
    return digest.hexdigest()


class Cache:
    """It lies in the user's own folder, so a workbook from someone else brings no entries."""

    def __init__(self, folder: Path | None = None) -> None:
        usual = os.environ.get("UCP_XL_CACHE") or user_cache_path("ucp-xl", appauthor=False)
        self.folder = folder or Path(usual) / "solves"

    def load(self, key: str) -> Solution | None:
        try:
            with self._path(key).open("rb") as file, np.load(file, allow_pickle=False) as saved:
                ending = str(saved["ending"])
                solution = Solution(
                    schedule=Schedule(**{name: saved[name] for name in _ARRAYS}),
                    bound=float(saved["bound"]) if "bound" in saved else None,
                    ending=cast(Ending, ending),
                    seconds=float(saved["seconds"]),
                    prices=saved.get("prices"),
                )
        except Exception:  # Damage shows as a dozen kinds of error, and all mean "solve again".
            return None
        return solution if ending in get_args(Ending) else None

    def save(self, key: str, solution: Solution) -> None:
        """Whole or not at all. Raises OSError."""
        values = {name: getattr(solution.schedule, name) for name in _ARRAYS}
        for name in ("bound", "ending", "seconds", "prices"):
            if (value := getattr(solution, name)) is not None:
                values[name] = value
        self.folder.mkdir(parents=True, exist_ok=True)
        handle, draft = tempfile.mkstemp(".solve.part", dir=self.folder)
        try:
            with os.fdopen(handle, "wb") as file:
                np.savez_compressed(file, **values)
            Path(draft).replace(self._path(key))
        finally:
            Path(draft).unlink(missing_ok=True)

    def prune(self) -> None:
        oldest = time.time() - KEPT_DAYS * 86_400
        for path in self.folder.glob("*.solve.*"):
            with suppress(OSError):
                if path.stat().st_mtime < oldest:
                    path.unlink()

    def _path(self, key: str) -> Path:
        return self.folder / f"{key}.solve.npz"
