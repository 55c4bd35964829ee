"""The recurrence that a tree obeys for all large j, derived from how the tree is built.

Nothing is fitted to terms. There are two classes, each closed under some operations:

    C-finite         a polynomial in the shift S annihilates it; closed under +, - and *
    hypergeometric   c(j+1)/c(j) is a rational function of j; closed under * and /
"""

from collections.abc import Mapping
from contextlib import suppress
from functools import reduce
from math import lcm, prod
from typing import Any

from oeiswb.expr.arithmetic import degree, summands
from oeiswb.expr.functions import FUNCTIONS
from oeiswb.expr.polynomial_trees import univariate
from oeiswb.expr.simplify import simplified
from oeiswb.expr.tree import (
    OPPOSITES,
    TESTS,
    Expr,
    Node,
    NotAFormula,
    node,
    operators,
    plus,
    replaced,
    rewritten,
    variables,
    walk,
)
from oeiswb.recipes.formulas.annihilators import (
    MOST_DEGREE,
    MOST_ORDER,
    ONE,
    J,
    NoRule,
    Ratio,
    S,
    of_period,
    of_polynomial_times_power,
    of_product,
    of_subsequence,
    of_sum,
)
from oeiswb.recipes.formulas.clauses import Clause

POINTWISE = {*FUNCTIONS, "+", "-", "*", "/", "^", "neg", "mod", "cases", "item", *TESTS}


class Tail:
    """Derives recurrences in an `index`. They hold from `start`, which each step may put off.

    >>> from oeiswb.expr.tree import parsed
    >>> tail = Tail("j", 0, {})
    >>> tail.annihilator(tail.eventually(parsed("7 if j < 5 else j + 2^j"))), tail.start
    (x^3 + (-4)*x^2 + 5*x + (-2), 6)
    """

    def __init__(self, index: str, start: int, clauses: Mapping[str, Clause]) -> None:
        self._index, self.start, self._clauses = index, start, clauses

    def _polynomial(self, expr: Expr) -> Any:
        if (degree(expr) or 0) > MOST_DEGREE:
            raise NoRule
        return univariate(expr, self._index)

    def _line(self, expr: Expr) -> Any:
        if (line := self._polynomial(expr)).degree() > 1:
            raise NoRule
        return line

    def _beyond_the_roots(self, polynomial: Any) -> None:
        self.start = max([self.start, *(int(root.floor()) + 1 for root, _ in polynomial.roots())])

    def _sign(self, expr: Expr) -> int:
        """Return the sign that a linear form keeps from the start on."""
        if not (line := self._line(expr)):
            return 0
        self._beyond_the_roots(line)
        return 1 if line[line.degree()] > 0 else -1

    def eventually(self, expr: Expr) -> Expr:
        """Decide every linear comparison as it falls for large j."""

        def decided(part: Expr) -> Expr:
            if not isinstance(part, Node) or any(degree(a) not in (0, 1) for a in part.args):
                return part
            match part:
                case Node(op, sides) if op in OPPOSITES:
                    return node(op, self._sign(node("-", *sides)), 0)
                case Node("min" | "max" as op, (left, right)):
                    is_larger = self._sign(node("-", left, right)) > 0
                    return left if is_larger == (op == "max") else right
                case Node("abs", (value,)):
                    return node("*", self._sign(value), value)
                case Node("binomial", (top, bottom)) if self._sign(top) >= 0:
                    return 0 if -1 in map(self._sign, (bottom, node("-", top, bottom))) else part
            return part

        return simplified(rewritten(expr, decided))

    def _period(self, expr: Expr) -> int:
        """P(j) mod m has the period m times P's denominator, and functions keep periods."""
        match expr:
            case int():
                return 1
            case Node("mod", (value, int(modulus))) if modulus and degree(value) is not None:
                return abs(modulus) * int(self._polynomial(value).denom())
            case Node("^", (-1, exponent)) if degree(exponent) is not None:
                return self._period(node("mod", exponent, 2))
            case Node("gcd", (value, int(other)) | (int(other), value)) if degree(value):
                return self._period(node("mod", value, other))
            case Node(op, args) if op in POINTWISE:
                return lcm(*map(self._period, args))
        raise NoRule

    def _slope(self, index: Expr, least: int | None = None) -> Any:
        """Return the slope of L or floor(L) + c, with L linear. It is to be at least `least`."""
        floors = [part for part in summands(index) if isinstance(part, Node) and part.op == "floor"]
        if floors:
            if not isinstance(simplified(node("-", index, floors[0])), int):
                raise NoRule
            index = replaced(index, floors[0], floors[0].args[0])
        slope = self._line(index)[1]
        if not slope or (least is not None and self._sign(plus(index, -least)) < 0):
            raise NoRule
        return slope

    def _unfolded(self, name: str) -> tuple["Tail", Expr, dict[Expr, int]]:
        """Return a clause's own tail, its general case, and the lag of each call of itself."""
        clause = self._clauses[name]
        if len(clause.starts) != 1:
            raise NoRule
        tail = Tail("n", clause.starts[0], {k: c for k, c in self._clauses.items() if k != name})
        body, lags = tail.eventually(clause.body), dict[Expr, int]()
        for call in (part for part in walk(body) if isinstance(part, Node) and part.op == name):
            if not (isinstance(lag := simplified(node("-", "n", *call.args)), int) and lag > 0):
                raise NoRule
            lags[call] = lag
        return tail, body, lags

    def _linear(self, expr: Expr, lags: Mapping[Expr, int]) -> dict[int, Expr]:
        """Write a rule as {lag: coefficient}. Lag 0 has what is free of the earlier terms."""
        if expr in lags:
            return {lags[expr]: 1}
        if lags.keys().isdisjoint(walk(expr)):
            return {0: expr}
        match expr:
            case Node("+" | "-" as op, sides):
                left, right = (self._linear(side, lags) for side in sides)
                return {m: node(op, left.get(m, 0), right.get(m, 0)) for m in left | right}
            case Node("neg", (inner,)):
                return self._linear(node("-", 0, inner), lags)
            case Node("*" | "/" as op, (inner, scale)) if lags.keys().isdisjoint(walk(scale)):
                return {m: node(op, c, scale) for m, c in self._linear(inner, lags).items()}
            case Node("*", (scale, inner)) if lags.keys().isdisjoint(walk(scale)):
                return self._linear(node("*", inner, scale), lags)
        raise NoRule

    def _annihilator_of_call(self, name: str, index: Expr) -> Any:
        """If Q(S) b = f, and R(S) annihilates f, then R(S)*Q(S) annihilates b."""
        tail, body, lags = self._unfolded(name)
        terms = tail._linear(body, lags)
        own = tail.annihilator(simplified(terms.pop(0, 0)))
        factors = {lag: tail._polynomial(simplified(c)) for lag, c in terms.items()}
        if any(factor.degree() > 0 for factor in factors.values()):
            raise NoRule
        factors = {lag: factor for lag, factor in factors.items() if factor}
        order = max(factors, default=0)
        if order > MOST_ORDER:
            raise NoRule
        own *= S**order - sum(factor * S ** (order - lag) for lag, factor in factors.items())
        return of_subsequence(own if own.degree() else S - 1, self._slope(index, tail.start))

    def annihilator(self, expr: Expr) -> Any:
        """Return Q such that Q(S) annihilates a tree that `eventually` gave, or raise `NoRule`."""
        if degree(expr) is not None:
            return (S - 1) ** (self._polynomial(expr).degree() + 1)
        with suppress(NotAFormula):
            return of_period(self._period(expr))
        with suppress(NotAFormula):
            if (found := self._by_closure(expr)).degree() <= MOST_ORDER:
                return found
        return of_polynomial_times_power(self.ratio(expr))

    def _by_closure(self, expr: Expr) -> Any:
        match expr:
            case Node("+" | "-" | "neg", args):
                return reduce(of_sum, map(self.annihilator, args))
            case Node("*", args):
                return of_product(*map(self.annihilator, args))
            case Node("/", (top, bottom)):
                return of_product(self.annihilator(top), self._of_reciprocal(bottom))
            case Node("^", (base, int(exponent))) if 0 < exponent <= MOST_DEGREE:
                return reduce(of_product, [self.annihilator(base)] * exponent)
            case Node("^", (base, exponent)) if base and degree(base) == 0:
                return of_subsequence(S - self._polynomial(base), self._slope(exponent))
            case Node("fibonacci" | "lucas", (index,)):
                return of_subsequence(S**2 - S - 1, self._slope(index))
            case Node("floor" | "ceil", (value,)):  # a polynomial, less a periodic part
                period = self._period(node("mod", value, 1))
                return of_sum(self.annihilator(value), of_period(period))
            case Node("cases", args):  # the sum of each value times a periodic 0 or 1
                choice = of_period(lcm(*map(self._period, args[:-1:2])))
                values = (self.annihilator(v) for v in (*args[1::2], args[-1]) if v != 0)
                return of_product(choice, reduce(of_sum, values))
            case Node(name, (index,)) if name in self._clauses:
                return self._annihilator_of_call(name, index)
        raise NoRule

    def _of_reciprocal(self, expr: Expr) -> Any:
        with suppress(NotAFormula):
            return of_period(self._period(expr))
        return of_polynomial_times_power(Ratio(ONE).times(self.ratio(expr), -1))

    def _ratio_of_factorial(self, argument: Expr) -> Ratio:
        line = self._line(argument)
        if line.denom() != 1 or line[1] > MOST_DEGREE or self._sign(argument) < 0:
            raise NoRule
        return Ratio(prod((line + m for m in range(1, int(line[1].p) + 1)), start=ONE))

    def _ratio_of_call(self, name: str, index: Expr) -> Ratio:
        """Take the ratio of a clause's formula, or R(n+1) from b(n) = R(n)*b(n-1)."""
        tail, body, lags = self._unfolded(name)
        terms = {lag: simplified(c) for lag, c in tail._linear(body, lags).items()}
        if not lags:
            ratio = tail.ratio(body)
        elif terms.pop(0, 0) == 0 and terms.keys() == {1}:
            factor = terms[1]
            parts = factor.args if isinstance(factor, Node) and factor.op == "/" else (factor, 1)
            ratio = Ratio(*(tail._polynomial(part)(J + 1) for part in parts))
            tail._beyond_the_roots(ratio.top * ratio.bottom or ONE)
        else:
            raise NoRule
        line = self._line(index)
        if line[1] != 1:
            raise NoRule
        self._slope(index, tail.start)
        return Ratio(ONE).times(Ratio(ratio.top(line), ratio.bottom(line)))

    def ratio(self, expr: Expr) -> Ratio:
        """Return c(j+1)/c(j) for a tree c that `eventually` gave, or raise `NoRule`."""
        if not variables(expr) and self._clauses.keys().isdisjoint(operators(expr)):
            return Ratio(ONE)
        match expr:
            case _ if degree(expr) is not None and (polynomial := self._polynomial(expr)):
                self._beyond_the_roots(polynomial)
                return Ratio(ONE).times(Ratio(polynomial(J + 1), polynomial))
            case Node("neg", (inner,)):
                return self.ratio(inner)
            case Node("*" | "/" as op, (left, right)):
                return self.ratio(left).times(self.ratio(right), 1 if op == "*" else -1)
            case Node("^", (base, int(exponent))) if abs(exponent) <= MOST_DEGREE:
                return Ratio(ONE).times(self.ratio(base), exponent)
            case Node("^", (base, exponent)) if degree(base) == 0:
                if (slope := self._line(exponent)[1]).q == 1 and abs(slope) <= MOST_ORDER:
                    return Ratio(ONE).times(Ratio(self._polynomial(base)), int(slope.p))
            case Node("factorial", (argument,)):
                return self._ratio_of_factorial(argument)
            case Node("binomial", (top, bottom)):
                below = map(self._ratio_of_factorial, (bottom, node("-", top, bottom)))
                return reduce(lambda r, s: r.times(s, -1), below, self._ratio_of_factorial(top))
            case Node("catalan", (m,)):
                return self.ratio(node("/", node("binomial", node("*", 2, m), m), plus(m, 1)))
            case Node(name, (index,)) if name in self._clauses:
                return self._ratio_of_call(name, index)
        raise NoRule
