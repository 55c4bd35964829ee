"""Closed forms of power series, from the recurrence of their coefficients and the first of them.

With P, Q and the R's polynomials, there are three identities:

    P(x)/Q(x)                           Q, reversed, annihilates the coefficients
    P(x) + Sum R(x)*exp(r*x)            the same for n! times them, if the roots r are integers
    (P(x) + c*(1 - a*x)^e)/x^m          or log(1 - a*x): their ratio is a*(n+m-e)/(n+m+1)

Each recurrence holds from an index `start`. P makes up for the coefficients before it.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import comb, factorial, lcm, prod
from typing import Any, TypeAlias

from flint import fmpq, fmpq_mat, fmpq_poly

from oeiswb.expr.arithmetic import added, multiplied, scaled, summands, total
from oeiswb.expr.polynomial_trees import (
    expanded,
    irreducible_factors,
    monomials,
    number,
    power,
    product,
    rational,
)
from oeiswb.expr.tree import Expr, node
from oeiswb.recipes.formulas.annihilators import NoRule, Ratio

# Gives so many of the first coefficients.
Coefficients: TypeAlias = Callable[[int], list[Fraction]]

_SHIFTS = range(-2, 4)  # the values of m that leave a short form


def _exact(values: Sequence[Fraction]) -> list[fmpq]:
    return [fmpq(value.numerator, value.denominator) for value in values]


def _quotient(annihilator: fmpq_poly, terms: Sequence[Fraction]) -> tuple[fmpq_poly, fmpq_poly]:
    """Return P and Q in lowest terms. P is Q times the series, which ends where the terms do."""
    bottom = fmpq_poly(annihilator.coeffs()[::-1])
    top = fmpq_poly((bottom * fmpq_poly(_exact(terms))).coeffs()[: len(terms)])
    common = top.gcd(bottom)
    common *= bottom[0] / common[0]
    return top // common, bottom // common


def _factored(polynomial: Any) -> Expr:
    """Write a product of factors, with as many of the form 1 - x^k as there are."""
    cycles = []
    for k in range(polynomial.degree(), 1, -1):
        while not polynomial % (factor := fmpq_poly([1, *[0] * (k - 1), -1])):
            polynomial //= factor
            cycles.append(expanded(factor, "x"))
    content, powers = irreducible_factors(polynomial, "x")
    return product(number(content), *powers, *reversed(cycles))


def rational_function(annihilator: fmpq_poly, start: int, first: Coefficients) -> Expr:
    """Return the series whose coefficients a polynomial in the shift annihilates.

    >>> from oeiswb.expr.printers.text import written
    >>> squares = lambda length: [n * n for n in range(length)]
    >>> written(rational_function(fmpq_poly([-1, 1]) ** 3, 0, squares))
    'x*(1 + x)/(1 - x)^3'
    """
    top, bottom = _quotient(annihilator, first(start + annihilator.degree()))
    return multiplied(node("/", _factored(top), _factored(bottom))) if top else 0


def exponentials(annihilator: fmpq_poly, start: int, first: Coefficients) -> Expr:
    """Return the series for which the polynomial annihilates n! times the coefficients.

    A root r of multiplicity m gives x^j*exp(r*x) for j < m, with the terms j!*C(n,j)*r^(n-j).
    """
    terms = [c * factorial(n) for n, c in enumerate(first(start + annihilator.degree()))]
    top, bottom = _quotient(annihilator, terms)
    factors = bottom.factor()[1]
    if any(factor.degree() > 1 or (factor[1] / factor[0]).q != 1 for factor, _ in factors):
        raise NoRule
    roots = sorted(((-int((f[1] / f[0]).p), m) for f, m in factors), reverse=True)
    basis = [(r, j) for r, m in (*roots, (0, top.degree() - bottom.degree() + 1)) for j in range(m)]
    rows = range(len(basis))
    matrix = [[factorial(j) * comb(n, j) * r ** max(n - j, 0) for r, j in basis] for n in rows]
    weights = fmpq_mat(matrix).solve(fmpq_mat(len(rows), 1, _exact(terms[: len(rows)]))).entries()
    by_root: dict[int, list[fmpq]] = {}
    for (root, _), weight in zip(basis, weights, strict=True):
        by_root.setdefault(root, []).append(weight)
    return added(
        *(
            multiplied(node("*", total(monomials(part, "x")), _exp(r)))
            for r, part in by_root.items()
        )
    )


def _exp(root: int) -> Expr:
    return node("exp", scaled(root, "x")) if root else 1


def _root(base: Expr, exponent: Fraction) -> Expr:
    size = abs(exponent)
    whole = node("sqrt", base) if size == Fraction(1, 2) else node("^", base, number(size))
    return whole if exponent > 0 else node("/", 1, whole)


def _binomial_coefficient(a: Fraction, e: Fraction, n: int) -> Fraction:
    """Return the coefficient of x^n in (1 - a*x)^e, or in log(1 - a*x) if e is 0."""
    if n < (e == 0):
        return Fraction(0)
    if e == 0:
        return -(a**n) / n
    return prod((a * (i - e) / (i + 1) for i in range(n)), start=Fraction(1))


def binomial_series(ratio: Ratio, start: int, first: Coefficients) -> Expr:
    """Return the series whose coefficients have this ratio, by the binomial theorem."""
    top, bottom = ratio
    if (top.degree(), bottom.degree()) != (1, 1):
        raise NoRule
    m = rational(bottom[0] / bottom[1]) - 1
    if not isinstance(m, int) or m not in _SHIFTS:
        raise NoRule
    a, e = Fraction(rational(top[1] / bottom[1])), m - Fraction(rational(top[0] / top[1]))
    terms = first(max(start, 1 - m) + 1)
    lead = max(m, 0)  # S = (P + c*x^(lead - m)*shape)/x^lead
    known = [_binomial_coefficient(a, e, n + m) for n in range(-lead, len(terms))]
    if not known[-1]:
        raise NoRule
    c, base = terms[-1] / known[-1], total(monomials([1, -a], "x"))
    rest = [s - c * t for s, t in zip([Fraction(0)] * lead + terms, known, strict=True)]
    shape = product(power("x", lead - m), node("log", base) if e == 0 else _root(base, e))
    parts = summands(scaled(c, multiplied(shape)), 1, monomials(rest, "x"))
    scale = lcm(*(factor.denominator for factor in parts.values()))
    above = total({part: factor * scale for part, factor in parts.items() if factor})
    return multiplied(node("/", above, product(scale, power("x", lead))))
