"""The page that Help opens. It is made from the declarations, so it needs no network."""

from collections.abc import Iterable
from html import escape

from ucp_xl.addin.buttons import buttons
from ucp_xl.addin.dialogs import open_for_user
from ucp_xl.addin.places import own_folder
from ucp_xl.cells import styles
from ucp_xl.functions import FUNCTIONS
from ucp_xl.inputs.fields import JOB_TABLES, TABLES
from ucp_xl.version import __version__

_PAGE = """<!doctype html>
<html lang="en"><meta charset="utf-8"><title>Unit commitment: help</title>
<style>
body {{ font: 15px/1.45 system-ui, sans-serif; max-width: 54em; margin: 2em auto; padding: 0 1em }}
h1, h2 {{ color: {navy} }}
table {{ border-collapse: collapse; width: 100% }}
th, td {{ text-align: left; vertical-align: top; padding: .3em .6em; border-top: 1px solid {pale} }}
</style>
<h1>Unit commitment</h1>
<ol>
<li>Open an <b>Example</b> to see a finished workbook, or a <b>New workbook</b> to fill in.
<li>Press <b>Check inputs</b>, and fix what it lists.
<li>Press <b>Solve</b>. The status bar shows progress, and you can go on working.
<li>Read the <b>Summary</b> sheet. It says so when the inputs have changed since the solve.
</ol>
<p>Each solve replaces the result sheets, so keep your own formulas and charts on other sheets.
Excel cannot undo what a button writes. If something does not work, press <b>Doctor</b>.</p>
<h2>Buttons</h2>{buttons}
<h2>Input tables</h2>
<p>Each is a named range or an Excel Table, with its header row. <b>Add table</b> adds one that
your workbook lacks. Point at a header to see what its column takes.</p>{tables}
<h2>Worksheet functions (Windows only)</h2>{functions}
<p>ucp-xl {version}</p></html>
"""


def help_page() -> str:
    return _PAGE.format(
        navy=styles.NAVY,
        pale=styles.PALE,
        buttons=_table((button.label, button.help) for button in buttons()),
        tables=_table((table.name, table.help) for table in (TABLES | JOB_TABLES).values()),
        functions=_table((name, f.help) for name, f in FUNCTIONS.items()),
        version=__version__,
    )


def show_help() -> None:
    path = own_folder() / "help.html"
    path.write_text(help_page(), encoding="utf-8")
    open_for_user(path)


def _table(rows: Iterable[tuple[str, str]]) -> str:
    lines = (f"<tr><th>{escape(name)}<td>{escape(text)}\n" for name, text in rows)
    return f"<table>\n{''.join(lines)}</table>"
