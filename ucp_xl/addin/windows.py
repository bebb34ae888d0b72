"""What a process must put right on Windows before it imports xlwings. Elsewhere, nothing."""

import os
import sys
from importlib import import_module
from pathlib import Path

from ucp_xl.addin import places


def use_own_com_cache() -> None:
    """pywin32 keeps its wrappers for Excel under %TEMP%, and fails once a cleaner thins them."""
    if sys.platform == "win32":
        folder = places.com_cache_folder() / f"{sys.version_info.major}.{sys.version_info.minor}"
        folder.mkdir(parents=True, exist_ok=True)
        win32com = import_module("win32com")
        vars(win32com)["__gen_path__"] = str(folder)
        win32com.gen_py.__path__ = [str(folder)]


def restore_environment() -> None:
    """xlwings' DLL passes the environment as ANSI, so a user name in Devanagari arrives as ???."""
    if sys.platform == "win32" and not Path.home().is_dir():
        api, profile, security = map(import_module, ("win32api", "win32profile", "win32security"))
        access = security.TOKEN_QUERY | security.TOKEN_DUPLICATE | security.TOKEN_IMPERSONATE
        user = security.OpenProcessToken(api.GetCurrentProcess(), access)
        for name, value in profile.CreateEnvironmentBlock(user, False).items():
            if not value.isascii():
                os.environ[name] = value
