"""The plain solve."""

from ucp_xl.jobs.job import Argument, Job

SOLVE = Job(
    name="solve",
    label="Solve",
    group="Schedule",
    help="Find the least-cost schedule, and write the result sheets.",
    function="ucp_xl.jobs.solve:solve",
    arguments=(
        Argument(
            name="write_model",
            help="also write the model, with named rows and columns, for another solver",
            kind="file",
            placeholder="FILE.lp",
        ),
    ),
)
