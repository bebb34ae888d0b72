"""The last unexpected failure of a button. Python has no window there, so `doctor` shows it."""

import contextlib
import time
import traceback
from pathlib import Path

from ucp_xl.addin.places import own_folder


def log_path() -> Path:
    return own_folder() / "last-error.txt"


def log_failure() -> None:
    with contextlib.suppress(OSError):
        text = f"{time.strftime('%d %b %Y %H:%M')}\n{traceback.format_exc()}"
        log_path().write_text(text, encoding="utf-8")
