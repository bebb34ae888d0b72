"""Whether a file can be saved under a name. It is worth knowing before a long solve."""

import os
import re
from pathlib import Path

from ucp_xl.cells.errors import refusal

ON_WINDOWS = os.name == "nt"

_LONGEST_NAME = 255
_FORBIDDEN_ON_WINDOWS = re.compile(r'[<>:"|?*\x01-\x1f]')
_WINDOWS_DEVICE = re.compile(r"(CON|PRN|AUX|NUL|COM[1-9]|LPT[1-9]) *(\.|$)", re.IGNORECASE)


def check_name(target: Path) -> None:
    """Raises InputError if no file or folder can have this name."""
    for name in target.parts[1:] if target.anchor else target.parts:
        if fault := _name_fault(name):
            raise refusal(fault, target)


def check_place(target: Path) -> None:
    """Raises InputError if a file cannot be put here."""
    check_name(target)
    if target.is_dir():
        raise refusal("This is a folder. Give the name of a file.", target)
    if not target.parent.is_dir():
        raise refusal(f"There is no folder {target.parent}.", target)
    if target.exists() and not target.is_file():
        raise refusal("This is a device or a pipe. Give the name of a file.", target)


def _name_fault(name: str) -> str:
    if "\0" in name:
        return "A name cannot hold a null character."
    if len(name if ON_WINDOWS else os.fsencode(name)) > _LONGEST_NAME:
        return "The name is too long. Choose a shorter one."
    if not ON_WINDOWS or name == "..":
        return ""
    if _FORBIDDEN_ON_WINDOWS.search(name):
        return 'Windows allows none of < > : " | ? * in a name. Choose another.'
    if device := _WINDOWS_DEVICE.match(name):
        return f"Windows keeps the name {device[1].upper()} for a device. Choose another."
    if name.endswith((" ", ".")):
        return "Windows allows no name that ends in a space or a full stop. Choose another."
    return ""
