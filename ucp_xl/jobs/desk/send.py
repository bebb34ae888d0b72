"""The sheets to send, for the schedule that the workbook already holds."""

import re
from dataclasses import replace

from ucp_xl.jobs.desk.last_solve import last_solve
from ucp_xl.jobs.desk.own_area import area_result, chosen_area, own_area
from ucp_xl.jobs.desk.requests import reading_of
from ucp_xl.jobs.desk.sheets import has_bids, has_requisition, sheets_to_send
from ucp_xl.jobs.desk.sheets.bid_curve import bid_cautions, bid_curve_file
from ucp_xl.jobs.desk.sheets.station_requisition import requisition_file
from ucp_xl.jobs.job import Outcome, Request
from ucp_xl.results.wording import listed


def send(request: Request) -> Outcome:
    reading = reading_of(request, areas=True)
    names, typed, area = (
        [area.name for area in reading.case.areas],
        request.arguments.get("area"),
        "",
    )
    if names or typed:
        area = chosen_area(names, typed or own_area(request.book), "The sheets to send are for")
    result = area_result(last_solve(request.book, reading)[0], area)
    sheets = sheets_to_send(result)
    titles = [sheet.title for sheet in sheets]
    files = [requisition_file(result)] if has_requisition(result.case) else []
    files += [bid_curve_file(result)] if has_bids(result.case) else []
    cautions = bid_cautions(result) if has_bids(result.case) else ()
    suffix = re.sub(r"\W+", " ", area)[:40]
    return Outcome(
        sheets=sheets,
        files=[replace(file, label=f"{file.label} {suffix}".strip()) for file in files],
        lines=[
            f"Ready to send{area and f' for {area}'}: {listed(titles, most=len(titles))}.",
            *cautions,
        ],
        warnings=reading.warnings,
        figures={"sheets": titles, "revision": result.revision},
    )
