"""Jobs that work from weather files."""

from ucp_xl.jobs.job import Argument, Job

JOBS: tuple[Job, ...] = (
    Job(
        name="weather",
        label="Wind and solar",
        group="Inputs",
        help="Fill Availability with wind and solar output from hourly weather files.",
        function="ucp_xl.jobs.weather.job:fill_availability",
        solves=False,
        arguments=(
            Argument(
                name="file",
                kind="file",
                many=True,
                help="A weather file for each district. Without it, the Sites table is used.",
            ),
            Argument(name="wind", many=True, placeholder="MW", help="Wind capacity at each file."),
            Argument(
                name="solar", many=True, placeholder="MW", help="Solar capacity at each file."
            ),
            Argument(
                name="actual",
                many=True,
                placeholder="SOURCE=MU",
                help="A source's actual energy over the span, to work out its Utilisation.",
            ),
            Argument(
                name="start", placeholder="DATE", help="The first day to fill (default: Demand's)."
            ),
            Argument(name="days", placeholder="N", help="How many days to fill (default: all)."),
            Argument(
                name="utc_offset",
                placeholder="HOURS",
                help="The workbook's clock, in hours ahead of UTC (default: 5.5, which is IST).",
            ),
        ),
    ),
)
