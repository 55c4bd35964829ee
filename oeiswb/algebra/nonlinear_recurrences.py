"""Recurrences with products of terms: of a few earlier ones, or convolutions of them all."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

from oeiswb.algebra.recurrences import Recurrence, earlier
from oeiswb.expr.polynomial_trees import (
    Polynomial,
    expanded,
    polynomial_combination,
    power,
    product,
    quotient,
)
from oeiswb.expr.tree import Expr, node

Monomial: TypeAlias = tuple[int, ...]  # the k of each factor a(n-k), in rising order


def _polynomial(parts: Mapping[Monomial, Polynomial]) -> Expr:
    """Write a polynomial in earlier terms, the highest degree first."""
    return polynomial_combination(
        {
            product(*(power(earlier(k), lags.count(k)) for k in sorted(set(lags)))): parts[lags]
            for lags in sorted(parts, key=lambda lags: (-len(lags), lags))
        }
    )


@dataclass(frozen=True)
class NonlinearRecurrence(Recurrence):
    """a(n) = top/bottom. Each is given as the coefficients, polynomials in n, of products of terms.

    >>> from flint import fmpz_poly
    >>> one = fmpz_poly(1)
    >>> NonlinearRecurrence({(1, 3): one, (2, 2): one}, {(4,): one}, initial=(1,) * 4).terms(9)
    [1, 1, 1, 1, 2, 3, 7, 23, 59]
    """

    top: Mapping[Monomial, Polynomial]
    bottom: Mapping[Monomial, Polynomial]

    @property
    def order(self) -> int:
        """Return the greatest lag."""
        return max(max(lags, default=0) for lags in (*self.top, *self.bottom))

    def tree(self) -> Expr:
        return quotient(_polynomial(self.top), _polynomial(self.bottom))


@dataclass(frozen=True)
class Convolution(Recurrence):
    """a(n) = factor(n) * Sum_k weight(n,k) a(k) a(n-lag-k) + a linear part.

    The sum runs from the first term. `linear` has the coefficient of each a(n-j), and for j = 0
    the part without a. Those and the `factor` are polynomials in n, and the `weight` is a tree.

    >>> from flint import fmpz_poly
    >>> Convolution(fmpz_poly([-1, 1]), 1, 0, {}, initial=(1,)).terms(5)
    [1, 1, 4, 27, 248]
    """

    factor: Polynomial
    weight: Expr
    lag: int
    linear: Mapping[int, Polynomial]

    def tree(self) -> Expr:
        other = node("a", node("-", expanded([-self.lag, 1]), "k"))
        term = product(self.weight, node("a", "k"), other)
        total = node("sum", term, "k", self.first, expanded([-self.lag - self.first, 1]))
        lags = sorted(self.linear, key=lambda j: (j == 0, j))
        rest = {earlier(j) if j else 1: self.linear[j] for j in lags}
        return polynomial_combination({total: self.factor, **rest})
