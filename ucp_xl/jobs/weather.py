"""Jobs that work from weather files."""

from ucp_xl.jobs.job import Job

JOBS: tuple[Job, ...] = ()
