"""Linear relations among power series, with coefficients that are polynomials in x.

This is Hermite-Pade approximation. To find p_0 f_0 + p_1 f_1 + ... = 0, take a column for each
x^i * f_j and a row for each power of x. With f_j = A^j that is an algebraic equation for A, and
with products of derivatives of A it is a differential equation.
"""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import takewhile
from math import factorial
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np
from flint import fmpq, fmpq_poly, fmpz_poly

from oeiswb.core.residues import PRIME
from oeiswb.core.vectors import Vector
from oeiswb.expr.polynomial_trees import without_common_factor
from oeiswb.guess.nullspace import dependent_width, first_relation, short_relation

Name = TypeVar("Name", bound=Hashable)

_MOST_SPARSE_TERMS = 16  # in an equation that has more unknowns than there are terms


class SeriesRelation(NamedTuple, Generic[Name]):
    """The polynomial of each named series, and how many coefficients they were `fitted` to."""

    parts: dict[Name, fmpz_poly]
    fitted: int


def coefficients_of(terms: Sequence[int], exponential: bool) -> tuple[fmpq, ...]:
    """Return the coefficients of the generating function of some terms, or of their e.g.f."""
    return tuple(fmpq(term, factorial(n) if exponential else 1) for n, term in enumerate(terms))


class SeriesList(Generic[Name]):
    """Some named series, the simplest first, among which a relation is sought."""

    def __init__(self, series: Mapping[Name, Any]) -> None:
        self._names = list(series)
        self._rows = rows = min(own.prec for own in series.values())
        self._exact = [fmpq_poly(own.coeffs()) for own in series.values()]
        # Rows of zeros in front stand for the negative powers of x.
        self._residues = np.zeros((2 * rows, len(series)), np.int64)
        for j, own in enumerate(self._exact):
            over = pow(int(own.denom()), -1, PRIME) if own.denom() % PRIME else 0
            known = [int(c % PRIME) * over % PRIME for c in own.numer().coeffs()[:rows]]
            self._residues[rows : rows + len(known), j] = known

    def _matrix(self, cells: Sequence[tuple[int, int]]) -> Vector:
        """Return the residues of the columns x^i * f_j, for each (j, i)."""
        js, shifts = np.array(cells).T
        matrix: Vector = self._residues[np.arange(self._rows, 2 * self._rows)[:, None] - shifts, js]
        return matrix

    def _column(self, j: int, i: int) -> list[Fraction]:
        coefficients = (self._exact[j][m - i] if m >= i else fmpq(0) for m in range(self._rows))
        return [Fraction(int(c.p), int(c.q)) for c in coefficients]

    def _parts(
        self, cells: Sequence[tuple[int, int]], coefficients: Sequence[int]
    ) -> dict[Name, fmpz_poly]:
        parts = dict.fromkeys(self._names, fmpz_poly())
        for (j, i), c in zip(cells, coefficients, strict=False):
            parts[self._names[j]] = parts[self._names[j]] + fmpz_poly([*[0] * i, c])
        cancelled = zip(parts, without_common_factor(parts.values()), strict=True)
        return {name: polynomial for name, polynomial in cancelled if polynomial}

    def relations(
        self, most_degree: int, spare: int, fewest_series: int = 2
    ) -> Iterator[SeriesRelation[Name]]:
        """Yield for each degree in x the relation among the fewest first series, if there is one.

        As the degree rises, fewer series can take part: `spare` rows must be left to check on.
        """
        most = self._rows - spare + 1
        counts = [min(len(self._names), -(-most // (d + 1))) for d in range(most_degree + 1)]
        for degree, count in enumerate(takewhile(lambda count: count >= fewest_series, counts)):
            cells = [(j, i) for j in range(count) for i in range(degree + 1)][:most]
            if not (width := dependent_width(self._matrix(cells))):
                continue
            if found := first_relation([self._column(*cell) for cell in cells[:width]]):
                parts = self._parts(cells, found.coefficients)
                if len(parts) > 1:
                    yield SeriesRelation(parts, len(found.fitted))

    def sparse_relation(self, count: int, degree: int) -> dict[Name, fmpz_poly] | None:
        """Seek a relation with few and small coefficients, though the rows are too few for it."""
        cells = [(j, i) for j in range(count) for i in range(degree + 1)]
        found = short_relation(self._matrix(cells))
        if not found or len(found) - found.count(0) > _MOST_SPARSE_TERMS:
            return None
        parts = self._parts(cells, found)
        return parts if len(parts) > 1 else None
