"""Seeded random cases that between them use every rule.

Figures are round, so that ties and limits met exactly are common.
"""

import math
import random
from dataclasses import replace

import numpy as np

from tests.cases import case, contract, market, must_take, storage, trade, unit
from ucp_xl.case import EnergyBudget, Order, Penalties, StartStep
from ucp_xl.case.reachable import with_reachable_limits
from ucp_xl.case.sources import MaxStarts
from ucp_xl.case.system import Release

CHANCES = {
    "non-convex": 0.3,
    "outages": 0.3,
    "twins": 0.3,
    "budgets": 0.35,
    "must-take": 0.4,
    "reserve": 0.6,
    "market": 0.3,
    "storage": 0.3,
    "orders": 0.2,
    "contract terms": 0.4,
    "import limit": 0.25,
    "down reserve": 0.25,
    "carbon": 0.2,
    "low penalties": 0.15,
}
ON_REQUEST = (
    "max starts",
    "water",
    "releases",
    "light-up",
    "contract times",
    "reserve lasts",
    "inter-state",
    "store outages",
    "trades",
)
"""Used only if `always` names them."""
DESK = ("market", "storage", "orders", "contract terms", "import limit", "down reserve", "carbon")
TINY_SHAPES = ((0, 4), (1, 6), (1, 4), (2, 1), (2, 3), (2, 4), (2, 4), (2, 5), (3, 3), (3, 4))


def random_case(seed, size=1, *, without=(), always=()):
    """Size 1 can be enumerated; size n has 3n units and 6n periods.

    `without` and `always` name keys of CHANCES, or ON_REQUEST. Only a case with orders can
    have no schedule.
    """
    return _Dice(seed, size, set(without), set(always)).case()


def _nested(budgets):
    """Without any limit whose group partly overlaps an earlier one's: see the model page."""
    kept = []
    for budget in budgets:
        own = set(budget.sources)
        others = [set(other.sources) for other in kept]
        if all(own <= other or other <= own or not own & other for other in others):
            kept.append(budget)
    return tuple(kept)


CORRECTIONS = {
    "reserve lasts": ["reserve lasts", "reserve", "budgets"],
    "stored reserve lasts": ["reserve lasts", "reserve", "storage"],
    "imported reserve lasts": ["reserve lasts", "reserve", "budgets", "import limit"],
    "inter-state must-take": ["inter-state", "must-take", "import limit"],
    "store outages": ["store outages", "storage"],
    "trades": ["trades"],
    "trades at the import limit": ["trades", "import limit", "market"],
}
"""Values for `always` that bring each of those rules into play."""


class _Dice:
    def __init__(self, seed, size, without, always):
        assert without | always <= {*CHANCES, *ON_REQUEST}
        self.random, self.size = random.Random(f"{seed} {size}"), size
        self.without, self.always = without, always
        self.count, self.periods = self.pick(*TINY_SHAPES) if size == 1 else (3 * size, 6 * size)
        self.minutes = self.pick(60, 60, 30, 15)
        self.hours = self.minutes / 60

    def pick(self, *options):
        return self.random.choice(options)

    def chance(self, share):
        return self.random.random() < share

    def uses(self, feature):
        drawn = self.chance(CHANCES[feature])
        return feature in self.always or (drawn and feature not in self.without)

    def series(self, *options):
        if self.chance(0.3):
            return np.full(self.periods, float(self.pick(*options)))
        return np.array([float(self.pick(*options)) for _ in range(self.periods)])

    def span(self):
        first = self.random.randrange(self.periods)
        return first, self.random.randint(first + 1, min(self.periods, first + 3 * self.size))

    def duration(self):
        return self.pick(0, 0, 1, 1.5, 2, 2, 3, 2 * self.size + 5) * self.hours

    def ramp(self):
        return self.pick(math.inf, math.inf, 0, 5, 10, 10, 20, 30, 50) / self.hours

    def case(self):
        units = []
        for name in (f"U{n + 1}" for n in range(self.count)):
            twin = units and self.uses("twins")
            units.append(self.twin(units[-1], name) if twin else self.unit(name))
        count = self.random.randint(0 if units else 1, self.size + 1)
        contracts = [self.contract(f"C{n + 1}") for n in range(count)]
        others = [self.wind()] * self.uses("must-take") + [self.market()] * self.uses("market")
        others += [self.store(f"S{n + 1}") for n in range(self.size) if self.uses("storage")]
        if "trades" in self.always:
            others += [trade(n, self.series(-60, -20, 0, 15, 50) * self.size, 4000) for n in "XY"]
        firm = sum(u.max_mw for u in units) + sum(c.entitlement_mw.max() for c in contracts)
        whole = case(
            self.demand(firm),
            *units,
            *contracts,
            *others,
            reserve=self.series(0, 5, 15, 30) * self.size * self.uses("reserve"),
            minutes=self.minutes,
            intra_state_loss=self.pick(0, 0, 0.05),
            **self.system_terms(units, contracts),
        )
        if "releases" in self.always:
            givers = [*units, *contracts, *whole.storage]
            whole = replace(whole, releases=(self.release(givers), self.release(givers)))
        return with_reachable_limits(whole)[0]

    def demand(self, firm_mw):
        if self.size == 1:
            return (
                np.round(self.series(0, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.9, 1.1) * firm_mw / 5) * 5
            )
        wave = np.sin(np.arange(self.periods) / self.pick(1, 2, 4) + self.pick(0, 2, 4))
        return np.round((0.55 + 0.25 * wave + self.series(-0.05, 0, 0.05)) * firm_mw)

    def system_terms(self, units, contracts):
        terms = {"carbon_price": 1500.0 * self.uses("carbon")}
        if self.uses("budgets"):
            terms["budgets"] = tuple(self.budget(units, contracts) for _ in range(self.size + 1))
        if units and self.uses("orders"):
            chosen = self.random.sample(units, min(len(units), self.pick(1, 1, 2)))
            terms["orders"] = tuple(self.order(one) for one in chosen)
        if self.uses("import limit"):
            terms["import_limit_mw"] = self.series(0, 20, 40, 70) * self.size
        if self.uses("down reserve"):
            terms["down_reserve_mw"] = self.series(0, 5, 15, 30) * self.size
        if self.uses("low penalties"):
            terms["penalties"] = Penalties(self.pick(9000, 20_000), self.pick(500, 4000))
        if "reserve lasts" in self.always:
            terms["reserve_hours"] = self.pick(0.5, 1, 2, 4) * self.hours
            terms["budgets"] = _nested(terms.get("budgets", ()))
        return terms

    def unit(self, name):
        low = self.pick(0, 10, 20, 20, 40, 50)
        steps = [self.pick(10, 20, 30) for _ in range(self.pick(0 if low else 1, 1, 1, 2, 2, 3))]
        slopes = [self.pick(1000, 2000, 2500, 3000, 4000, 6000) for _ in steps]
        if not self.uses("non-convex"):
            slopes.sort()
        points = [(low, self.pick(0, 5000, 20_000) + low * self.pick(1000, 3000, 5000))]
        for mw, slope in zip(steps, slopes, strict=True):
            points.append((points[-1][0] + mw, points[-1][1] + mw * slope))
        high, up = points[-1][0], self.ramp()
        down, min_down = self.pick(up, self.ramp()), self.duration()

        def limit(ramp):
            usual = min(max(low, ramp * self.hours), high)
            return self.pick(usual, usual, low, (low + high) / 2, high)

        made = unit(
            name,
            low,
            high,
            points=points,
            available_mw=self.availability(low, high),
            ramp_up=up,
            ramp_down=down,
            start_limit=limit(up),
            stop_limit=limit(down),
            min_up=self.duration(),
            min_down=min_down,
            start_steps=self.start_steps(min_down),
            shutdown_cost=self.pick(0, 0, 4000, 30_000),
            must_run=self.chance(0.12),
            fixed_charge=self.pick(0, 5e7),
            co2=self.pick(None, 0.4, 1.0),
            fuel=self.pick("Coal", "Gas", ""),
        )
        if "max starts" in self.always:
            made = replace(made, max_starts=self.max_starts(), must_run=self.chance(0.25))
        if "light-up" in self.always:
            made = replace(made, too_soon=self.series(0, 1) > 0, must_run=self.chance(0.25))
        return self.with_initial_state(made)

    def max_starts(self):
        midnight = self.random.randint(1, self.periods)
        days = [(0, midnight), (midnight, self.periods)]
        return tuple(MaxStarts(a, b, self.pick(0, 1, 1, 2)) for a, b in days if a < b)

    def twin(self, other, name):
        same = replace(other, name=name)
        return self.with_initial_state(same) if self.chance(0.3) else same

    def with_initial_state(self, made):
        if self.chance(0.15):
            return replace(made, initial_hours=None, initial_output=None)
        hours = self.pick(0.5, 1, 1, 2, 3, 5, math.inf) * self.hours
        if self.chance(0.45):
            return replace(made, initial_hours=-hours, initial_output=self.pick(None, 0.0))
        output = self.pick(None, made.min_mw, (made.min_mw + made.max_mw) / 2, made.max_mw)
        return replace(made, initial_hours=hours, initial_output=output)

    def availability(self, low, high):
        available = np.full(self.periods, float(high))
        for _ in range(self.pick(1, 1, 2) * self.uses("outages")):
            available[slice(*self.span())] = self.pick(0, 0, low / 2, low, (low + high) / 2)
        return available

    def start_steps(self, min_down):
        """Costs are drawn apart, so a cold start is often the cheaper."""
        hot, warm, cold = (self.pick(0, 3000, 15_000, 40_000, 90_000) for _ in range(3))
        later = min_down + self.pick(0, 1, 1.5, 2) * self.hours
        return self.pick(
            (StartStep(0, hot),),
            (StartStep(0, hot), StartStep(later, cold, beyond=True)),
            (StartStep(0, min(hot, cold)), StartStep(later, max(hot, cold), beyond=True)),
            (
                StartStep(self.pick(0, self.hours), hot),
                StartStep(later + 2 * self.hours, warm),
                StartStep(later + 3.5 * self.hours, cold),
            ),
        )

    def contract(self, name):
        terms = {}
        if self.uses("contract terms"):
            terms = {
                "min_share": self.pick(0, 0, 0.5, 1),
                "min_mw": self.pick(0, 0, 15, 35),
                "ramp": self.ramp(),
                "initial_mw": self.pick(None, 0, 10, 15, 30, 70),
            }
        if "contract times" in self.always:
            sign = self.pick(1, -1)
            terms |= {
                "initial_mw": self.pick(None, 70 if sign > 0 else 0),
                "min_mw": self.pick(15, 35),
                "min_on": self.pick(0, 1, 2, 3),
                "min_off": self.pick(0, 1, 2, 3),
                "initial_hours": self.pick(None, sign * 0.5, sign * 2),
            }
        return contract(
            name,
            self.series(0, 20, 30, 50, 60, 60),
            self.pick(0, 1500, 2500, 3500, 7000),
            ists_loss=self.pick(0, 0.04, 0.2),
            ists_charge=self.pick(0, 400),
            co2=self.pick(None, 0.9),
            fixed_charge=self.pick(0, 2e7),
            fuel=self.pick("Coal", "Hydro"),
            **terms,
        )

    def wind(self):
        offered, penalty = self.series(0, 10, 30, 70) * self.size, self.pick(20_000, 20_000, 500, 0)
        made = must_take(
            "Wind", offered, energy_charge=4000, curtailment_penalty=penalty, fuel="Wind"
        )
        if "inter-state" in self.always:
            return replace(made, inter_state=True, ists_loss=self.pick(0, 0.2), ists_charge=400)
        return made

    def market(self):
        return market(
            self.series(-3000, -500, 0, 1500, 2500, 4500, 8000),
            buy=self.series(0, 20, 50) * self.size,
            sell=self.series(0, 20, 50) * self.size,
            buy_fee=self.pick(0, 0, 300),
            sell_fee=self.pick(0, 0, 200),
            buy_loss=self.pick(0, 0.04, 0.2),
            sell_loss=self.pick(0, 0.04, 0.2),
        )

    def store(self, name):
        power, efficiency = self.pick(10, 20, 40), self.pick(1, 0.8, 0.5)
        energy = power * self.pick(0.5, 1, 2, 4) * self.hours
        available = self.series(0, 0.5, 1, 1) * power if "store outages" in self.always else None
        reach = (power * self.periods if available is None else available.sum()) * self.hours
        initial = energy * self.pick(0, 0.5, 1)
        final = self.pick(initial, initial, 0, energy)
        final = min(max(final, initial - reach), initial + reach * efficiency)
        made = storage(
            name,
            power,
            energy,
            available_mw=available,
            efficiency=efficiency,
            initial_mwh=initial,
            final_mwh=final,
        )
        return self.with_water(made) if "water" in self.always else made

    def with_water(self, store):
        inflow = self.series(0, 0.25, 0.5, 2) * store.power_mw
        store = replace(
            store,
            charge_mw=self.pick(None, 0, 0, store.power_mw / 2, store.power_mw * 2),
            inflow_mw=self.pick(None, inflow, inflow),
            cycle_cost=self.pick(0, 500, 3000),
        )
        gained = store.most_gain_mw(self.periods).sum() * self.hours
        return replace(store, final_mwh=min(store.final_mwh, store.initial_mwh + gained))

    def release(self, sources):
        names = self.random.sample([s.name for s in sources], min(len(sources), self.pick(1, 1, 2)))
        first, stop = self.pick((0, self.periods), self.span())
        mwh = self.pick(5, 10, 25, 60) * (stop - first) * self.hours
        return Release(tuple(names), first, stop, mwh)

    def budget(self, units, contracts):
        most = {u.name: u.max_mw for u in units}
        most |= {c.name: c.entitlement_mw.max() for c in contracts}
        names = tuple(self.random.sample(sorted(most), min(len(most), self.pick(1, 1, 2))))
        first, stop = self.pick((0, self.periods), self.span())
        full = sum(most[name] for name in names) * (stop - first) * self.hours
        return EnergyBudget(names, first, stop, float(full * self.pick(0, 0.25, 0.5, 0.5, 0.75)))

    def order(self, one):
        on = one.must_run or self.chance(0.65)
        mw = self.pick(None, None, one.min_mw, one.start_limit, one.max_mw) if on else None
        return Order(one.name, *self.span(), on, mw)
