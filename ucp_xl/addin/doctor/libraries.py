"""The solvers and every other library with native code, each put to work."""

import io
from collections.abc import Iterator
from datetime import datetime
from functools import partial
from importlib import import_module
from importlib.metadata import version

from ucp_xl import extras
from ucp_xl.addin.doctor.findings import Finding, attempt, check
from ucp_xl.template.examples import example_path

SMALL_EXAMPLE_COST = 55_090_000
"""Rs, as the tests work it out by hand."""

# The module that loads each package's native code.
_NATIVE = {
    "numpy": "numpy.linalg",
    "pandas": "pandas",
    "lxml": "lxml.etree",
    "cffi": "_cffi_backend",
}


def library_findings() -> Iterator[Finding]:
    for package, module in _NATIVE.items():
        yield _loading(package, module)
    yield attempt("CBC does not work", extras.how_to_repair("mip cbcbox"), partial(_solves, "CBC"))
    if extras.is_installed("highs"):
        fix = extras.how_to_repair("highspy")
        yield attempt("HiGHS does not work", fix, partial(_solves, "HiGHS"))
    yield attempt("cellrune does not work", extras.how_to_repair("cellrune"), _calculates)
    for extra, module in extras.MODULES.items():
        if not extras.is_installed(extra):
            text = f"The optional {extra} extra is not installed."
            yield Finding("note", text, extras.how_to_install(extra))
        elif extra != "highs":
            yield _loading(module, module)


def _loading(package: str, module: str) -> Finding:
    def load() -> Finding:
        import_module(module)
        return Finding("ok", f"{package} {version(package)} loads.")

    return attempt(f"{package} does not load", extras.how_to_repair(package), load)


def _solves(solver: str) -> Finding:
    """Merit order can find this schedule too, so only a bound shows that the solver ran."""
    from ucp_xl.hosts.file.book import FileBook
    from ucp_xl.inputs.reader import read_book
    from ucp_xl.jobs.solve import solve_reading
    from ucp_xl.results.wording import number
    from ucp_xl.solve import SolverError

    fix = extras.how_to_repair("mip cbcbox" if solver == "CBC" else "highspy")
    reading = read_book(FileBook(example_path("small")), {"solver": solver, "gap": 0})
    try:
        result = solve_reading(reading)
    except SolverError as error:
        cause = str(error).partition(" Run ucp-xl doctor")[0]
        return Finding("FAILED", f"{solver} does not work. {cause}", fix)
    cost = f"the small example costs Rs {number(result.total_cost, 0)}"
    if result.status != "optimal" or result.ending == "crash":
        text = f"{solver} did not prove the least cost of the small example."
        return Finding("FAILED", " ".join([text, *result.warnings]), fix)
    subject = "The solver" if solver == "CBC" else "The optional solver"
    return check(
        abs(result.total_cost - SMALL_EXAMPLE_COST) < 1,
        f"{subject} works: {cost}, and {solver} proved that to be the least.",
        f"{solver} is wrong: it says that {cost}, not Rs {number(SMALL_EXAMPLE_COST, 0)}.",
        fix,
    )


def _calculates() -> Finding:
    import xlsxwriter

    from ucp_xl.cells.sheet import Area
    from ucp_xl.hosts.formulas.engine import Engine

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        workbook.add_worksheet("Test").write_row("A1", [6, 7, "=PRODUCT(A1:B1)"])
    engine = Engine(content.getvalue(), False, datetime.now())
    engine.calculate()
    [[product]] = engine.values("Test", Area(0, 2, 0, 2))
    return check(
        product == 42,
        f"cellrune {version('cellrune')} calculates formulas.",
        f"cellrune says that 6 times 7 is {product}.",
        extras.how_to_repair("cellrune"),
    )
