"""Messages and questions for the user."""

import ctypes
import os
import subprocess
import sys
import webbrowser
from collections.abc import Sequence
from itertools import accumulate
from pathlib import Path

from ucp_xl.addin.places import own_folder
from ucp_xl.hosts.live.link import Link
from ucp_xl.hosts.live.retry import is_busy

TITLE = "Unit commitment"
# A message box has no scroll bar, and must fit a laptop's screen.
_MOST_ROWS = 28
_LETTERS_A_ROW = 70
_MOST_SPACED_LINES = 6
_MB_ICONWARNING = 0x30
_MB_TOPMOST = 0x40000


def tell(link: Link, lines: Sequence[str], alarm: bool = False) -> None:
    """What the box cannot hold opens as a text file, which can stay beside the sheet."""
    rows = accumulate(1 + len(line) // _LETTERS_A_ROW for line in lines)
    shown = list(lines[: max(1, sum(filled <= _MOST_ROWS for filled in rows))])
    cut = len(shown) < len(lines)
    if cut:
        shown.append(f"And {len(lines) - len(shown)} more. The whole list opens next.")
    _box(link, shown, "ok", "critical" if alarm else "info")
    if cut:
        path = own_folder() / "messages.txt"
        path.write_text("\n".join(lines) + "\n", encoding="utf-8-sig")
        open_for_user(path)


def tell_without_excel(text: str) -> None:
    if sys.platform == "win32":
        ctypes.windll.user32.MessageBoxW(None, text, TITLE, _MB_ICONWARNING | _MB_TOPMOST)
    elif sys.platform == "darwin":
        script = f'on run argv\ndisplay alert "{TITLE}" message (item 1 of argv)\nend run'
        subprocess.run(["/usr/bin/osascript", "-e", script, "--", text], check=False)
    else:
        print(text, file=sys.stderr)


def agrees(link: Link, lines: Sequence[str]) -> bool:
    return _box(link, lines, "yes_no", "info") == "yes"


def open_for_user(path: Path) -> None:
    if sys.platform == "win32":
        os.startfile(path)
    elif sys.platform == "darwin":
        subprocess.run(["/usr/bin/open", path], check=True)
    else:
        webbrowser.open(path.as_uri())


def _box(link: Link, lines: Sequence[str], buttons: str, mode: str) -> str:
    gap = "\n\n" if len(lines) <= _MOST_SPACED_LINES else "\n"
    try:
        return str(link.app.alert(gap.join(lines), TITLE, buttons, mode))
    except Exception as error:
        # On Mac the call gives up on a box that is left open. Asking again would pile them up.
        if not is_busy(error) and buttons == "ok":
            # The box belongs to the workbook's window, which may have been closed.
            tell_without_excel(gap.join(lines))
        return ""
