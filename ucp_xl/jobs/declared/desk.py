"""The scheduling desk's jobs."""

from ucp_xl.jobs.job import Argument, Job

JOBS: tuple[Job, ...] = (
    Job(
        name="send",
        label="Sheets to send",
        group="Desk",
        help="Write the requisition, unit orders, bids and outlook for the last schedule.",
        function="ucp_xl.jobs.desk.send:send",
        arguments=(
            Argument(
                name="area",
                help="With areas: the one that the sheets are for. Left out, it is Own area.",
                placeholder="NAME",
            ),
        ),
    ),
    Job(
        name="revise",
        label="Revise",
        group="Desk",
        help="Keep the past, solve again from a block, and show what changed.",
        function="ucp_xl.jobs.desk.revise:revise",
        arguments=(
            Argument(
                name="block",
                help="The first block that may change, or its time: 41, or 10:00.",
                placeholder="N",
                asked=True,
            ),
            Argument(
                name="asked_in",
                help="Or else the block or time in which you ask. The notice is then added.",
                placeholder="N",
                asked=True,
            ),
        ),
    ),
    Job(
        name="why",
        label="Why",
        group="Desk",
        help="Say why a source or the exchange does what it does in the last schedule.",
        function="ucp_xl.jobs.desk.why.job:why",
        arguments=(
            Argument(
                name="name",
                help="The unit, contract, store, area or line, or Exchange. Left out, all of them.",
                placeholder="NAME",
                asked=True,
            ),
            Argument(
                name="block",
                help="The block or its time: 41, or 10:00. Left out, all of them.",
                placeholder="N",
                asked=True,
            ),
            Argument(
                name="cost",
                help="Also solve again, to find the cost of doing otherwise.",
                kind="flag",
                asked=True,
            ),
        ),
    ),
    Job(
        name="penalty",
        label="Penalty cost",
        group="Desk",
        help="Solve with and without the curtailment penalty, and say what it costs.",
        function="ucp_xl.jobs.desk.penalty:penalty",
    ),
    Job(
        name="actual",
        label="Actual",
        group="Day's end",
        help="Set what was really run against the schedule and against the least cost.",
        function="ucp_xl.jobs.desk.actual:actual",
    ),
    Job(
        name="next-day",
        label="Next day",
        group="Day's end",
        help="Make the last schedule's closing state the initial state, and move Start on.",
        function="ucp_xl.jobs.desk.next_day.job:next_day",
    ),
    Job(
        name="refresh-opening",
        label="Refresh opening",
        group="Day's end",
        help="Take the initial state again from the last revision in the day before's workbook.",
        function="ucp_xl.jobs.desk.next_day.job:refresh_opening",
        arguments=(
            Argument(
                name="from_",
                help="The workbook of the day before.",
                kind="file",
                required=True,
            ),
        ),
    ),
    Job(
        name="undo-next-day",
        label="Undo next day",
        group="Day's end",
        help="Put back the cells that Next day last changed.",
        function="ucp_xl.jobs.desk.next_day.undo:undo_next_day",
        solves=False,
    ),
    Job(
        name="report",
        label="Report",
        group="Day's end",
        help="Add up a week or a month from the record, without solving.",
        function="ucp_xl.jobs.desk.record.report:report",
        solves=False,
        arguments=(
            Argument(
                name="from_",
                help="The first day. Left out, the first of the month.",
                placeholder="DATE",
                asked=True,
            ),
            Argument(
                name="to",
                help="The last day. Left out, the last that is recorded in that month.",
                placeholder="DATE",
                asked=True,
            ),
            Argument(name="week", help="Seven days, in place of a month.", kind="flag"),
            Argument(
                name="folder",
                help="Also add up the workbooks in this folder, or in this file's folder.",
                kind="file",
                placeholder="FOLDER",
                asked=True,
            ),
        ),
    ),
)
