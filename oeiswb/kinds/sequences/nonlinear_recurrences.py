"""Recurrences with products of earlier terms, such as those of Somos and Sylvester."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations_with_replacement
from math import prod

import numpy as np
from flint import fmpz_poly

from oeiswb.core.vectors import Vector
from oeiswb.expr.expressions import Number
from oeiswb.guess.combinations import residues_of
from oeiswb.guess.modular import reduce
from oeiswb.guess.nullspace import dependent_width, first_relation
from oeiswb.kinds.sequences.writing import combination, over, power, times, without_common_factor
from oeiswb.search.evidence.prices import ANSATZ_BITS, SPARE_TERMS
from oeiswb.search.guessers import AHEAD, Guesser
from oeiswb.search.kind import Proposal
from oeiswb.search.views.sequence_views import FRACTIONS, GROWING, SequenceView

Monomial = tuple[int, ...]  # the k of each factor a(n-k)

_MOST_TERMS = 60
_PRICE = ANSATZ_BITS + 4  # for choosing among many more ansatzes than other kinds try
_HUGE_BITS = 600  # terms so long may soon pass the limit on digits, and few more are computed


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


def _name(monomial: Monomial) -> str:
    return times(*(power(f"a(n-{k})", monomial.count(k)) for k in sorted(set(monomial))))


def _rule(parts: Mapping[Monomial, fmpz_poly]) -> str | None:
    """Solve for a(n), which no product has twice."""
    ordered = sorted(parts.items(), key=lambda part: (-len(part[0]), part[0]))
    bottom = {_name(m[1:]): p for m, p in ordered if 0 in m}
    top = {_name(m): -p for m, p in ordered if 0 not in m}
    if not top or not bottom:
        return None
    if next(iter(bottom.values())).leading_coefficient() < 0:
        top, bottom = ({name: -p for name, p in side.items()} for side in (top, bottom))
    return over(combination(top, "n"), combination(bottom, "n"))


class NonlinearRecurrences(Guesser):
    """a(n) = P/Q, where P and Q are polynomials in n and a few earlier terms.

    The columns are n^e times products of terms. Sylvester's sequence has
    a(n) = a(n-1)^2 - a(n-1) + 1, and Somos-4 has a(n)*a(n-4) = a(n-1)*a(n-3) + a(n-2)^2.
    """

    name = "nonlinear recurrence"
    words = "polynomial and Somos-like recurrences"
    effort = 20.0
    fewest_terms = 7
    views = (GROWING, FRACTIONS)
    examples = ("A000058", "A006720", "A000301")
    misses = {"A005185": "Hofstadter's Q-sequence has terms inside its indexes"}

    def rules(self, view: SequenceView, hint: None) -> Iterator[Proposal]:
        values = view.values[:_MOST_TERMS]
        (residues,) = residues_of([values]).T
        found = []
        for monomials, n_degree in _ansatzes():
            order = max(max(m, default=0) for m in monomials)
            cells = [(m, e) for e in range(n_degree + 1) for m in monomials]
            for first in (order, order + 1):  # the first term may be irregular
                enough = len(cells) - 1 + SPARE_TERMS <= len(values) - first
                if enough and (width := _dependent(residues, cells, first)):
                    found.append((width + first, cells[:width], first))
                    break
        for _, cells, first in sorted(found)[:SPARE_TERMS]:
            yield from self._proposal(view, values, cells, first)

    def _proposal(
        self,
        view: SequenceView,
        values: Sequence[Number],
        cells: Sequence[tuple[Monomial, int]],
        first: int,
    ) -> Iterator[Proposal]:
        rows = range(first, len(values))
        columns = [[(i + 1) ** e * prod(values[i - k] for k in m) for i in rows] for m, e in cells]
        if not (found := first_relation(columns)):
            return
        parts = {m: fmpz_poly() for m, _ in cells}
        for (m, e), c in zip(cells, found.coefficients, strict=False):
            parts[m] += fmpz_poly([*[0] * e, c])
        cancelled = zip(parts, without_common_factor(parts.values()), strict=True)
        if not (rule := _rule(used := {m: p for m, p in cancelled if p})):
            return
        huge = max(abs(v.numerator) for v in values).bit_length() > _HUGE_BITS
        fitted = view.positions([*range(first), *(rows[row] for row in found.fitted)])
        # Where the denominator vanishes, a term must be listed.
        for start in range(max(max(m, default=0) for m in used), first + 2):
            if view.continues(rule, start):
                ahead = 0 if "/" not in rule else 1 if huge else AHEAD // 2
                yield Proposal(view.recurrence(rule, start), fitted, _PRICE, ahead=ahead)
                return


def _dependent(residues: Vector, cells: Sequence[tuple[Monomial, int]], first: int) -> int:
    """Return how many of the columns it takes to have a relation modulo the prime, or 0."""
    rows = np.arange(first, min(len(residues), first + len(cells) + 2 * SPARE_TERMS))
    matrix = np.empty((len(rows), len(cells)), np.int64)
    for j, (monomial, e) in enumerate(cells):
        column = (rows + 1) ** e
        for k in monomial:
            column = reduce(column * residues[rows - k])
        matrix[:, j] = column
    return dependent_width(matrix)
