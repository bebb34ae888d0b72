"""The scheduling desk's jobs."""

from ucp_xl.jobs.job import Job

JOBS: tuple[Job, ...] = ()
