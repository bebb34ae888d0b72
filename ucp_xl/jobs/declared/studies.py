"""Jobs that take several solves."""

from ucp_xl.jobs.job import Argument, Job

_SPANS = (
    Argument(
        name="weeks",
        placeholder="N",
        help="Pick this many weeks from the year's net load, write them in Spans, and use them.",
    ),
    Argument(name="no_spans", kind="flag", help="Set the Spans table aside for this run."),
)
_MANY_SOLVES = (
    Argument(
        name="workers",
        placeholder="N",
        help="How many solves to run at once. The default is one for each core, up to 4.",
    ),
    Argument(
        name="scheduler",
        placeholder="ADDRESS",
        help="Solve on the Dask cluster at this address. It needs the dask extra.",
    ),
    Argument(name="fresh", kind="flag", help="Do not reuse the solves of an earlier run."),
)


def _study(name: str, label: str, help: str, *arguments: Argument, folder: str = "") -> Job:
    return Job(
        name=name,
        label=label,
        group="Studies",
        help=help,
        function=f"ucp_xl.jobs.studies.{folder or name}.job:run",
        arguments=(*arguments, *_SPANS, *_MANY_SOLVES),
    )


JOBS: tuple[Job, ...] = (
    _study(
        "compare",
        "Against merit order",
        "Show what the least-cost schedule saves over merit order.",
    ),
    _study(
        "study",
        "Year's study",
        "Cost all of Demand by scenario, month and station, and against merit order.",
        Argument(
            name="chart_day",
            placeholder="DATE",
            many=True,
            help="A day to chart. By default 1 July and 1 January, or else the day of the peak.",
        ),
        Argument(
            name="unit",
            placeholder="NAME",
            help="The unit whose cost curve to draw. The default is the largest.",
        ),
        folder="year",
    ),
    _study(
        "worth",
        "Worth of sources",
        "Show whether each contract, unit and candidate saves more than its fixed charge.",
        Argument(
            name="source",
            placeholder="NAME",
            many=True,
            asked=True,
            help="A source, station or fuel. By default each contract, unit and candidate.",
        ),
    ),
    _study("sweep", "Sweep cases", "Solve each case in the Sweeps table, and compare them."),
    _study(
        "pool",
        "Value of pooling",
        "Show what the areas save by scheduling together and not alone, and who gains.",
    ),
    _study(
        "genco",
        "Company's profit",
        "Schedule the units for the most profit at the Market's prices, and derive their offers.",
    ),
    _study(
        "clear",
        "Clear offers",
        "Clear the stepped Offers against demand, with prices and each seller's payments.",
    ),
)
