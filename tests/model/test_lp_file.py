"""The written model, loaded by other programs."""

import highspy
import mip
import pytest

from tests.brute_force.search import optimum
from tests.cases import case, contract, unit
from tests.random_cases import random_case
from ucp_xl.model.lp_file import lp_text

AWKWARD = ["कोटा १", "कोटा २", "Kota 1", "Kota-1", "e1 <= inf: \\ x", "End\nst", "+", "L" * 300]


def by_highs(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("threads", 1)
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    names = highs.getLp().col_names_
    return highs.getObjectiveValue(), dict(zip(names, highs.getSolution().col_value, strict=True))


def written(problem, folder):
    (folder / "model.lp").write_text(lp_text(problem), encoding="utf-8")
    return folder / "model.lp"


def test_awkward_names_load_and_give_the_cost_worked_by_hand(tmp_path):
    # Rates are 1,000 to 8,000. The first three give 10, 10 and 5 MW, and start for 7 each.
    units = [unit(name, 2, 10, 1000 * n, start=7) for n, name in enumerate(AWKWARD, 1)]
    path = written(case([25], *units), tmp_path)
    cost, values = by_highs(path)
    assert cost == pytest.approx(45_021)
    assert (values["on(Kota_1,1)"], values["on(Kota_1.4,1)"]) == pytest.approx((1, 0))
    assert "\\ source.2 is 'कोटा २'" in path.read_text(encoding="utf-8")

    cbc = mip.Model(solver_name="cbc")
    cbc.verbose = 0
    cbc.read(str(path))
    cbc.optimize()
    assert cbc.objective_value == pytest.approx(45_021)
    assert cbc.var_by_name("on(Kota_1,1)").x == pytest.approx(1)


def test_a_row_reads_as_its_rule():
    text = lp_text(case([96], contract("Sipat", 200, 3000, ists_loss=0.04)))
    assert " balance(1): + 0.96 drawn(Sipat,1) + 1 shortage(1) - 1 surplus(1) = 96\n" in text


@pytest.mark.parametrize("seed", range(30))
def test_the_written_model_has_the_true_optimum(seed, tmp_path):
    problem = random_case(seed, without=["orders"])
    cost, _ = by_highs(written(problem, tmp_path))
    assert cost == pytest.approx(optimum(problem).cost, rel=1e-6, abs=0.05)
