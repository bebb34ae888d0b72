"""What a caller gives, as the reader takes it."""

import os
from collections.abc import Mapping
from datetime import date
from pathlib import Path
from typing import TypeAlias, TypedDict

import pandas as pd

from ucp_xl.api.frames import as_cell, frame_rows
from ucp_xl.cells.memory import MemoryBook
from ucp_xl.inputs.fields import TABLES

FileName: TypeAlias = str | os.PathLike[str]
Frames: TypeAlias = Mapping[str, pd.DataFrame]


class Overrides(TypedDict, total=False):
    """In place of the settings, as the flags of `ucp-xl solve` are. None leaves one as it is."""

    start: date | str | None
    days: float | None
    look_ahead: float | None
    """Hours."""
    period: int | None
    """Minutes."""
    scenario: str | None
    method: str | None
    gap: float | None
    """Percent."""
    time_limit: float | None
    """Seconds."""
    solver: str | None


def as_path(name: FileName) -> Path:
    return Path(name).expanduser()


def as_overrides(given: Mapping[str, object]) -> dict[str, object]:
    known = Overrides.__annotations__
    if unknown := [key for key in given if key not in known]:
        raise TypeError(f"Unexpected argument {unknown[0]!r}; expected {', '.join(known)}.")
    return {key: as_cell(value) for key, value in given.items() if value is not None}


def as_book(tables: Frames) -> MemoryBook:
    rows = {}
    for name, frame in tables.items():
        if not isinstance(frame, pd.DataFrame):
            raise TypeError(f"{name} is a {type(frame).__name__}; expected a DataFrame.")
        timed = isinstance(frame.index, pd.DatetimeIndex)
        first = TABLES[name].headers[0] if name in TABLES else "Time" if timed else "Name"
        rows[name] = frame_rows(frame, first)
    return MemoryBook(rows)
