"""Writing a new workbook without harming a file that is already there."""

import os
from functools import partial
from pathlib import Path

from ucp_xl.cells.errors import refusal
from ucp_xl.hosts.file.disk import Saved, store
from ucp_xl.hosts.file.losses import holds_other_work
from ucp_xl.hosts.file.targets import check_place


def check_new_workbook(target: Path, overwrite: bool) -> None:
    check_place(target)
    if target.suffix.lower() != ".xlsx":
        raise refusal("The name must end in .xlsx, or Excel will not open the file.", target)
    if os.path.lexists(target) and not overwrite:
        fault = "This file exists and was left as it is. Choose another name, or add --force."
        raise refusal(fault, target)


def write_new_workbook(target: Path, content: bytes, overwrite: bool) -> Saved:
    check_new_workbook(target, overwrite)
    worth_keeping = partial(holds_other_work, surviving=[content])
    return store(target, content, None, worth_keeping, label="new")
