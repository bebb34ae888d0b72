"""The sheets to send, for the schedule that the workbook already holds."""

from ucp_xl.jobs.desk.last_solve import last_solve
from ucp_xl.jobs.desk.requests import reading_of
from ucp_xl.jobs.desk.sheets import has_bids, has_requisition, sheets_to_send
from ucp_xl.jobs.desk.sheets.bid_curve import bid_curve_file
from ucp_xl.jobs.desk.sheets.station_requisition import requisition_file
from ucp_xl.jobs.job import Outcome, Request
from ucp_xl.results.wording import listed


def send(request: Request) -> Outcome:
    reading = reading_of(request)
    result, _ = last_solve(request.book, reading)
    sheets = sheets_to_send(result)
    titles = [sheet.title for sheet in sheets]
    files = [requisition_file(result)] if has_requisition(result.case) else []
    files += [bid_curve_file(result)] if has_bids(result.case) else []
    return Outcome(
        sheets=sheets,
        files=files,
        lines=[f"Ready to send: {listed(titles)}."],
        warnings=reading.warnings,
        figures={"sheets": titles, "revision": result.revision},
    )
