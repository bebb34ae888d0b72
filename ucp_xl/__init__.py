"""Unit commitment inside Excel. The names in `__all__` are the whole public API."""

from importlib import import_module
from typing import TYPE_CHECKING

from ucp_xl.cells.errors import InputError
from ucp_xl.jobs import JOBS as _JOBS
from ucp_xl.version import __version__ as __version__

if TYPE_CHECKING:
    from ucp_xl.api.jobs import JobFunction, Report
    from ucp_xl.api.solving import Solved, solve_tables, solve_workbook

    # For editors and type checkers. The functions themselves are made from `jobs.JOBS`.
    run_actual: JobFunction
    run_add_names: JobFunction
    run_add_table: JobFunction
    run_clear: JobFunction
    run_compare: JobFunction
    run_genco: JobFunction
    run_import: JobFunction
    run_next_day: JobFunction
    run_penalty: JobFunction
    run_revise: JobFunction
    run_send: JobFunction
    run_study: JobFunction
    run_sweep: JobFunction
    run_undo_next_day: JobFunction
    run_weather: JobFunction
    run_why: JobFunction
    run_worth: JobFunction

# The prefix keeps a job's function apart from a subpackage or a keyword of the same name.
_JOB_FUNCTIONS = {f"run_{name.replace('-', '_')}": job for name, job in _JOBS.items()}
del _JOB_FUNCTIONS["run_solve"]  # It is `solve_workbook` and `solve_tables`.
__all__ = ["InputError", "Report", "Solved", "solve_tables", "solve_workbook"]
__all__ += list(_JOB_FUNCTIONS)

if not TYPE_CHECKING:
    # The API needs pandas, which the command line and the solver's processes must not wait for.
    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        jobs, solving = (import_module(f"ucp_xl.api.{part}") for part in ("jobs", "solving"))
        if name in _JOB_FUNCTIONS:
            globals()[name] = jobs.job_function(_JOB_FUNCTIONS[name], name)
        else:
            globals()[name] = getattr(jobs if name == "Report" else solving, name)
        return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
