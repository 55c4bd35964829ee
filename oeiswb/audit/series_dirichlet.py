"""Checking a Dirichlet g.f., the sum of a(n)/n^s, that is made of zeta functions and powers."""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from oeiswb.audit.series_readings import compared
from oeiswb.audit.subject import Subject
from oeiswb.audit.verdict import FREE_LETTER, NO_VALUE, Outcome, Uncheckable, combined
from oeiswb.expr.budget import spend
from oeiswb.expr.rationals import Number, as_integer, bounded, divide, power
from oeiswb.expr.series import rational
from oeiswb.expr.tree import INFINITY, Expr, Node, operators, variables
from oeiswb.expr.values import Evaluator
from oeiswb.statements.helpers import with_helpers_written_out
from oeiswb.statements.statement import Statement
from oeiswb.statements.vocabulary import is_letter

_TERMS = 50
_HIGHEST_POWER = 1000


class _Series(NamedTuple):
    """The sum of terms[n]/n^s, known for n <= `limit`. An n may be a fraction, as 1/2 in 2^s."""

    terms: dict[Number, Number]
    limit: Number

    @property
    def lowest(self) -> Number:
        return min(self.terms, default=self.limit)


def _monomial(n: Number, coefficient: Number) -> _Series:
    return _Series({n: coefficient} if coefficient else {}, n * _TERMS)


def _sum(f: _Series, g: _Series, sign: int = 1) -> _Series:
    limit = min(f.limit, g.limit)
    terms = {n: f.terms.get(n, 0) + sign * g.terms.get(n, 0) for n in f.terms | g.terms}
    return _Series({n: c for n, c in terms.items() if c and n <= limit}, limit)


def _product(f: _Series, g: _Series) -> _Series:
    limit = min(f.limit * g.lowest, g.limit * f.lowest)
    terms: dict[Number, Number] = {}
    ordered = sorted(g.terms.items())
    spend(len(f.terms) + len(ordered), 4, "a Dirichlet series")
    for m, b in f.terms.items():
        for n, c in ordered:
            if (index := m * n) > limit:
                break
            terms[index] = terms.get(index, 0) + b * c
    return _Series({bounded(n): bounded(c) for n, c in terms.items() if c}, limit)


def _inverse(f: _Series) -> _Series:
    """Divide by the first term, and solve f*g = 1 by a sieve."""
    if not f.terms:
        raise Uncheckable(NO_VALUE)
    scale = _monomial(divide(1, f.lowest), divide(1, f.terms[f.lowest]))
    unit = _product(f, scale)
    later = sorted((as_integer(n, "a base"), c) for n, c in unit.terms.items() if n != 1)
    terms: dict[Number, Number] = {1: 1}
    for m in range(1, int(unit.limit) + 1):
        for n, c in later if terms.get(m) else ():
            if m * n > unit.limit:
                break
            terms[m * n] = terms.get(m * n, 0) - c * terms[m]
    return _product(_Series(terms, unit.limit), scale)


class _Expander:
    """Computes trees in the letter s as Dirichlet series."""

    def __init__(self, subject: Subject, letter: str) -> None:
        self._subject, self._s = subject, letter

    def _number(self, expr: Expr, scope: Mapping[str, int]) -> Number:
        if isinstance(expr, int):
            return expr
        spend(1, 6, "a Dirichlet series")
        functions = {"a": self._subject.term, **self._subject.functions(operators(expr))}
        return bounded(Evaluator(functions, 100 * _TERMS).value(expr, scope))

    def _linear(self, expr: Expr, scope: Mapping[str, int]) -> tuple[int, int]:
        """Return u and v of an expression u*s + v."""
        if not set(operators(expr)) <= {"+", "-", "*", "neg"}:
            raise Uncheckable(NO_VALUE)
        v, next_one, last = (self._number(expr, {**scope, self._s: s}) for s in (0, 1, 7))
        if last != 7 * (next_one - v) + v:
            raise Uncheckable(NO_VALUE)
        return as_integer(next_one - v, "a factor of s"), as_integer(v, "a shift of s")

    def series(self, expr: Expr, scope: Mapping[str, int]) -> _Series:
        if self._s not in variables(expr):
            return _monomial(1, self._number(expr, scope))
        match expr:
            case Node("neg", (f,)):
                return _product(_monomial(1, -1), self.series(f, scope))
            case Node("+" | "-" as op, (f, g)):
                return _sum(self.series(f, scope), self.series(g, scope), 1 if op == "+" else -1)
            case Node("*", (f, g)):
                return _product(self.series(f, scope), self.series(g, scope))
            case Node("/", (f, g)):
                return _product(self.series(f, scope), _inverse(self.series(g, scope)))
            case Node("^", (f, g)):
                return self._power(f, g, scope)
            case Node("zeta", (argument,)):
                u, v = self._linear(argument, scope)
                if 0 < u <= _HIGHEST_POWER:
                    bases = [n for n in range(1, _TERMS + 1) if n**u <= _TERMS]
                    return _Series({n**u: power(n, -v) for n in bases}, _TERMS)
            case Node("cases", (test, yes, no)) if self._s not in variables(test):
                return self.series(yes if self._number(test, scope) else no, scope)
            case Node("sum" | "prod" as op, (term, str(k), int(first), last)) if last == INFINITY:
                return self._infinite(op == "prod", term, k, first, scope)
        raise Uncheckable(NO_VALUE)

    def _power(self, base: Expr, exponent: Expr, scope: Mapping[str, int]) -> _Series:
        if self._s not in variables(base):
            (u, v), number = self._linear(exponent, scope), self._number(base, scope)
            if number <= 0:
                raise Uncheckable(NO_VALUE)
            return _monomial(power(Fraction(number), -u), power(number, v))
        times = None if self._s in variables(exponent) else self._number(exponent, scope)
        if not isinstance(times, int) or abs(times) > _HIGHEST_POWER:
            raise Uncheckable(NO_VALUE)
        result, factor = _monomial(1, 1), self.series(base, scope)
        for digit in f"{abs(times):b}":
            result = _product(result, result)
            result = _product(result, factor) if digit == "1" else result
        return result if times > 0 else _inverse(result)

    def _infinite(
        self, is_product: bool, term: Expr, k: str, first: int, scope: Mapping[str, int]
    ) -> _Series:
        """Term number k may change only the coefficients from 1/k^s on, as in an Euler product."""
        result = neutral = _monomial(1, int(is_product))
        spend(_TERMS - first, 1, "a Dirichlet series")
        for index in range(first, _TERMS + 1):
            own = self.series(term, {**scope, k: index})
            change = _sum(own, neutral, -1)
            if change.terms and change.lowest < index:
                raise Uncheckable(NO_VALUE)
            if change.terms:
                result = _product(result, own) if is_product else _sum(result, own)
        return result


def check(subject: Subject, statement: Statement) -> Outcome:
    """Judge each side of a Dirichlet g.f. by the terms from a(1) on."""
    first, *others = with_helpers_written_out(statement, None)
    sides = list(first.sides)
    if sides[1:] and isinstance(sides[0], Node) and is_letter(sides[0].op):
        del sides[0]  # its name, such as D(s)
    letters = frozenset().union(*map(variables, sides))
    if others or len(letters) != 1:
        raise Uncheckable(FREE_LETTER)
    expander = _Expander(subject, min(letters))

    def outcome(side: Expr) -> Outcome:
        series = expander.series(side, {})
        if any(n.denominator > 1 for n in series.terms):
            raise Uncheckable(NO_VALUE)
        indexes = range(max(subject.offset, 1), int(series.limit) + 1)
        values = [rational(series.terms.get(n, 0)) for n in indexes]
        plain = compared(subject, values, max(1 - subject.offset, 0))
        if plain.status == "fails" and "frac" in subject.keywords:
            raise Uncheckable(NO_VALUE)
        return plain

    return combined(map(outcome, sides))
