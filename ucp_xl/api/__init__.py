"""The Python API. `ucp_xl` itself exports its public names, each loaded when it is first used."""

from importlib import import_module

from ucp_xl.jobs import JOBS, SOLVE

_MODULES = {
    "InputError": "ucp_xl.cells.errors",
    "Report": "ucp_xl.api.jobs",
    "Solved": "ucp_xl.api.solving",
    "solve_tables": "ucp_xl.api.solving",
    "solve_workbook": "ucp_xl.api.solving",
}
# The prefix keeps a job's function apart from a subpackage or a keyword of the same name.
_JOBS = {f"run_{name.replace('-', '_')}": job for name, job in JOBS.items() if job is not SOLVE}


def public_name(name: str) -> object:
    if name == "__all__":
        return [*_MODULES, *_JOBS]
    if name in _MODULES:
        return getattr(import_module(_MODULES[name]), name)
    if name in _JOBS:
        from ucp_xl.api.jobs import job_function

        return job_function(_JOBS[name], name)
    raise AttributeError(f"module 'ucp_xl' has no attribute {name!r}")
