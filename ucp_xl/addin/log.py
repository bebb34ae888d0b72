"""The last unexpected failure of a button. Python has no window there, so `doctor` shows it."""

import contextlib
import time
import traceback
from pathlib import Path

from ucp_xl.addin.places import own_folder


def log_path() -> Path:
    return own_folder() / "last-error.txt"


def log_failure(error: Exception) -> None:
    """The first line leaves out the error's text, which may quote a workbook."""
    frames = traceback.extract_tb(error.__traceback__)[-3:]
    where = ", ".join(f"{Path(frame.filename).name}:{frame.lineno}" for frame in frames)
    headline = f"{time.strftime('%d %b %Y %H:%M')}: {type(error).__name__} at {where}"
    with contextlib.suppress(OSError):
        text = f"{headline}\n{''.join(traceback.format_exception(error))}"
        log_path().write_text(text, encoding="utf-8", errors="replace")


def last_failure() -> str:
    """When and where it was, or nothing."""
    try:
        return log_path().read_text(encoding="utf-8", errors="replace").partition("\n")[0]
    except OSError:
        return ""
