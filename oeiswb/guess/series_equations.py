"""Guessing an algebraic or a differential equation for a generating function A.

The ansatz is p_0(x) f_0 + p_1(x) f_1 + ... = 0, with unknown polynomials p_j. For an algebraic
equation f_j is A^j, and for a differential one each f_j is a product of A and its derivatives.

>>> from oeiswb.expr.printers.text import written
>>> motzkin = algebraic_equation([1, 1, 2, 4, 9, 21, 51, 127, 323, 835, 2188, 5798], spare=3)
>>> written(motzkin.rule.in_radicals()), len(motzkin.fitted)
('(1 - x - sqrt(1 - 2*x - 3*x^2))/(2*x^2)', 8)
"""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement
from math import prod
from typing import Any

from flint import fmpq

from oeiswb.algebra.series_equations import AlgebraicEquation, DifferentialEquation, Monomial
from oeiswb.expr.series import truncated
from oeiswb.guess.guesses import Guess
from oeiswb.guess.hermite_pade import SeriesList, coefficients_of

MOST_TERMS = 64
MOST_DEGREE = 12  # in A, of an algebraic equation
_MOST_X_DEGREE = 20
# The degrees in A and in x of an equation with more unknowns than terms.
_SPARSE_DEGREES = ((MOST_DEGREE, 4), (6, 8))

_MOST_DIFFERENTIAL_TERMS = 48
_MOST_DIFFERENTIAL_X_DEGREE = 7
# The order of a differential equation, and its total degree in A and the derivatives.
_SHAPES = ((1, 2), (2, 2), (1, 4), (2, 4), (3, 3), (4, 1))


def _powers(coefficients: Sequence[fmpq]) -> SeriesList[Monomial]:
    series = truncated(coefficients, len(coefficients))
    return SeriesList({(0,) * j: series**j for j in range(MOST_DEGREE + 1)})


def algebraic_equation(terms: Sequence[int], spare: int) -> Guess[AlgebraicEquation] | None:
    """Find an equation of the least degree in x, which gives `spare` terms beyond the fitted.

    All the terms that were used are its initial coefficients.
    """
    known = coefficients_of(terms[:MOST_TERMS], exponential=False)
    found = next(_powers(known).relations(_MOST_X_DEGREE, spare, fewest_series=3), None)
    return Guess(AlgebraicEquation(found.parts, known), range(found.fitted)) if found else None


def sparse_algebraic_equation(terms: Sequence[int]) -> AlgebraicEquation | None:
    """Propose an equation with few and small coefficients, though it has more unknowns than terms.

    It is known to hold only modulo a prime, and no term is left over to check it on.
    """
    if len(terms) >= MOST_TERMS:
        return None
    known = coefficients_of(terms, exponential=False)
    powers = _powers(known)
    for degree, x_degree in _SPARSE_DEGREES:
        if parts := powers.sparse_relation(degree + 1, x_degree):
            return AlgebraicEquation(parts, known)
    return None


def _monomials(order: int, degree: int) -> list[Monomial]:
    """List the products of derivatives, the lightest first."""
    every = (
        monomial
        for count in range(degree + 1)
        for monomial in combinations_with_replacement(range(order + 1), count)
    )
    return sorted(every, key=lambda monomial: (len(monomial) + sum(monomial), monomial[::-1]))


def differential_equations(
    terms: Sequence[int], exponential: bool, spare: int
) -> Iterator[Guess[DifferentialEquation]]:
    """Yield an equation for the g.f. or the e.g.f. of each shape that has one, as above."""
    known = coefficients_of(terms[:_MOST_DIFFERENTIAL_TERMS], exponential)
    derivatives: list[Any] = [truncated(known, len(known))]
    for order, degree in _SHAPES:
        while len(derivatives) <= order:
            derivatives.append(derivatives[-1].derivative())
        products = {
            monomial: prod((derivatives[k] for k in monomial), start=derivatives[0] ** 0)
            for monomial in _monomials(order, degree)
        }
        relations = SeriesList(products).relations(_MOST_DIFFERENTIAL_X_DEGREE, spare, 3)
        if found := next(relations, None):
            yield Guess(DifferentialEquation(found.parts, known), range(found.fitted))
