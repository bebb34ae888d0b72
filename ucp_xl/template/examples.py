"""The workbooks that ship with the package."""

from pathlib import Path

from ucp_xl.hosts.file.disk import Saved
from ucp_xl.template.new_file import write_new_workbook

EXAMPLES = {
    "template": "the core tables, empty, to fill in",
    "small": "a day that can be followed by eye",
    "rajasthan": "a year of Rajasthan, reconstructed from public sources",
    "day-ahead": "96 blocks with the exchange and a battery",
}

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel holds the folder inside the package; a checkout, beside it.
FOLDER = (_PACKAGE if (_PACKAGE / "workbook").is_dir() else _PACKAGE.parent) / "workbook"


def example_path(name: str) -> Path:
    return FOLDER / f"{name}.xlsx"


def copy_example(name: str, target: Path, overwrite: bool = False) -> Saved:
    return write_new_workbook(target, example_path(name).read_bytes(), overwrite)
