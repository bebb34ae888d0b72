"""How often demand goes short when units trip, and the firm capacity that would prevent it."""

from ucp_xl.jobs.job import Outcome, Request
from ucp_xl.jobs.studies.adequacy.assessor import open_assessor
from ucp_xl.jobs.studies.adequacy.findings import Adequacy, Credit, assumptions
from ucp_xl.jobs.studies.adequacy.reading import read_fleet
from ucp_xl.jobs.studies.adequacy.sheet import adequacy_sheet
from ucp_xl.jobs.studies.shared.session import outcome

_UNCHECKED_TARGET = (
    "The LOLP target of 0.2% is recalled from the National Electricity Plan, and has not been "
    "checked. LOLP target (%) in Settings changes it."
)


def run(request: Request) -> Outcome:
    reading = read_fleet(request)
    fleet, case = reading.fleet(), reading.whole.case
    target_percent = reading.settings["lolp_target"]
    target = target_percent / 100
    with open_assessor(request, reading.whole) as assessor:
        risk, firm_mw = assessor.risk_and_firm_mw(fleet, target)
        credits = []
        for name, members in reading.chosen.items():
            new = members[0] in reading.book.candidates
            other = reading.fleet(built=members) if new else reading.fleet(gone=members)
            change = assessor.firm_mw(other, target) - firm_mw
            most_mw = float(reading.whole.mw[case.sources.rows(members)].sum(axis=0).max())
            credits.append(Credit(name, most_mw, round(-change if new else change, 6) + 0.0, new))
    found = Adequacy(fleet, risk, target, firm_mw, credits)
    warnings = [*found.warnings(), *reading.warnings(sampled=bool(assessor.samples))]
    warnings += reading.credit_warnings()
    assumed = assumptions(fleet, assessor)
    if target_percent == 0.2:
        assumed.append(_UNCHECKED_TARGET)
    return outcome(
        case,
        assessor.batch,
        sheets=[adequacy_sheet(found, warnings, assumed)],
        lines=found.lines(),
        warnings=warnings,
        figures=found.figures() | {"assumptions": assumed},
    )
