"""A short way to the formula of a polynomial or of a linear recurrence.

Four in five of a sweep's matches are a(n) = (p1(n)*a(n-1) + ... + pr(n)*a(n-r) + p0(n))/q(n), with
polynomials p and q. Those can be shifted and factored directly, which takes a tenth of the time
of linking templates and simplifying the tree, and a third of that of going through
`algebra.linear_recurrences`, which clears denominators at every step.
"""

from collections.abc import Mapping
from functools import lru_cache, reduce
from typing import Any, TypeAlias

from flint import fmpz_poly

from oeiswb.expr.arithmetic import is_sum
from oeiswb.expr.expressions import Expression
from oeiswb.expr.factoring import FACTORED_ALLOWANCE, MOST_DEGREE
from oeiswb.expr.polynomial_trees import (
    Number,
    irreducible_factors,
    linear_combination,
    monomials,
    number,
    product,
    quotient,
)
from oeiswb.expr.tree import Expr, Node, node, operators, size, walk, with_initial_values
from oeiswb.recipes.formulas.clauses import Clause
from oeiswb.recipes.tree import Call, Listed, Recipe

# The coefficient of each a(n - lag), as an integer or a polynomial. Lag 0 has the term p0.
Coefficients: TypeAlias = dict[int, Any]


class _NotLinear(Exception):
    """The rule is of some other sort."""


def _polynomial(expr: Expr, n: Any) -> Any:
    if (terms := _coefficients(expr, n)).keys() != {0}:
        raise _NotLinear
    return terms[0]


def _coefficients(expr: Expr, n: Any) -> Coefficients:
    """Read a rule without division, in which the variable has the value `n`."""
    if isinstance(expr, int) or expr == "n":
        return {0: n if expr == "n" else expr}
    match expr:
        case ("+" | "-" as op, (left, right)):
            terms = _coefficients(left, n)
            for lag, value in _coefficients(right, n).items():
                terms[lag] = terms.get(lag, 0) + (value if op == "+" else -value)
            return terms
        case ("*", (left, right)):
            factor = _polynomial(left, n)
            return {lag: factor * value for lag, value in _coefficients(right, n).items()}
        case ("a", (("-", ("n", int(lag))),)) if lag > 0:
            return {lag: 1}
        case ("neg", (inner,)):
            return {lag: -value for lag, value in _coefficients(inner, n).items()}
        case ("^", (base, int(exponent))):
            value = _polynomial(base, n)
            if isinstance(value, fmpz_poly) and 0 < value.degree() * exponent <= MOST_DEGREE:
                return {0: value**exponent}
    raise _NotLinear


def _integers(polynomial: Any) -> tuple[int, ...]:
    return (polynomial,) if isinstance(polynomial, int) else tuple(map(int, polynomial.coeffs()))


@lru_cache(maxsize=1 << 12)
def _factored(coefficients: tuple[int, ...]) -> tuple[Number, Expr]:
    content, powers = irreducible_factors(fmpz_poly(list(coefficients)))
    return content, product(*powers)


def _sum(terms: Mapping[Expr, Number]) -> Expr:
    """Write a sum. One of two terms does not begin with a minus sign if the other has none."""
    signs = [factor > 0 for factor in terms.values()]
    return linear_combination(dict(reversed(list(terms.items()))) if signs == [0, 1] else terms)


def _alone(coefficients: tuple[int, ...]) -> Expr:
    """Write a polynomial that is a whole formula, factored if that is about as short."""
    expanded = _sum(monomials(coefficients))
    if len(coefficients) <= 2:
        return expanded
    factored = product(number(_factored(coefficients)[0]), _factored(coefficients)[1])
    return factored if size(factored) < FACTORED_ALLOWANCE * size(expanded) else expanded


def _rule(rule: Expr, first: int) -> Expr:
    n = fmpz_poly([1 - first, 1])  # the position of the term with the index n
    top, bottom = rule.args if isinstance(rule, Node) and rule.op == "/" else (rule, 1)
    terms = {lag: _integers(p) for lag, p in _coefficients(top, n).items() if p != 0}
    if (divisor := _polynomial(bottom, n)) == 0 or not terms:
        raise _NotLinear
    free, summands = terms.pop(0, ()), {}
    for lag, coefficients in terms.items():
        content, factors = _factored(coefficients)
        summands[product(factors, node("a", node("-", "n", lag)))] = content
    result = _sum(summands | monomials(free)) if summands else _alone(free)
    if divisor == 1:
        return result
    content, factors = _factored(_integers(divisor))
    if content < 0 or (not is_sum(result) and _shares_a_factor(top, divisor, n)):
        raise _NotLinear
    return quotient(result, product(number(content), factors))


def _shares_a_factor(top: Expr, divisor: Any, n: Any) -> bool:
    values = (fmpz_poly(list(_integers(p))) for p in (divisor, *_coefficients(top, n).values()))
    return bool(reduce(fmpz_poly.gcd, values) - 1)


@lru_cache(maxsize=16)  # a result is stated once to re-index it, and once to print it
def linear_clause(recipe: Recipe, first: int) -> Clause | None:
    """State a polynomial or a linear recurrence from the index `first`. Any other gives None.

    >>> from oeiswb import parse
    >>> from oeiswb.expr.printers.text import written
    >>> written(linear_clause(parse('recurrence("(4*n - 6)*a(n-1)/n", [1])'), 0).body)
    '1 if n = 0, otherwise 2*(2*n-1)*a(n-1)/(n+1)'
    """
    match recipe:
        case Call("recurrence", (Expression() as rule, Listed(start))):
            initial = dict(enumerate(start, first))
        case Call("formula", (Expression() as rule,)) if (
            "^" not in operators(rule.tree) or list(walk(rule.tree)).count("n") > 1
        ):
            initial = {}  # c*n^2 + d reads better as c*(n+1)^2 + d than expanded
        case _:
            return None
    try:
        body = _rule(rule.tree, first)
    except _NotLinear:
        return None
    return Clause("a", ("n",), with_initial_values(initial, body), (first,))
