"""The least-cost dispatch once the yes-or-no choices are made, from docs/reference/model.md.

A choice that is not yet made leaves out the rules that hang on it, so the cost is then a floor.
"""

import numpy as np

from tests.brute_force.lp import Programme, Sum
from tests.brute_force.patterns import orders_at
from ucp_xl.case import Schedule


class Dispatch:
    def __init__(self, case, chosen):
        self.case, self.chosen, self.lp = case, chosen, Programme()
        self.hours, self.periods = case.timeline.hours, range(case.timeline.periods)
        self.headroom, self.footroom, self.undrawn = ([Sum()] * len(self.periods) for _ in range(3))
        self.room = {}
        self.mw = {unit.name: self._unit(unit) for unit in case.units}
        self.mw |= {contract.name: self._contract(contract) for contract in case.contracts}
        self.mw |= {store.name: self._store(store) for store in case.storage}
        self.traded = [self._trade(t) for t in self.periods]
        self.curtailed = [
            [self.lp.variable(0, mw, s.curtailment_penalty * self.hours) for mw in s.offered_mw]
            for s in case.must_take
        ]
        self.shortage = [self._slack(case.penalties.imbalance) for _ in self.periods]
        self.surplus = [self._slack(case.penalties.imbalance) for _ in self.periods]
        for budget in case.budgets:
            self._reserve_needs_energy(budget)
        for t in self.periods:
            self._system(t)
        for source in (*case.units, *case.contracts):
            tonnes = sum(self.mw[source.name]) * (self.hours * (source.co2 or 0))
            self.lp.pay(tonnes * case.carbon_price)
        for budget in case.budgets:
            used = sum(sum(self.mw[name][budget.first : budget.stop]) for name in budget.sources)
            self.lp.at_most(used * self.hours, budget.mwh)
        for release in case.releases:
            mw = sum(sum(self.mw[name][release.first : release.stop]) for name in release.sources)
            lacking = self.lp.variable(cost=10 * case.penalties.imbalance)
            self.lp.at_most(release.mwh, mw * self.hours + lacking)
        self.cost = self.lp.minimum()

    def schedule(self):
        def grid(rows):
            values = [[self.lp.value(cell) for cell in row] for row in rows]
            return np.array(values, dtype=float).reshape(-1, len(self.periods))

        case = self.case
        return Schedule(
            on=grid(self.chosen["pattern", u.name][0] for u in case.units) > 0,
            output=grid(self.mw[u.name] for u in case.units),
            drawn=grid(self.mw[c.name] for c in case.contracts),
            discharged=grid(self.mw[s.name] for s in case.storage),
            curtailed=grid(self.curtailed),
            traded=grid([self.traded])[0],
            shortage=grid([self.shortage])[0],
            surplus=grid([self.surplus])[0],
        )

    def _slack(self, penalty):
        return self.lp.variable(cost=penalty * self.hours)

    def _reserve_needs_energy(self, budget):
        left = budget.mwh
        for t in range(budget.first, budget.stop):
            left -= sum(self.mw[name][t] for name in budget.sources) * self.hours
            room = sum(self.room.get((name, t), Sum()) for name in budget.sources)
            if budget.dry:
                self.lp.at_most(room, 0)
            if self.case.reserve_hours:
                self.lp.at_most(room * self.case.reserve_hours, left)

    def _system(self, t):
        case, lp = self.case, self.lp
        imported = self.traded[t] + sum(
            self.mw[c.name][t] * (1 - c.ists_loss) for c in case.contracts
        )
        imported += sum(float(trade.mw[t]) for trade in case.trades)
        supply = imported + sum(self.mw[s.name][t] for s in (*case.units, *case.storage))
        for source, curtailed in zip(case.must_take, self.curtailed, strict=True):
            arrives = (source.offered_mw[t] - curtailed[t]) * (1 - source.ists_loss)
            supply += arrives
            if source.inter_state:
                imported += arrives
        load = case.demand_mw[t] * (1 + case.intra_state_loss)
        lp.equal(supply + self.shortage[t] - self.surplus[t], load)
        if case.import_limit_mw is not None:
            lp.at_most(imported + self.undrawn[t], case.import_limit_mw[t])
        held = self.headroom[t] + self.undrawn[t]
        lp.at_most(case.reserve_mw[t], held + self._slack(case.penalties.reserve))
        if case.down_reserve_mw is not None:
            short = self._slack(case.penalties.reserve)
            lp.at_most(case.down_reserve_mw[t], self.footroom[t] + short)

    def _unit(self, unit):
        if ("pattern", unit.name) not in self.chosen:
            return [self._undecided_unit(unit, t) for t in self.periods]
        lp, (on, switching_cost) = self.lp, self.chosen["pattern", unit.name]
        lp.pay(switching_cost)
        mw = [self._on_curve(unit, t) if on[t] else Sum() for t in self.periods]
        had = unit.max_mw if unit.initial_available_mw is None else unit.initial_available_mw
        derated = np.diff([had, *unit.available_mw]) < 0
        began_on = on[0] if unit.initial_hours is None else unit.initial_hours > 0
        for t, was_on, before in zip(
            self.periods, (began_on, *on), (unit.initial_output, *mw), strict=False
        ):
            if not on[t]:
                if was_on and before is not None and not derated[t]:
                    lp.at_most(before, unit.stop_limit)
                continue
            ceilings, floors = [unit.available_mw[t]], [unit.min_mw]
            if not was_on:
                ceilings.append(unit.start_limit)
            elif before is not None:
                ceilings.append(before + unit.ramp_up * self.hours)
                if not derated[t]:
                    floors.append(before - unit.ramp_down * self.hours)
            if t + 1 in self.periods and not on[t + 1] and not derated[t + 1]:
                ceilings.append(unit.stop_limit)
            fixed = [o.mw for o in orders_at(self.case, unit, t) if o.mw is not None]
            self.room[unit.name, t] = lp.room(*(top - mw[t] for top in ceilings + fixed))
            self.headroom[t] += self.room[unit.name, t]
            self.footroom[t] += lp.room(*(mw[t] - bottom for bottom in floors + fixed))
        return mw

    def _undecided_unit(self, unit, t):
        points = zip(unit.curve_mw, unit.curve_cost, strict=True)
        cheapest = min(cost / mw for mw, cost in points if mw)
        mw = self.lp.variable(0, unit.available_mw[t], cheapest * self.hours)
        self.headroom[t] += unit.available_mw[t] - mw
        self.footroom[t] += mw
        return mw

    def _on_curve(self, unit, t):
        """A blend of two neighbouring points, or of any points until the step is chosen."""
        step = self.chosen.get(("step", unit.name, t))
        points = range(len(unit.curve_mw)) if step is None else (step, step + 1)
        shares = {k: self.lp.variable(0, 1, unit.curve_cost[k] * self.hours) for k in points}
        self.lp.equal(sum(shares.values()), 1)
        return sum(share * unit.curve_mw[k] for k, share in shares.items())

    def _contract(self, contract):
        lp, kept, step = self.lp, 1 - contract.ists_loss, contract.ramp * self.hours
        rate = (contract.energy_charge + contract.ists_charge * kept) * self.hours
        before, had = contract.initial_mw, contract.initial_entitlement_mw
        if had is None:
            had = max(contract.entitlement_mw[0], before or 0)
        was_drawn, mw = None if before is None else before > 0, []
        for t, entitled in enumerate(contract.entitlement_mw):
            least, was_least = minimum_drawal(contract, entitled), minimum_drawal(contract, had)
            drawn = self.chosen.get(("drawn", contract.name, t)) if least else True
            now = lp.variable(least if drawn else 0, 0 if drawn is False else entitled, rate)
            ceilings, floors = [entitled], [least if drawn else 0]
            if drawn is not None and was_drawn is not None:
                rise, fall = step + max(least - was_least, 0), step + max(had - entitled, 0)
                ceilings.append(before + rise if was_drawn else max(rise, least))
                if drawn:
                    floors.append(before - fall)
                else:
                    lp.at_most(before, max(fall, was_least))
            self.room[contract.name, t] = lp.room(*(top - now for top in ceilings))
            self.undrawn[t] += self.room[contract.name, t] * kept
            self.footroom[t] += lp.room(*(now - bottom for bottom in floors)) * kept
            before, had, was_drawn = now, entitled, drawn
            mw.append(now)
        return mw

    def _store(self, store):
        lp, level, mw = self.lp, store.initial_mwh, []
        for t in self.periods:
            charging = self.chosen.get(("charging", store.name, t))
            power = store.power_mw if store.available_mw is None else store.available_mw[t]
            intake = store.power_mw if store.charge_mw is None else store.charge_mw
            intake = min(intake, power) if power < store.power_mw else intake
            may_spill = store.inflow_mw is not None
            inflow = store.inflow_mw[t] if may_spill else 0.0
            taken = lp.variable(0, 0 if charging is False else intake)
            given = lp.variable(0, 0 if charging else power, store.cycle_cost * self.hours)
            net = given - taken
            to_fill = (store.energy_mwh - level) * (1 / store.efficiency / self.hours)
            room = lp.room(power - net, level * (1 / self.hours) + inflow - net)
            self.headroom[t] += room
            self.footroom[t] += lp.room(net + intake, *([] if may_spill else [net + to_fill]))
            closing = lp.variable(0, store.energy_mwh)
            unspilt = level + (taken * store.efficiency - given + inflow) * self.hours
            (lp.at_most if may_spill else lp.equal)(closing, unspilt)
            if self.case.reserve_hours:
                lp.at_most(room * self.case.reserve_hours, closing)
            level = closing
            mw.append(net)
        lp.equal(level, store.final_mwh)
        return mw

    def _trade(self, t):
        market, buying = self.case.market, self.chosen.get(("buying", t))
        if market is None:
            return Sum()
        paid = market.price[t] / (1 - market.buy_loss[t]) + market.buy_fee[t]
        earned = market.price[t] * (1 - market.sell_loss[t]) - market.sell_fee[t]
        bought = self.lp.variable(0, 0 if buying is False else market.max_buy_mw[t])
        sold = self.lp.variable(0, 0 if buying else market.max_sell_mw[t])
        self.lp.pay((bought * paid - sold * earned) * self.hours)
        return bought - sold


def minimum_drawal(contract, entitled):
    return min(max(contract.min_mw, contract.min_share * entitled), entitled)
