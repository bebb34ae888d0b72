"""Jobs that take several solves."""

from ucp_xl.jobs.job import Job

JOBS: tuple[Job, ...] = ()
