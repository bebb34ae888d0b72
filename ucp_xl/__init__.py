"""Unit commitment inside Excel. The names in `__all__` are the whole public API."""

from importlib import import_module
from typing import TYPE_CHECKING

from ucp_xl.inputs.errors import InputError
from ucp_xl.jobs import JOBS as _JOBS

if TYPE_CHECKING:
    from ucp_xl.api.jobs import Report
    from ucp_xl.api.solving import Solved, solve_tables, solve_workbook

__version__ = "0.1.0"

# The prefix keeps a job's function apart from a subpackage or a keyword of the same name.
_JOB_FUNCTIONS = {f"run_{name.replace('-', '_')}": job for name, job in _JOBS.items()}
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
