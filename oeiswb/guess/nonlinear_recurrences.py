"""Guessing a recurrence with products of earlier terms, such as those of Somos and Sylvester.

The ansatz is Q a(n) = P, where P and Q are polynomials in n and a few earlier terms. The matrix has
a row for each n, and its columns are n^e times products of terms.

>>> somos = [1, 1, 1, 1, 2, 3, 7, 23, 59, 314, 1529]
>>> next(nonlinear_recurrences(somos, spare=3)).rule.terms(13)[-2:]
[8209, 83313]
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations_with_replacement
from math import prod

import numpy as np
from flint import fmpz_poly

from oeiswb.algebra.nonlinear_recurrences import Monomial, NonlinearRecurrence
from oeiswb.core.vectors import Vector
from oeiswb.expr.polynomial_trees import Number, Polynomial, without_common_factor
from oeiswb.guess.combinations import residues_of
from oeiswb.guess.guesses import Guess
from oeiswb.guess.modular import reduce
from oeiswb.guess.nullspace import dependent_width, first_relation

MOST_TERMS = 60
_MOST_SOLVED = 3  # of the ansatzes that pass modulo the prime, the smallest first


def _products(order: int, degree: int) -> list[Monomial]:
    """List the products of up to so many of a(n-1), ..., a(n-order), the shortest first."""
    lags = range(1, order + 1)
    return [m for count in range(degree + 1) for m in combinations_with_replacement(lags, count)]


def _ansatzes() -> Iterator[tuple[list[Monomial], int]]:
    """Yield the monomials of each ansatz, with the highest power of n that may multiply them."""
    for order, degree in ((1, 2), (1, 3), (2, 2), (1, 4), (3, 2), (2, 3), (4, 2)):
        polynomial = [*_products(order, degree), (0,)]
        quotients = [(0, *m) for m in _products(order, degree - 1)[1:]]
        for n_degree in range(3):
            yield polynomial, n_degree
            yield [*polynomial, *quotients], n_degree
    for order in range(2, 9):  # a(n)*a(n-k) is a sum of products whose lags add up to k
        somos: list[Monomial] = [(i, order - i) for i in reversed(range(order // 2 + 1))]
        yield somos, 0
        yield [(), *somos], 0
        yield [(), *((k,) for k in range(1, order)), *somos], 0
    for order in (2, 3, 4):  # the same degree in every product
        for degree in (2, 3):
            top = [m for m in _products(order, degree) if len(m) == degree]
            yield (
                [*top, *((0, *m) for m in _products(order, degree - 1) if len(m) == degree - 1)],
                0,
            )


def _dependent(
    residues: Vector, cells: Sequence[tuple[Monomial, int]], first: int, spare: int
) -> int:
    """Return how many of the columns it takes to have a relation modulo the prime, or 0."""
    rows = np.arange(first, min(len(residues), first + len(cells) + 2 * spare))
    matrix = np.empty((len(rows), len(cells)), np.int64)
    for j, (monomial, e) in enumerate(cells):
        column = (rows + 1) ** e
        for k in monomial:
            column = reduce(column * residues[rows - k])
        matrix[:, j] = column
    return dependent_width(matrix)


def _for_latest_term(parts: Mapping[Monomial, Polynomial]) -> NonlinearRecurrence | None:
    """Solve for a(n), which no product has twice. The denominator begins with a plus."""
    bottom = {lags[1:]: p for lags, p in parts.items() if p and 0 in lags}
    top = {lags: -p for lags, p in parts.items() if p and 0 not in lags}
    if not top or not bottom:
        return None
    if bottom[min(bottom, key=lambda lags: (-len(lags), lags))].leading_coefficient() < 0:
        top, bottom = ({lags: -p for lags, p in side.items()} for side in (top, bottom))
    return NonlinearRecurrence(top, bottom)


def _solved(
    values: Sequence[Number], cells: Sequence[tuple[Monomial, int]], first: int
) -> Guess[NonlinearRecurrence] | None:
    rows = range(first, len(values))
    columns = [[(i + 1) ** e * prod(values[i - k] for k in m) for i in rows] for m, e in cells]
    if not (found := first_relation(columns)):
        return None
    parts = {m: fmpz_poly() for m, _ in cells}
    for (m, e), c in zip(cells, found.coefficients, strict=False):
        parts[m] += fmpz_poly([*[0] * e, c])
    rule = _for_latest_term(dict(zip(parts, without_common_factor(parts.values()), strict=True)))
    # Where the denominator vanishes, a term must be listed.
    rule = rule and rule.started(values, range(rule.order, first + 2))
    return Guess(rule, [*range(first), *(rows[row] for row in found.fitted)]) if rule else None


def nonlinear_recurrences(
    values: Sequence[Number], spare: int
) -> Iterator[Guess[NonlinearRecurrence]]:
    """Yield recurrences that leave `spare` terms over, those that need the fewest terms first."""
    values = values[:MOST_TERMS]
    (residues,) = residues_of([values]).T
    found = []
    for monomials, n_degree in _ansatzes():
        order = max(max(m, default=0) for m in monomials)
        cells = [(m, e) for e in range(n_degree + 1) for m in monomials]
        for first in (order, order + 1):  # the first term may be irregular
            enough = len(cells) - 1 + spare <= len(values) - first
            if enough and (width := _dependent(residues, cells, first, spare)):
                found.append((width + first, cells[:width], first))
                break
    for _, cells, first in sorted(found)[:_MOST_SOLVED]:
        if guess := _solved(values, cells, first):
            yield guess
