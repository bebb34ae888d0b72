"""What the curtailment penalty costs in money: one solve with it, and one without."""

from dataclasses import replace

from ucp_xl.jobs.desk.requests import reading_of, watch_of
from ucp_xl.jobs.job import Outcome, Request
from ucp_xl.results.difference import Difference
from ucp_xl.results.wording import rate
from ucp_xl.run.horizon import check_orders, horizon_of


def penalty(request: Request) -> Outcome:
    reading = reading_of(request, areas=True)
    horizon, watch = horizon_of(reading), watch_of(request, "Solving with and without the penalty")
    case = horizon.searched
    check_orders(case)
    free = tuple(replace(source, curtailment_penalty=0.0) for source in case.must_take)
    difference = Difference.between(
        watch.result(replace(case, must_take=free), reading.options),
        watch.result(case, reading.options),
    )
    when = " over the span and its look-ahead" if horizon.periods_ahead else ""
    subject = "The curtailment penalty"
    lines = [difference.sentence(subject, costs="costs", saves="saves", when=when)]
    spared_mwh = -difference.unmet_mwh["curtailed_mwh"]
    if spared_mwh > 0 and difference.total_cost > 0 and not difference.same_cost:
        lines.append(
            f"That is {rate(difference.total_cost / spared_mwh)} for the energy that is saved from "
            "curtailment. If that is too much, lower the Curtailment penalty and solve again."
        )
    return Outcome(lines=lines, warnings=reading.warnings, figures=difference.figures())
