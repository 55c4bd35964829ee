"""Differential equations, linear or not, for the ordinary or exponential generating function."""

from collections.abc import Iterator
from itertools import combinations_with_replacement
from math import prod
from typing import Any

from oeiswb.kinds.sequences.series_relations import Family, equation_text, series_of, solved
from oeiswb.kinds.sequences.writing import power, times
from oeiswb.search.evidence.prices import ANSATZ_BITS
from oeiswb.search.guessers import Guesser
from oeiswb.search.kind import Proposal
from oeiswb.search.views.sequence_views import NUMERATORS, SERIES, SPREAD, SequenceView

_MOST_TERMS = 48
_MOST_X_DEGREE = 7
_PRICE = ANSATZ_BITS + 4  # for choosing among many more ansatzes than other kinds try
# The order of the equation, and its total degree in A and the derivatives.
_SHAPES = ((1, 2), (2, 2), (1, 4), (2, 4), (3, 3), (4, 1))


def _monomials(order: int, degree: int) -> list[tuple[int, ...]]:
    """List products of derivatives by their orders, the lightest first: (0, 0, 1) is A*A*A'."""
    every = (
        monomial
        for count in range(degree + 1)
        for monomial in combinations_with_replacement(range(order + 1), count)
    )
    return sorted(every, key=lambda monomial: (len(monomial) + sum(monomial), monomial[::-1]))


def _name(monomial: tuple[int, ...]) -> str:
    """Write a product of derivatives.

    >>> _name((0, 0, 2))
    'A^2*diff(diff(A, x), x)'
    """
    orders = sorted(set(monomial))
    return times(*(power("diff(" * k + "A" + ", x)" * k, monomial.count(k)) for k in orders))


class DifferentialEquations(Guesser):
    """P(x, A, A', A'', ...) = 0 for a polynomial P, where A is the e.g.f. or the g.f.

    The columns are x^i times products of A and its derivatives. The e.g.f. of rooted labelled
    trees has x*A' = A + x*A*A'. A linear equation is mostly found first as a recurrence with
    polynomial coefficients, which says the same.
    """

    name = "differential equation"
    words = "differential equations for the ordinary or exponential generating function"
    effort = 65.0
    fewest_terms = 10
    views = (SERIES, NUMERATORS, SPREAD)
    examples = ("A214688", "A000699")
    misses = {"A000081": "its equation relates A(x) to A(x^2), A(x^3), ..."}

    def rules(self, view: SequenceView, hint: None) -> Iterator[Proposal]:
        found: list[tuple[int, str, str]] = []
        for name, exponential in (("egf_solution", True), ("gf_solution", False)):
            derivatives: list[Any] = [series_of(view.terms[:_MOST_TERMS], exponential)]
            for order, degree in _SHAPES:
                while len(derivatives) <= order:
                    derivatives.append(derivatives[-1].derivative())
                monomials = {_name(m): m for m in _monomials(order, degree)}
                products = {
                    text: prod((derivatives[k] for k in m), start=derivatives[0] ** 0)
                    for text, m in monomials.items()
                }
                for parts, fitted in Family(products).relations(_MOST_X_DEGREE, 3):
                    subject = max(parts, key=lambda text: monomials[text][::-1])
                    found.append((fitted or 0, name, equation_text(parts, subject)))
                    break
        for fitted, name, equation in sorted(set(found), key=lambda f: (len(f[2]), f)):
            yield from solved(view, name, equation, fitted, _PRICE)
