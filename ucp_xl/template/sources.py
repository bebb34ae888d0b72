"""The text that the shipped workbooks are built from.

In workbook/source, NAME/ holds a workbook's tables, and NAME.toml its first sheet and any
further settings.
"""

import tomllib

from ucp_xl.cells.book import Rows
from ucp_xl.inputs.csv_folder import read_csv_folder
from ucp_xl.template.about_sheet import About
from ucp_xl.template.examples import FOLDER


def read_example(name: str) -> tuple[dict[str, Rows], About]:
    source = FOLDER / "source" / name
    about = tomllib.loads(source.with_suffix(".toml").read_text(encoding="utf-8"))
    tables = read_csv_folder(source) if source.is_dir() else {}
    if settings := about.pop("settings", {}):
        tables["Settings"] = [*tables["Settings"], *settings.items()]
    return tables, About(**about)
