"""Writing a new workbook without harming a file that is already there."""

import os
from pathlib import Path

from ucp_xl.cells.errors import InputError, Problem


def check_new_workbook(target: Path, overwrite: bool) -> None:
    if target.is_dir():
        fault = "This is a folder. Give the name of an .xlsx file."
    elif target.suffix.lower() != ".xlsx":
        fault = "The name must end in .xlsx, or Excel will not open the file."
    elif not target.parent.is_dir():
        fault = f"There is no folder {target.parent}."
    elif os.path.lexists(target) and not overwrite:
        fault = "This file exists and was left as it is. Choose another name, or add --force."
    else:
        return
    raise InputError([Problem(fault, sheet=str(target))])


def write_new_workbook(target: Path, content: bytes, overwrite: bool) -> None:
    """The file appears whole or not at all."""
    check_new_workbook(target, overwrite)
    draft = target.with_name(f".ucp-xl-{os.getpid()}.tmp")
    try:
        draft.write_bytes(content)
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(target)) from error
    finally:
        if os.path.lexists(draft):
            draft.unlink()
