"""Unit commitment inside Excel. The names in `__all__` are the whole public API."""

from ucp_xl.version import __version__ as __version__

# Nothing else is imported yet, not even `typing`: the command cannot catch Ctrl-C until this has
# loaded, and neither it nor the solver's processes should wait for pandas.
TYPE_CHECKING = False

if TYPE_CHECKING:
    from ucp_xl.api.jobs import JobFunction, Report
    from ucp_xl.api.solving import Solved, solve_tables, solve_workbook
    from ucp_xl.cells.errors import InputError

    # For editors and type checkers. The functions themselves are made from `jobs.JOBS`.
    run_actual: JobFunction
    run_add_names: JobFunction
    run_add_table: JobFunction
    run_adequacy: JobFunction
    run_clear: JobFunction
    run_compare: JobFunction
    run_genco: JobFunction
    run_import: JobFunction
    run_import_folder: JobFunction
    run_maintain: JobFunction
    run_next_day: JobFunction
    run_penalty: JobFunction
    run_pool: JobFunction
    run_refresh_opening: JobFunction
    run_report: JobFunction
    run_revise: JobFunction
    run_send: JobFunction
    run_study: JobFunction
    run_sweep: JobFunction
    run_undo_next_day: JobFunction
    run_weather: JobFunction
    run_why: JobFunction
    run_worth: JobFunction

    __all__ = ["InputError", "Report", "Solved", "solve_tables", "solve_workbook"]
else:

    def __getattr__(name):
        from ucp_xl.api import public_name

        globals()[name] = public_name(name)
        return globals()[name]

    def __dir__():
        return sorted({*globals(), *__getattr__("__all__")})
