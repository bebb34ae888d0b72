"""What to ask of each inter-state source in each block, and what is given up."""

from dataclasses import replace

import numpy as np

from ucp_xl.cells import styles
from ucp_xl.cells.sheet import Sheet, Value
from ucp_xl.jobs.desk.sheets.columns import revision_caption, time_and_block
from ucp_xl.report.kit import table_sheet
from ucp_xl.report.table import numbers, table_of
from ucp_xl.results.result import Result
from ucp_xl.results.states import (
    delivered_share,
    entitlement_mw,
    inter_state,
    must_take_share,
    offered_mw,
)

_PARTS = ("entitlement", "requisition", "surrender", "at boundary")
_MW = replace(styles.GRID_MW, number_format='#,##0.00;-#,##0.00;"-"')


def requisition_sheet(result: Result) -> Sheet:
    case = result.case
    outside, offered = inter_state(case), offered_mw(case)
    names = [contract.name for contract in case.contracts]
    names += [source.name for source in case.must_take if source.inter_state]
    entitled = np.vstack([entitlement_mw(case), offered[outside]])
    taken = (offered - result.schedule.curtailed)[outside]
    drawn = np.clip(np.vstack([result.schedule.drawn, taken]), 0, entitled)
    arriving = np.vstack([delivered_share(case), must_take_share(case)[outside]])
    mw = np.stack([entitled, drawn, entitled - drawn, drawn * arriving], axis=1)
    mw = np.where(mw > 1e-6, mw, 0.0)
    groups = [("All contracts", mw.sum(axis=0))]
    groups += zip(names, mw, strict=True)
    columns = time_and_block(case.timeline)
    total: list[Value] = ["MWh", None]
    for name, series in groups:
        for part, values in zip(_PARTS, series, strict=True):
            style = replace(_MW, bold=True, fill=styles.PALE) if part == "requisition" else _MW
            columns.append(numbers(f"{name} {part} (MW)", values, style))
            total.append(result.mwh(values))
    return table_sheet(
        "requisition",
        "Requisition",
        table_of(columns),
        title="Requisition by contract and block",
        caption=f"{revision_caption(result)}  |  MW at the station, then at the state boundary",
        name="Result_Requisition",
        bands=[("", 1), *((name, len(_PARTS)) for name, _ in groups)],
        total=total,
    )
