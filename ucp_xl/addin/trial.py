"""`doctor --excel`: press Solve and call a function in a real Excel."""

import contextlib
import math
import os
import time
from collections.abc import Callable, Iterator
from typing import Any

from ucp_xl.addin import places
from ucp_xl.addin.doctor import Finding, check, solved_example
from ucp_xl.cells.addresses import cell_name
from ucp_xl.cells.book import Region
from ucp_xl.hosts.live.book import LiveBook
from ucp_xl.hosts.live.link import Link, import_xlwings
from ucp_xl.hosts.live.retry import explain, retry
from ucp_xl.report.freshness import SLOT_NAME, STALE
from ucp_xl.template.examples import copy_example

TIMEOUT_SECONDS = 180
_REPORT = "Please report this, with what Excel showed."


def trial_in_excel() -> Iterator[Finding]:
    """In an Excel of its own, on a copy of the small example."""
    path = places.own_folder() / f"trial-{os.getpid()}.xlsx"
    try:
        with contextlib.ExitStack() as undo:
            path.parent.mkdir(exist_ok=True)
            copy_example("small", path, overwrite=True)
            undo.callback(path.unlink)
            app = import_xlwings().App(visible=True, add_book=False)
            undo.callback(_quit, app)
            book = app.books.open(str(path))
            undo.callback(book.close)
            if places.system() == "win32":
                # An Excel that a program starts does not open its startup folder.
                app.books.open(str(places.startup_folder() / places.ADDIN))
                book.activate()
            yield Finding("ok", f"Excel {app.version} opened the small example.")
            yield from trial(Link(book, places.ADDIN))
    except Exception as error:
        yield Finding("FAILED", f"Excel stopped the trial: {explain(error) or error}", _REPORT)


def trial(link: Link) -> Iterator[Finding]:
    link.macro("UcpSolve")
    finished = _soon(lambda: "Summary" in str(link.app.status_bar))
    yield check(finished, "Solve ran to its end.", "Solve did not finish.", _REPORT)
    if not finished:
        return
    header, *periods = _named(link, "Result_Costs").value
    total = sum(row[header.index("Total cost (Rs)")] for row in periods)
    same = math.isclose(total, solved_example(), rel_tol=1e-9)
    bad = f"Its total cost, Rs {total:,.0f}, is not that of `ucp-xl solve`."
    yield check(same, "Its total cost is that of `ucp-xl solve`.", bad, _REPORT)
    book = LiveBook(link)
    summary = link.book.sheets(book.owned["summary"])
    drawn = len(summary.charts)
    yield check(drawn, "The Summary has its charts.", "The Summary has no charts.", _REPORT)

    notice = _named(link, SLOT_NAME)
    was_blank = not notice.value
    demand = next(r for r in book.regions() if isinstance(r, Region) and r.name == "Demand")
    link.cells(demand.sheet, cell_name(demand.top + 1, demand.left + 1)).value += 1
    link.app.calculate()
    noticed = was_blank and notice.value == STALE
    bad = "The Summary does not tell changed inputs from unchanged ones."
    yield check(noticed, "The Summary notices a changed input.", bad, _REPORT)

    if places.system() != "darwin":
        cell = link.book.sheets.add().range("A1")
        cell.formula = "=UCP_LANDED(3,0.4,4%)"
        link.app.calculate()
        right = isinstance(cell.value, float) and math.isclose(cell.value, 3.525)
        bad = f"=UCP_LANDED(3, 0.4, 4%) gave {cell.value!r}, not 3.525."
        yield check(right, "=UCP_LANDED(3, 0.4, 4%) is 3.525.", bad, _REPORT)


def _named(link: Link, name: str) -> Any:
    return retry(lambda: link.book.names(name).refers_to_range)


def _soon(test: Callable[[], bool]) -> bool:
    deadline = time.monotonic() + TIMEOUT_SECONDS
    while not (passed := retry(test)) and time.monotonic() < deadline:
        time.sleep(0.5)
    return passed


def _quit(app: Any) -> None:
    if places.system() == "darwin":
        app.quit()
    else:
        # xlwings' own quit also kills every other Excel that has no workbook open.
        app.display_alerts = False
        app.api.Quit()
