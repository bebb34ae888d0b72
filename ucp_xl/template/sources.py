"""The text that the shipped workbooks are built from.

In workbook/source, NAME/ holds a workbook's tables, and NAME.toml its first sheet and any
further settings. It may borrow another example's series, so that a year is stored only once.
"""

import tomllib
from collections.abc import Mapping
from datetime import datetime
from typing import cast

from ucp_xl.cells.book import Cell, Rows
from ucp_xl.inputs.csv_folder import read_csv_folder
from ucp_xl.template.about_sheet import About
from ucp_xl.template.examples import FOLDER


def read_example(name: str) -> tuple[dict[str, Rows], About]:
    source = FOLDER / "source" / name
    about = tomllib.loads(source.with_suffix(".toml").read_text(encoding="utf-8"))
    tables = read_csv_folder(source) if source.is_dir() else {}
    if settings := about.pop("settings", {}):
        tables["Settings"] = [*tables["Settings"], *settings.items()]
    if borrowed := about.pop("borrowed", {}):
        lender, years = source.with_name(borrowed.pop("source")), borrowed.pop("years_later")
        theirs = read_csv_folder(lender)
        tables |= {table: _moved(theirs[table], years, by) for table, by in borrowed.items()}
    return tables, About(**about)


def _moved(rows: Rows, years: int, factors: Mapping[Cell, float]) -> Rows:
    """A series some years later, without 29 February, and with each column scaled."""
    header, *body = rows
    scales, moved = [factors[name] for name in header[1:]], [header]
    for time, *values in body:
        assert isinstance(time, datetime)
        if (time.month, time.day) != (2, 29):
            mw = (round(cast(float, x) * by) for x, by in zip(values, scales, strict=True))
            moved.append([time.replace(year=time.year + years), *mw])
    return moved
