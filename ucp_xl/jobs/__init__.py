"""Everything that can be done to a workbook. Importing this is cheap."""

from ucp_xl.jobs.declared import adequacy, desk, inputs, studies, weather
from ucp_xl.jobs.declared.solve import SOLVE

__all__ = ["JOBS", "SOLVE"]

JOBS = {
    job.name: job
    for job in (SOLVE, *inputs.JOBS, *weather.JOBS, *desk.JOBS, *studies.JOBS, *adequacy.JOBS)
}
