"""Where the add-in's files go. All are the user's own, so none needs an administrator."""

import os
import sys
from pathlib import Path

ADDIN = "ucp-xl.xlam"
MACRO_BOOK = "ucp-xl-buttons.xlsm"
MAC_SCRIPT = "ucp-xl.applescript"
RECORD = "places.txt"


def system() -> str:
    """`win32`, `darwin`, or one that has no Excel."""
    return sys.platform


def own_folder() -> Path:
    return Path.home() / ".ucp-xl"


def com_cache_folder() -> Path:
    return own_folder() / "gen_py"


def startup_folder() -> Path:
    """Excel opens, and trusts, what it finds here."""
    if system() == "darwin":
        office = Path.home() / "Library/Group Containers/UBF8T346G9.Office"
        return office / "User Content.localized/Startup.localized/Excel"
    roaming = Path(os.environ.get("APPDATA") or Path.home() / "AppData/Roaming")
    return roaming / "Microsoft/Excel/XLSTART"


def mac_script_folder() -> Path:
    """The one place from which Excel's sandbox lets a macro run a script."""
    return Path.home() / "Library/Application Scripts/com.microsoft.Excel"
