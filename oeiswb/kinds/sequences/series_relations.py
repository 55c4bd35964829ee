"""Linear relations among power series, with coefficients that are polynomials in x.

This is Hermite-Pade approximation. To find p_0 f_0 + p_1 f_1 + ... = 0, take a column for each
x^i * f_j and a row for each power of x. With f_j = A^j that is an algebraic equation for A, and
with products of derivatives of A it is a differential equation.
"""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import takewhile
from math import factorial
from typing import Any, NamedTuple

import numpy as np
from flint import fmpq, fmpq_poly, fmpz_poly

from oeiswb.core.errors import UndefinedTermError
from oeiswb.core.residues import PRIME
from oeiswb.core.vectors import Vector
from oeiswb.expr.series import truncated
from oeiswb.guess.nullspace import dependent_width, first_relation, short_relation
from oeiswb.kinds.sequences.writing import combination, without_common_factor
from oeiswb.recipes.evaluate import evaluate
from oeiswb.recipes.tree import Listed, call
from oeiswb.search.evidence.prices import SPARE_TERMS
from oeiswb.search.guessers import AHEAD
from oeiswb.search.kind import Proposal
from oeiswb.search.views.sequence_views import SequenceView

_MOST_STARTING_TERMS = 8
_MOST_SPARSE_TERMS = 16  # in an equation that has more unknowns than there are terms


class SeriesRelation(NamedTuple):
    """The polynomial of each named series, and how many first coefficients they were `fitted` to.

    A relation that was chosen for its small coefficients has been fitted to all: None.
    """

    parts: dict[str, fmpz_poly]
    fitted: int | None


def series_of(terms: Sequence[int], exponential: bool) -> Any:
    """Return the generating function of some terms, as far as they tell it."""
    coefficients = [fmpq(t, factorial(n)) for n, t in enumerate(terms)] if exponential else terms
    return truncated(coefficients, len(terms))


class Family:
    """Some named series, the simplest first, among which a relation is sought."""

    def __init__(self, series: Mapping[str, Any]) -> None:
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
    ) -> dict[str, fmpz_poly]:
        parts = dict.fromkeys(self._names, fmpz_poly())
        for (j, i), c in zip(cells, coefficients, strict=False):
            parts[self._names[j]] = parts[self._names[j]] + fmpz_poly([*[0] * i, c])
        cancelled = zip(parts, without_common_factor(parts.values()), strict=True)
        return {name: polynomial for name, polynomial in cancelled if polynomial}

    def relations(self, most_degree: int, fewest_series: int = 2) -> Iterator[SeriesRelation]:
        """Yield for each degree in x the relation among the fewest first series, if there is one.

        As the degree rises, fewer series can take part: some rows must be left to check on.
        """
        most = self._rows - SPARE_TERMS + 1
        counts = [min(len(self._names), -(-most // (d + 1))) for d in range(most_degree + 1)]
        for degree, count in enumerate(takewhile(lambda count: count >= fewest_series, counts)):
            cells = [(j, i) for j in range(count) for i in range(degree + 1)][:most]
            if not (width := dependent_width(self._matrix(cells))):
                continue
            if found := first_relation([self._column(*cell) for cell in cells[:width]]):
                parts = self._parts(cells, found.coefficients)
                if len(parts) > 1:
                    yield SeriesRelation(parts, len(found.fitted))

    def sparse_relation(self, count: int, degree: int) -> SeriesRelation | None:
        """Seek a relation with few and small coefficients, though the rows are too few for it."""
        cells = [(j, i) for j in range(count) for i in range(degree + 1)]
        found = short_relation(self._matrix(cells))
        if not found or len(found) - found.count(0) > _MOST_SPARSE_TERMS:
            return None
        parts = self._parts(cells, found)
        return SeriesRelation(parts, None) if len(parts) > 1 else None


def equation_text(parts: Mapping[str, fmpz_poly], subject: str, alone: bool = False) -> str:
    """Write a relation with one series on the left, or if `alone` only its constant multiple.

    >>> parts = {"": fmpz_poly([-1]), "A": fmpz_poly([1, -1]), "A^2": fmpz_poly([0, -1])}
    >>> equation_text(parts, "A"), equation_text(parts, "A", alone=True)
    ('(1 - x)*A == 1 + x*A^2', 'A == 1 + x*A + x*A^2')
    """
    left = fmpz_poly([parts[subject][0]]) if alone else parts[subject]
    sign = 1 if next(c for c in left.coeffs() if c) > 0 else -1
    right = {name: sign * (left * (name == subject) - p) for name, p in parts.items()}
    return f"{combination({subject: sign * left}, 'x')} == {combination(right, 'x')}"


def solved(
    view: SequenceView, name: str, equation: str, fitted: int | None, price: float
) -> Iterator[Proposal]:
    """Propose the solution of an equation, with the fewest first terms that single it out."""
    terms = list(view.terms)
    for count in range(1, min(_MOST_STARTING_TERMS, len(terms) // 2) + 1):
        recipe = call(name, equation, Listed(tuple(terms[:count])))
        wanted = terms[: count + _MOST_STARTING_TERMS]
        try:
            if evaluate(recipe).take(len(wanted)) != wanted:
                continue
        except UndefinedTermError:
            continue
        positions = None if fitted is None else view.positions(range(fitted + count))
        yield Proposal(recipe, positions, price, ahead=AHEAD)
        return
