"""The workbooks that ship with the package, and writing a new one without harming another."""

import os
from functools import partial
from pathlib import Path

from ucp_xl.cells.errors import refusal
from ucp_xl.hosts.file.disk import Saved, store
from ucp_xl.hosts.file.losses import holds_other_work
from ucp_xl.hosts.file.targets import check_place

EXAMPLES = {
    "template": "the core tables, empty, to fill in",
    "small": "a day that can be followed by eye",
    "rajasthan": "a year of Rajasthan, reconstructed from public sources",
    "day-ahead": "96 blocks with the exchange and a battery",
    "plan-2030": "an illustrative year to plan for, with a PPA and a battery on offer",
    "west": "a year of three western states and their lines, reconstructed from public sources",
}

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel holds the folder inside the package; a checkout, beside it.
FOLDER = (_PACKAGE if (_PACKAGE / "workbook").is_dir() else _PACKAGE.parent) / "workbook"


def example_path(name: str) -> Path:
    return FOLDER / f"{name}.xlsx"


def copy_example(name: str, target: Path, overwrite: bool = False) -> Saved:
    return write_new_workbook(target, example_path(name).read_bytes(), overwrite)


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
