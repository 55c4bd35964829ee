"""Closed forms for the generating functions of plain sequences, such as 1/(1 - 2*x) for 2^n.

Three ansatzes are tried on the coefficients, with P, Q and the R's polynomials:

    P(x)/Q(x)                               terms with a linear recurrence
    P(x) + Sum R(x)*exp(r*x)                the e.g.f. of those, if the roots r are integers
    (P(x) + c*(1 - a*x)^e)/x^m              or log(1 - a*x): the ratio of terms is a*(n+b)/(n+m+1)

A form is fitted to at most half of the coefficients, and must give the rest.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import comb, factorial, lcm

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz_mod_poly_ctx

from oeiswb.core.residues import PRIME, residue
from oeiswb.expr.arithmetic import Rational, added, multiplied, scaled, summands, total
from oeiswb.expr.simplify import simplified
from oeiswb.expr.tree import Expr, node
from oeiswb.expr.values import Evaluator

COEFFICIENTS = 48

_IRREGULAR = 6  # the most first terms that need not follow the rule
_MODULAR = fmpz_mod_poly_ctx(PRIME)


def _exact(value: Rational) -> fmpq:
    return fmpq(value.numerator, value.denominator)


def _fractions(values: Sequence[fmpq]) -> list[Fraction]:
    return [Fraction(int(value.p), int(value.q)) for value in values]


def _polynomial(coefficients: Sequence[Rational]) -> Expr:
    return total({multiplied(node("^", "x", m)): c for m, c in enumerate(coefficients) if c})


def recurrence_of(terms: Sequence[Rational]) -> tuple[fmpq_poly, fmpq_poly] | None:
    """Return P and Q with P/Q the series of the terms, if they have at most a quarter as many.

    The Euclidean algorithm on x^N and the series gives each Pade approximant in turn.
    """
    most = len(terms) // 4
    if _MODULAR.minpoly(list(map(residue, terms))).degree() > most + 1:
        return None  # which the rationals would take far longer to tell
    old, top = fmpq_poly([0] * len(terms) + [1]), fmpq_poly(list(map(_exact, terms)))
    older, bottom = fmpq_poly([0]), fmpq_poly([1])
    while top.degree() > most:
        quotient, remainder = divmod(old, top)
        old, top, older, bottom = top, remainder, bottom, older - quotient * bottom
    if bottom.degree() > most or not bottom[0]:
        return None
    return top / bottom[0], bottom / bottom[0]


def _factored(polynomial: fmpq_poly) -> Expr:
    """Write a product of factors, with as many of the form 1 - x^k as there are."""
    powers = []
    for k in range(polynomial.degree(), 1, -1):
        while not polynomial % (factor := fmpq_poly([1, *[0] * (k - 1), -1])):
            polynomial //= factor
            powers.append((factor, 1))
    content, factors = polynomial.factor()
    powers += factors
    powers.sort(key=lambda pair: (pair[0].degree(), abs(pair[0][0] and pair[0][1] / pair[0][0])))
    product = scaled(_fractions([content])[0], 1)
    for factor, exponent in powers:
        product = node("*", product, node("^", _polynomial(_fractions(factor.coeffs())), exponent))
    return product


def rational(coefficients: Sequence[Rational]) -> Expr | None:
    """Return a rational function with these coefficients.

    >>> from oeiswb.expr.printers.text import written
    >>> written(rational([n * n for n in range(20)]))
    'x*(1 + x)/(1 - x)^3'
    """
    if not (found := recurrence_of(coefficients)):
        return None
    return multiplied(node("/", *map(_factored, found)))


def _exponentials(coefficients: Sequence[Fraction]) -> Expr | None:
    """A root r of multiplicity m gives x^j*exp(r*x) for j < m, with terms j!*C(n,j)*r^(n-j)."""
    terms = [c * factorial(n) for n, c in enumerate(coefficients)]
    if not (found := recurrence_of(terms)):
        return None
    top, bottom = found
    factors = bottom.factor()[1]
    if any(factor.degree() > 1 or (factor[1] / factor[0]).q != 1 for factor, _ in factors):
        return None
    roots = sorted(((-int((f[1] / f[0]).p), m) for f, m in factors), reverse=True)
    basis = [(r, j) for r, m in (*roots, (0, top.degree() - bottom.degree() + 1)) for j in range(m)]
    rows = range(len(basis))
    matrix = [[factorial(j) * comb(n, j) * r ** max(n - j, 0) for r, j in basis] for n in rows]
    weights = fmpq_mat(matrix).solve(fmpq_mat([[_exact(terms[n])] for n in rows])).entries()
    by_root: dict[int, list[Fraction]] = {}
    for (root, _), weight in zip(basis, _fractions(weights), strict=True):
        by_root.setdefault(root, []).append(weight)
    return added(
        *(
            multiplied(node("*", _polynomial(part), node("exp", scaled(r, "x")) if r else 1))
            for r, part in by_root.items()
        )
    )


def _binomial_series(coefficients: Sequence[Fraction]) -> Expr | None:
    late = coefficients[_IRREGULAR : _IRREGULAR + 4]
    if not all(late):
        return None
    for m in range(-2, 4):
        # With n counting the powers in x^m*S, (n+1)*s(n+1)/s(n) = a*(n - e) is linear in n.
        n = _IRREGULAR + m
        u, v, w = ((n + j + 1) * late[j + 1] / late[j] for j in range(3))
        if (a := v - u) and w - v == a:
            break
    else:
        return None
    e, base = n - u / a, _polynomial([1, -a])
    shape = node("log", base) if e == 0 else _root(base, e)
    known = Evaluator().coefficients(shape, len(coefficients) + m)
    if not known[n]:
        return None
    c, shifted = late[0] / known[n], [*[Fraction(0)] * m, *coefficients]
    if m < 0:  # S = P + c*x^(-m)*shape
        shape, known, m = node("*", node("^", "x", -m), shape), [*[Fraction(0)] * -m, *known], 0
    rest = [s - c * t for s, t in zip(shifted, known, strict=True)]
    if any(rest[_IRREGULAR + m :]):
        return None
    parts = summands(scaled(c, multiplied(shape)), 1, summands(_polynomial(rest)))
    scale = lcm(*(factor.denominator for factor in parts.values()))
    top = total({part: factor * scale for part, factor in parts.items() if factor})
    return multiplied(node("/", top, node("*", scale, node("^", "x", m))))


def _root(base: Expr, exponent: Fraction) -> Expr:
    size = abs(exponent)
    power = node("sqrt", base) if size == Fraction(1, 2) else node("^", base, scaled(size, 1))
    return power if exponent > 0 else node("/", 1, power)


def closed_form(coefficients: Sequence[Fraction]) -> Expr | None:
    """Return a short expression in x with these coefficients, if one of the ansatzes fits.

    >>> from oeiswb.expr.printers.text import written
    >>> written(closed_form([Fraction(comb(2 * n, n), n + 1) for n in range(20)]))
    '(1 - sqrt(1 - 4*x))/(2*x)'
    >>> written(closed_form([Fraction(2**n - 1, factorial(n)) for n in range(20)]))
    'exp(2*x) - exp(x)'
    """
    if not any(coefficients):
        return 0
    found = rational(coefficients) or _exponentials(coefficients) or _binomial_series(coefficients)
    return found and simplified(found)
