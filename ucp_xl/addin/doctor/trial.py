"""`doctor --excel`: use the add-in in a real Excel of its own, on copies of the examples."""

import contextlib
import math
import tempfile
import time
from collections.abc import Callable, Iterator
from datetime import time as time_of_day
from functools import partial
from pathlib import Path
from typing import Any

from ucp_xl.addin import places
from ucp_xl.addin.doctor.findings import Finding, attempt, check
from ucp_xl.addin.doctor.libraries import SMALL_EXAMPLE_COST
from ucp_xl.api.files import run_on_file
from ucp_xl.cells.addresses import cell_name
from ucp_xl.cells.book import Book, Region
from ucp_xl.hosts.live.book import LiveBook
from ucp_xl.hosts.live.link import Link, import_xlwings
from ucp_xl.hosts.live.retry import explain, retry
from ucp_xl.inputs.fields import TABLES
from ucp_xl.inputs.settings import SETTINGS
from ucp_xl.jobs import SOLVE
from ucp_xl.jobs.job import Request
from ucp_xl.report.freshness import SLOT_NAME, STALE
from ucp_xl.template.examples import copy_example

TIMEOUT_SECONDS = 180
_REPORT = "Please send us this report, and say what Excel showed."
_GERMAN = {"DecimalSeparator": ",", "ThousandsSeparator": ".", "UseSystemSeparators": False}
_SPARE_SHEET = "About"


def trial_in_excel() -> Iterator[Finding]:
    on_windows = places.system() == "win32"
    try:
        with contextlib.ExitStack() as undo:
            temporary = tempfile.TemporaryDirectory(prefix="ucp-xl-", ignore_cleanup_errors=True)
            folder = Path(undo.enter_context(temporary))
            for name in ("small", "rajasthan"):
                copy_example(name, folder / f"{name}.xlsx")
            app = import_xlwings().App(visible=True, add_book=False)
            undo.callback(_quit, app)
            if on_windows:
                # An Excel that a program starts does not open its startup folder.
                app.books.open(str(places.startup_folder() / places.ADDIN))
            with _opened(app, folder / "small.xlsx") as link:
                yield Finding("ok", f"Excel {app.version} opened the small example.")
                yield from run_steps(link, solve, charts, changed_input, add_table)
                if on_windows:
                    yield from run_steps(link, german_numbers, plain_function)
            yield from _reopened(app, folder / "small.xlsx", on_windows)
            with _opened(app, folder / "rajasthan.xlsx") as link:
                yield from run_steps(link, cancel)
    except Exception as error:
        yield Finding("FAILED", f"Excel stopped the trial: {explain(error) or error}", _REPORT)


def run_steps(link: Link, *steps: Callable[[Link], Finding]) -> Iterator[Finding]:
    for step in steps:
        name = step.__name__.replace("_", " ")
        yield attempt(f'The step "{name}" could not be done', _REPORT, partial(step, link))


def solve(link: Link) -> Finding:
    link.macro("UcpSolve")
    if not _status_shows(link, "Summary"):
        return Finding("FAILED", "Solve did not finish.", _REPORT)
    header, *periods = _named(link, "Result_Costs").value
    total = sum(row[header.index("Total cost (Rs)")] for row in periods)
    bad = f"Solve gave a wrong total cost, Rs {total:,.0f}."
    return check(_is_example_cost(total), "Solve gave the right total cost.", bad, _REPORT)


def charts(link: Link) -> Finding:
    drawn = len(link.book.sheets(LiveBook(link).owned["summary"]).charts)
    return check(drawn, "The Summary has its charts.", "The Summary has no charts.", _REPORT)


def changed_input(link: Link) -> Finding:
    notice, demand = _named(link, SLOT_NAME), _region(LiveBook(link), "Demand")
    was_blank = not notice.value
    link.cells(demand.sheet, cell_name(demand.top + 1, demand.left + 1)).value += 1
    link.app.calculate()
    bad = "The Summary does not tell changed inputs from unchanged ones."
    noticed = was_blank and notice.value == STALE
    return check(noticed, "The Summary notices a changed input.", bad, _REPORT)


def add_table(link: Link) -> Finding:
    link.macro("UcpJobAddTableOutages")
    added = _status_shows(link, "Outages is on") and _region(LiveBook(link), "Outages")
    return check(added, "Add table added Outages.", "Add table did not add Outages.", _REPORT)


def german_numbers(link: Link) -> Finding:
    """With a decimal comma, a percentage, a time and a plain number must each read as itself."""
    with contextlib.ExitStack() as undo:
        for name, value in _GERMAN.items():
            undo.callback(setattr, link.app.api, name, getattr(link.app.api, name))
            setattr(link.app.api, name, value)
        link.put(_SPARE_SHEET, "E1:E3", [[0.25], [0.25], [0.25]])
        link.set_number_format(_SPARE_SHEET, "E1", "0.00%")
        link.set_number_format(_SPARE_SHEET, "E2", "hh:mm")
        book = LiveBook(link)
        read = [row[4] for row in book.rows(_SPARE_SHEET)[:3]]
        percent = book.shown_as_percent(_SPARE_SHEET, 4, 0, 2)
        code = link.number_format(_SPARE_SHEET, "E1")
    return check(
        read == [0.25, time_of_day(6), 0.25] and percent == [True, False, False],
        "Numbers and times read rightly with a German decimal comma.",
        f"With a decimal comma, 25%, 06:00 and 0.25 were read as {read}, and 0.00% as {code}.",
        _REPORT,
    )


def plain_function(link: Link) -> Finding:
    cell = link.cells(_SPARE_SHEET, "E5")
    cell.formula = "=UCP_LANDED(3,0.4,4%)"
    link.app.calculate()
    right = isinstance(cell.value, float) and math.isclose(cell.value, 3.525)
    bad = f"=UCP_LANDED(3, 0.4, 4%) gave {cell.value!r}, not 3.525."
    return check(right, "=UCP_LANDED(3, 0.4, 4%) is 3.525.", bad, _REPORT)


def cancel(link: Link) -> Finding:
    """Ten days with no gap allowed is a search that would not end by itself."""
    book = LiveBook(link)
    settings = _region(book, "Settings")
    labels = [row[settings.left] for row in book.rows(settings.sheet)]
    for key, value in (("days", 10.0), ("gap", 0.0)):
        cell = cell_name(labels.index(SETTINGS[key].header), settings.left + 1)
        link.put(settings.sheet, cell, [[value]])
    link.macro("UcpSolve")
    searching = _status_shows(link, "best Rs")
    link.macro("UcpCancel")
    stopped = searching and _status_shows(link, "stopped, with the best schedule")
    good = "Cancel stopped a long search, and its best schedule was written."
    return check(stopped, good, "Cancel did not stop a long search with a schedule.", _REPORT)


def _reopened(app: Any, path: Path, with_functions: bool) -> Iterator[Finding]:
    """Excel saves the example, a command solves that file, and Excel opens it again."""
    with _opened(app, path) as link:
        if with_functions:
            names = [region.name for region in LiveBook(link).regions() if region.name in TABLES]
            tables = ",".join(f"{name}[#All]" for name in names)
            link.cells(_SPARE_SHEET, "E1").formula = f'=UCP_SOLVE("total cost",{tables})'
        link.book.save()
    run_on_file(lambda book: SOLVE.run(Request(book=book)), path, None, in_place=True)
    # A file that needs repair does not open at all when a program asks.
    with _opened(app, path) as link:
        whole = attempt("Excel dropped the Summary", _REPORT, partial(charts, link)).verdict == "ok"
        bad = "A result saved by `ucp-xl solve` lost its Summary or its charts on opening."
        yield check(whole, "A result saved by `ucp-xl solve` opens without repair.", bad, _REPORT)
        if with_functions:
            value = retry(lambda: link.cells(_SPARE_SHEET, "E1").value)
            bad = f"After reopening, UCP_SOLVE gave {value!r}."
            yield check(
                _is_example_cost(value), "UCP_SOLVE is right after reopening.", bad, _REPORT
            )


@contextlib.contextmanager
def _opened(app: Any, path: Path) -> Iterator[Link]:
    book = retry(lambda: app.books.open(str(path)))
    try:
        yield Link(book, places.ADDIN)
    finally:
        retry(book.close)


def _is_example_cost(value: object) -> bool:
    return isinstance(value, float) and math.isclose(value, SMALL_EXAMPLE_COST, rel_tol=1e-3)


def _region(book: Book, name: str) -> Region:
    return next(r for r in book.regions() if isinstance(r, Region) and r.name == name)


def _named(link: Link, name: str) -> Any:
    return retry(lambda: link.book.names(name).refers_to_range)


def _status_shows(link: Link, words: str) -> bool:
    deadline = time.monotonic() + TIMEOUT_SECONDS
    while words not in str(retry(lambda: link.app.status_bar)):
        if time.monotonic() >= deadline:
            return False
        time.sleep(0.25)
    return True


def _quit(app: Any) -> None:
    if places.system() == "darwin":
        app.quit()
    else:
        # xlwings' own quit also kills every other Excel that has no workbook open.
        app.display_alerts = False
        app.api.Quit()
