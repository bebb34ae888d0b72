"""What stands in for a search that is cut short."""

from dataclasses import dataclass

import pytest

from tests.cases import case, contract, unit
from ucp_xl.case import Case, Options
from ucp_xl.case.rules import optional_rule
from ucp_xl.cells.errors import InputError
from ucp_xl.jobs.describe import describe_solve
from ucp_xl.results.result import make_result
from ucp_xl.solve import solve_case


@dataclass(frozen=True, eq=False, kw_only=True)
class WithNewRule(Case):
    new: int = optional_rule("New rule", 0)


def with_new_rule(days):
    plain = case([50, 120] * 12 * days, unit("Coal", 40, 100, 10), contract("Grid", 100, 30))
    return WithNewRule(**vars(plain), new=1)


def test_a_fallback_says_so_before_anything_else():
    problem, options = case([150], contract("Grid", 100, 30)), Options(time_limit=1e-9)
    result = make_result(problem, solve_case(problem, options), options)
    first = describe_solve(result)[0]
    assert first.startswith("This is a merit-order schedule, not the least-cost one. The time")
    assert result.warnings[0] == first


def test_merit_order_asked_for_by_name_declines():
    with pytest.raises(InputError, match="Merit order does not cover New rule"):
        solve_case(with_new_rule(1), Options(method="merit"))


@pytest.mark.parametrize(
    ("days", "limit", "ending"), [(1, 1e-9, "time limit"), (17, 600, "cancelled")]
)
def test_the_model_gives_the_first_schedule_instead(days, limit, ending):
    problem, options = with_new_rule(days), Options(time_limit=limit)
    solution = solve_case(problem, options, cancelled=lambda: ending == "cancelled")
    result = make_result(problem, solution, options)
    assert (result.ending, result.bound) == (ending, None)
    assert result.warnings[0].startswith("This is a quick first schedule")
    assert result.objective == pytest.approx(12 * days * (150 * 10 + 20 * 30))
