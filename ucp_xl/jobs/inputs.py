"""Jobs that fill or name input tables."""

from ucp_xl.jobs.job import Job

JOBS: tuple[Job, ...] = ()
