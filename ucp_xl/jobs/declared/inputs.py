"""Jobs that fill or name input tables."""

from ucp_xl.inputs.fields import JOB_TABLES, TABLES
from ucp_xl.jobs.job import Argument, Job

JOBS: tuple[Job, ...] = (
    Job(
        name="add-table",
        label="Add table",
        group="Inputs",
        help="Add an empty input table on a new sheet, with a note on each header.",
        function="ucp_xl.jobs.add_table:add_table",
        solves=False,
        arguments=(
            Argument(
                name="table",
                choices=tuple(sorted(TABLES | JOB_TABLES)),
                required=True,
                help="The table to add.",
            ),
        ),
    ),
    Job(
        name="import",
        label="Import a download",
        group="Inputs",
        help="Add a downloaded load, entitlement, price, trade or meter report to this workbook.",
        function="ucp_xl.jobs.downloads.job:import_download",
        solves=False,
        arguments=(
            Argument(
                name="file", kind="file", required=True, help="The report: CSV, .xlsx or .xls."
            ),
            Argument(
                name="as_",
                choices=(
                    "demand",
                    "availability",
                    "market",
                    "trades",
                    "actual",
                    "drawal",
                    "frequency",
                    "normal-rate",
                ),
                required=True,
                help="What the report gives. The stations' meter readings are actual.",
            ),
            Argument(
                name="column",
                placeholder="HEADER",
                asked=True,
                help="The header to read, or words from it, where several could be meant.",
            ),
            Argument(
                name="date",
                placeholder="DATE",
                asked=True,
                help="The report's day, if it gives none; or the one day to take from it.",
            ),
            Argument(
                name="fill_gaps",
                kind="flag",
                asked=True,
                help="Estimate missing values from the periods and days around them.",
            ),
            Argument(
                name="name",
                placeholder="TRADE",
                help="For trades: the name to give, such as DAM or RTM. The same name replaces.",
            ),
            Argument(
                name="area",
                placeholder="NAME",
                help="With areas: the one whose demand it gives. Left out, it is Own area.",
            ),
            Argument(name="sheet", placeholder="NAME", help="The sheet of the report to read."),
            Argument(
                name="range",
                placeholder="CELLS",
                help="The cells to read, with their headers, such as A5:D101.",
            ),
            Argument(name="unit", help="The unit of the figures, such as kW, MWh or Rs/MWh."),
            Argument(
                name="period",
                placeholder="MIN",
                help="The minutes in each row, where the rows are only numbered.",
            ),
            Argument(
                name="source",
                placeholder="NAME=HEADER",
                many=True,
                help="A source and its column, where the header does not name it.",
            ),
        ),
    ),
    Job(
        name="import-folder",
        label="Import a folder",
        group="Inputs",
        help="Add every download in a folder to this workbook, and say what each was taken for.",
        function="ucp_xl.jobs.downloads.folder:import_folder",
        solves=False,
        arguments=(
            Argument(
                name="folder",
                kind="file",
                placeholder="FOLDER",
                required=True,
                help="The folder of the day's downloads, or any file in it.",
            ),
            Argument(
                name="date",
                placeholder="DATE",
                help="The day of every report, if they give none.",
            ),
        ),
    ),
    Job(
        name="add-names",
        label="Name the tables",
        group="Inputs",
        help="Define a name for each input table that was found by its sheet and headers.",
        function="ucp_xl.jobs.add_names:add_names",
        solves=False,
    ),
)
