"""Write docs/reference/workbook.md, and the marked tables of other pages, from declarations."""

import re
import runpy
import textwrap
from collections.abc import Iterable
from pathlib import Path

from ucp_xl.inputs.fields import TABLES, Field, Table
from ucp_xl.inputs.settings import SETTINGS

PAGE = Path(__file__).resolve().parent.parent / "docs" / "reference" / "workbook.md"
PAGES_WITH_TABLES = [PAGE.with_name("commands.md"), PAGE.with_name("functions.md")]
_MARKED_TABLE = re.compile(
    r"(<!-- scripts/build_reference.py writes the table of (\w+) -->\n)(?:\|.*\n)*"
)

INTRODUCTION = """\
<!-- Made by scripts/build_reference.py from ucp_xl/inputs/declared and settings.py. -->
# Workbook reference

Each input is a named range or an Excel Table, on any sheet, with its header row. A workbook
needs `Demand`, and `Generators` or `Contracts`; the rest are optional. Columns come in any order,
and the **bold** ones are required. A column that is not recognised is left alone and listed in
the checks.

[Inputs](inputs.md) has the other units, layouts and spellings that are accepted, and what to do
about an error. [The model](model.md) says how each value is used, and [Results](results.md)
describes the sheets that a solve writes.
"""


def reference() -> str:
    contents = ", ".join(f"[{name}](#{name.lower()})" for name in TABLES)
    parts = [INTRODUCTION, _wrapped(f"Tables: {contents}."), *map(_section, TABLES.values())]
    return "\n".join(parts)


def with_current_tables(page: Path) -> str:
    tables = runpy.run_path(str(Path(__file__).with_name("reference_tables.py")))["TABLES"]
    return _MARKED_TABLE.sub(lambda mark: mark[1] + tables[mark[2]](), page.read_text("utf-8"))


def _section(table: Table) -> str:
    if table.layout == "settings":
        text = f"Two columns, Setting and Value. {table.help}"
        rows = _rows("Setting", SETTINGS.values())
    else:
        text = table.help
        rows = _rows("Column", [*table.fields, *filter(None, [table.per_source])])
    return f"## {table.name}\n\n{_wrapped(text)}\n{rows}"


def _rows(kind: str, fields: Iterable[Field]) -> str:
    lines = [f"| {kind} | Meaning | Holds | If blank | Also read from |", "|---|---|---|---|---|"]
    for field in fields:
        header = f"**{field.header}**" if field.required else field.header
        others = ", ".join((*field.aliases, *field.loosely))
        lines.append(
            f"| {header} | {field.help} | {field.expected} | {field.if_blank} | {others} |"
        )
    return "\n".join(lines) + "\n"


def _wrapped(text: str) -> str:
    return textwrap.fill(text, 100, break_long_words=False, break_on_hyphens=False) + "\n"


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8", newline="\n")
    for page in PAGES_WITH_TABLES:
        page.write_text(with_current_tables(page), encoding="utf-8", newline="\n")
