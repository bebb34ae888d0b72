"""A small linear programme, written with ordinary arithmetic and solved by HiGHS."""

import math

import highspy

_highs = highspy.Highs()
_highs.setOptionValue("output_flag", False)
_highs.setOptionValue("presolve", "off")
_highs.setOptionValue("threads", 1)


class Sum:
    """A constant plus a weight on each of some variables."""

    __slots__ = ("constant", "weights")
    __array_ufunc__ = None

    def __init__(self, constant=0.0, weights=None):
        self.constant, self.weights = constant, weights or {}

    def __add__(self, other):
        if not isinstance(other, Sum):
            return Sum(self.constant + other, self.weights)
        weights = dict(self.weights)
        for index, weight in other.weights.items():
            weights[index] = weights.get(index, 0.0) + weight
        return Sum(self.constant + other.constant, weights)

    def __mul__(self, factor):
        return Sum(self.constant * factor, {i: w * factor for i, w in self.weights.items()})

    def __sub__(self, other):
        return self + other * -1

    def __rsub__(self, other):
        return self * -1 + other

    __radd__, __rmul__ = __add__, __mul__


class Programme:
    def __init__(self):
        self.low, self.high, self.costs, self.rows = [], [], [], []
        self.fixed_cost, self.values = 0.0, None

    def variable(self, low=0.0, high=math.inf, cost=0.0):
        self.low.append(low)
        self.high.append(high)
        self.costs.append(cost)
        return Sum(0.0, {len(self.low) - 1: 1.0})

    def pay(self, amount):
        amount = Sum() + amount
        self.fixed_cost += amount.constant
        for index, weight in amount.weights.items():
            self.costs[index] += weight

    def at_most(self, left, right):
        difference = Sum() + left - right
        if difference.constant > -math.inf:
            self.rows.append((difference.weights, -math.inf, -difference.constant))

    def equal(self, left, right):
        difference = Sum() + left - right
        self.rows.append((difference.weights, -difference.constant, -difference.constant))

    def room(self, *limits):
        """A variable between zero and the least of these, so none of them can be negative."""
        room = self.variable()
        for limit in limits:
            self.at_most(room, limit)
        return room

    def value(self, amount):
        amount = Sum() + amount
        return amount.constant + sum(w * self.values[i] for i, w in amount.weights.items())

    def minimum(self):
        """Infinite if nothing is allowed."""
        lp = highspy.HighsLp()
        lp.num_col_, lp.num_row_ = len(self.low), len(self.rows)
        lp.col_lower_, lp.col_upper_, lp.col_cost_ = self.low, self.high, self.costs
        lp.row_lower_, lp.row_upper_ = [r[1] for r in self.rows], [r[2] for r in self.rows]
        starts, indices, weights = [0], [], []
        for row, _, _ in self.rows:
            indices += row.keys()
            weights += row.values()
            starts.append(len(indices))
        matrix = lp.a_matrix_
        matrix.format_ = highspy.MatrixFormat.kRowwise
        matrix.start_, matrix.index_, matrix.value_ = starts, indices, weights
        _highs.passModel(lp)
        _highs.run()
        if _highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
            return math.inf
        assert _highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        self.values = _highs.getSolution().col_value
        return _highs.getObjectiveValue() + self.fixed_cost
