"""The plain solve."""

from ucp_xl.jobs.job import Job

SOLVE = Job(
    name="solve",
    label="Solve",
    group="Schedule",
    help="Find the least-cost schedule, and write the result sheets.",
    function="ucp_xl.jobs.solve:solve",
)
