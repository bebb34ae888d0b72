"""Jobs about the risk of shortage when units trip."""

from ucp_xl.jobs.job import Argument, Job

_SAMPLING = (
    Argument(
        name="samples",
        placeholder="N",
        help="Sample the span this many times, even if it could be worked exactly. By default "
        "1,000, and only with stores, energy limits or lines.",
    ),
    Argument(name="seed", placeholder="N", help="Another number draws other trips. Default: 1."),
    Argument(
        name="workers",
        placeholder="N",
        help="How many lots of samples to run at once. The figures do not depend on it.",
    ),
    Argument(
        name="scheduler",
        placeholder="ADDRESS",
        help="Sample on the Dask cluster at this address. It needs the dask extra.",
    ),
)

JOBS: tuple[Job, ...] = (
    Job(
        name="adequacy",
        label="Adequacy",
        group="Planning",
        help="Show how often demand goes short when units trip, and the firm MW needed.",
        function="ucp_xl.jobs.studies.adequacy.job:run",
        arguments=(
            Argument(
                name="source",
                placeholder="NAME",
                many=True,
                asked=True,
                help="Also find the capacity credit of this source, candidate, station or fuel.",
            ),
            *_SAMPLING,
        ),
    ),
    Job(
        name="maintain",
        label="Place overhauls",
        group="Planning",
        help="Place the overhauls in Maintenance where they add the least unserved energy.",
        function="ucp_xl.jobs.studies.maintain.job:run",
        arguments=(
            Argument(name="apply", kind="flag", asked=True, help="Also add them to Outages."),
            *_SAMPLING,
        ),
    ),
)
