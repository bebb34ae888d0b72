"""A unit rule that `why` and the causes have never heard of must not get a false reason."""

from dataclasses import dataclass

from tests.cases import case, contract, unit
from tests.results.schedules import result
from ucp_xl.case import Unit
from ucp_xl.case.rules import optional_rule
from ucp_xl.jobs.desk.why import explain


@dataclass(frozen=True, eq=False, kw_only=True)
class Staffed(Unit):
    crews: int | None = optional_rule("Crews on shift", None)


def kota(**fields):
    return Staffed(**vars(unit("Kota", 40, 100, 1000, initial_hours=-99, **fields)), crews=0)


def test_why_declines_to_judge_a_unit_with_the_rule_but_still_explains_the_rest():
    problem = case([50, 50], kota(available_mw=[0, 100]), contract("Grid", 100, 2000))
    solved = result(problem, {"Grid": 50}, prices=[2000, 2000])
    assert explain(solved, "Kota", 1).endswith("it is unavailable until 01:00.")
    assert "Why does not cover Crews on shift" in explain(solved, "Kota", 2)
    assert "equals the marginal price" in explain(solved, "Grid", 2)


def test_a_shortage_is_not_put_down_to_a_free_choice():
    (spell,) = result(case([50], kota())).shortfalls
    assert "perhaps because of Crews on shift" in spell.why
