"""A pglib-uc case in Egret's tight formulation, solved by HiGHS. Prints one line of JSON."""

import argparse
import json

from egret.models.unit_commitment import create_tight_unit_commitment_model
from egret.parsers.pglib_uc_parser import create_ModelData
from pyomo.contrib.appsi.solvers import Highs

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("case")
parser.add_argument("--gap", type=float, required=True)
parser.add_argument("--time-limit", type=float, required=True)
args = parser.parse_args()

model = create_tight_unit_commitment_model(
    create_ModelData(args.case), network_constraints="copperplate_power_flow"
)
solver = Highs()
solver.config.mip_gap, solver.config.time_limit = args.gap / 100, args.time_limit
solver.config.load_solution = False
result = solver.solve(model)
cost, bound = result.best_feasible_objective, result.best_objective_bound
print(json.dumps({"objective": cost, "gap_percent": cost and 100 * (cost - bound) / cost}))
