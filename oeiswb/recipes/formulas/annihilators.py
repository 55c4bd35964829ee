"""Closure properties: the annihilator of a sum, a product or a subsequence, from their own.

A polynomial Q in the shift S annihilates c if Q(S) c = 0, as S^2 - S - 1 does the Fibonacci
numbers. See Kauers and Paule, The Concrete Tetrahedron, chapters 4 and 5.
"""

from functools import reduce
from operator import mul
from typing import Any, NamedTuple

from flint import fmpq, fmpq_mat, fmpq_poly

from oeiswb.expr.tree import NotAFormula

# Limits of effort. Beyond them the sum is printed as it stands.
MOST_ORDER = 100
MOST_DEGREE = 24

S = J = fmpq_poly([0, 1])  # the shift, and the index
ONE = fmpq_poly([1])


class NoRule(NotAFormula):
    """No identity gives the tree a recurrence."""


class Ratio(NamedTuple):
    """c(j+1)/c(j), as a quotient of polynomials."""

    top: fmpq_poly
    bottom: fmpq_poly = ONE

    def times(self, other: "Ratio", exponent: int = 1) -> "Ratio":
        """Multiply by a power of another ratio, and cancel."""
        above, below = other if exponent >= 0 else other[::-1]
        top, bottom = self.top * above ** abs(exponent), self.bottom * below ** abs(exponent)
        if not top or not bottom:
            raise NoRule
        common = top.gcd(bottom)
        return Ratio(top // common, bottom // common)


def _companion(polynomial: fmpq_poly) -> Any:
    order = polynomial.degree()
    shifts = [[int(column == row + 1) for column in range(order)] for row in range(order - 1)]
    return fmpq_mat([*shifts, [-c / polynomial[order] for c in polynomial.coeffs()[:-1]]])


def of_period(period: int) -> fmpq_poly:
    """A periodic sequence has c(j + period) - c(j) = 0."""
    if period > MOST_ORDER:
        raise NoRule
    return S**period - 1


def of_sum(first: fmpq_poly, second: fmpq_poly) -> fmpq_poly:
    """A common multiple of two annihilators annihilates the sum."""
    return first * second // first.gcd(second)


def of_product(first: fmpq_poly, second: fmpq_poly) -> Any:
    """The products u(j+r)*v(j+s) are shifted by the Kronecker product of the companion matrices."""
    if not 0 < first.degree() * second.degree() <= MOST_ORDER:
        raise NoRule
    left, right = _companion(first).tolist(), _companion(second).tolist()
    return fmpq_mat([[a * b for a in u for b in v] for u in left for v in right]).minpoly()


def of_subsequence(annihilator: fmpq_poly, slope: fmpq) -> Any:
    """If j grows by q while the index grows by p, then S^q acts as the old S^p."""
    p, q = int(slope.p), int(slope.q)
    if abs(p) > MOST_ORDER or q * annihilator.degree() > MOST_ORDER or not annihilator[0]:
        raise NoRule
    step = _companion(annihilator)
    return reduce(mul, [step if p > 0 else step.inv()] * abs(p)).minpoly()(S**q)


def of_polynomial_times_power(ratio: Ratio) -> fmpq_poly:
    """Recognize r*P(j+1)/P(j) as Gosper does, by factors above that recur below, h places on."""
    top, bottom, order = *ratio, 1
    for h in range(1, MOST_DEGREE + 1):
        common = top.gcd(bottom(J + h))
        top, bottom, order = top // common, bottom // common(J - h), order + h * common.degree()
    if top.degree() or bottom.degree():
        raise NoRule
    return (S - top[0] / bottom[0]) ** order
