"""A short way to the formula of a polynomial or of a linear recurrence.

Four in five of a sweep's matches are a(n) = (p1(n)*a(n-1) + ... + pr(n)*a(n-r) + p0(n))/q(n), with
polynomials p and q. Those can be shifted and factored directly, which takes a tenth of the time
of linking templates and simplifying the tree.
"""

from functools import lru_cache, reduce
from typing import Any, TypeAlias

from flint import fmpz_poly

from oeiswb.expr.arithmetic import is_sum
from oeiswb.expr.expressions import Expression
from oeiswb.expr.factoring import FACTORED_ALLOWANCE, MOST_DEGREE
from oeiswb.expr.tree import Expr, Node, operators, size, walk, with_initial_values
from oeiswb.recipes.formulas.clauses import Clause
from oeiswb.recipes.tree import Call, Listed, Recipe

# The coefficient of each a(n - lag), as an integer or a polynomial. Lag 0 has the term p0.
Coefficients: TypeAlias = dict[int, Any]
Signed: TypeAlias = tuple[int, list[Expr]]  # a product: its numerical factor, and the others


class _NotLinear(Exception):
    """The rule is of some other sort."""


def _polynomial(expr: Expr, n: Any) -> Any:
    if (terms := _coefficients(expr, n)).keys() != {0}:
        raise _NotLinear
    return terms[0]


def _coefficients(expr: Expr, n: Any) -> Coefficients:
    """Read a rule without division, in which the variable has the value `n`."""
    if not isinstance(expr, Node):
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


def _product(factor: int, parts: list[Expr]) -> Expr:
    if not parts:
        return factor
    first = parts[0] if factor == 1 else Node("*", (factor, parts[0]))
    first = Node("neg", (parts[0],)) if factor == -1 else first
    return reduce(lambda left, right: Node("*", (left, right)), parts[1:], first)


def _sum(terms: list[Signed]) -> Expr:
    if len(terms) == 2 and terms[0][0] < 0 < terms[1][0]:
        terms = terms[::-1]
    result = _product(*terms[0]) if terms else 0
    for factor, parts in terms[1:]:
        result = Node("+" if factor > 0 else "-", (result, _product(abs(factor), parts)))
    return result


def _power(base: Expr, exponent: int) -> Expr:
    return base if exponent == 1 else Node("^", (base, exponent))


def _monomials(coefficients: tuple[int, ...]) -> list[Signed]:
    return [(c, [_power("n", e)] if e else []) for e, c in enumerate(coefficients) if c][::-1]


def _integers(polynomial: Any) -> tuple[int, ...]:
    return (polynomial,) if isinstance(polynomial, int) else tuple(map(int, polynomial.coeffs()))


@lru_cache(maxsize=1 << 12)
def _factored(coefficients: tuple[int, ...]) -> Signed:
    """Factor a polynomial, in the order n*(n+1)*(2*n+1)*(n^2 + 1)."""
    if len(coefficients) == 1:
        return coefficients[0], []
    content, factors = fmpz_poly(list(coefficients)).factor()
    powers = [(_integers(factor), exponent) for factor, exponent in factors]
    powers.sort(key=lambda power: (len(power[0]), power[0][-1], abs(power[0][0]), -power[0][0]))
    return int(content), [_power(_sum(_monomials(part)), exponent) for part, exponent in powers]


def _alone(coefficients: tuple[int, ...]) -> Expr:
    """Write a polynomial that is a whole formula, factored if that is about as short."""
    expanded = _sum(_monomials(coefficients))
    if len(coefficients) <= 2:
        return expanded
    factored = _product(*_factored(coefficients))
    return factored if size(factored) < FACTORED_ALLOWANCE * size(expanded) else expanded


def _rule(rule: Expr, first: int) -> Expr:
    n = fmpz_poly([1 - first, 1])  # the position of the term with the index n
    top, bottom = rule.args if isinstance(rule, Node) and rule.op == "/" else (rule, 1)
    terms = {lag: _integers(p) for lag, p in _coefficients(top, n).items() if p != 0}
    if (divisor := _polynomial(bottom, n)) == 0 or not terms:
        raise _NotLinear
    free, summands = terms.pop(0, ()), []
    for lag, coefficients in terms.items():
        factor, parts = _factored(coefficients)
        summands.append((factor, [*parts, Node("a", (Node("-", ("n", lag)),))]))
    result = _sum(summands + _monomials(free)) if summands else _alone(free)
    if divisor == 1:
        return result
    factor, parts = _factored(_integers(divisor))
    if factor < 0 or (not is_sum(result) and _shares_a_factor(top, divisor, n)):
        raise _NotLinear
    return Node("/", (result, _product(factor, parts)))


def _shares_a_factor(top: Expr, divisor: Any, n: Any) -> bool:
    values = (fmpz_poly(list(_integers(p))) for p in (divisor, *_coefficients(top, n).values()))
    return bool(reduce(fmpz_poly.gcd, values) - 1)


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
