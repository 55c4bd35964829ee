"""Guessing a linear recurrence whose coefficients are polynomials in n.

The ansatz is p_0(n) a(n) + p_1(n) a(n-1) + ... + p_r(n) a(n-r) = q(n). The matrix has a row for
each n, and the columns n^e * a(n-k) and n^e, by rising e. So the first column that earlier ones
span gives the least degree.

>>> catalan = [1, 1, 2, 5, 14, 42, 132, 429, 1430]
>>> ((_, candidate),) = candidates([catalan], len(catalan), [Shape(1)], spare=3)
>>> solved(catalan, candidate).rule.coefficients  # n a(n) + (6 - 4n) a(n-1) = 0
(x, (-4)*x + 6)
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from flint import fmpz_poly

from oeiswb.algebra.linear_recurrences import LinearRecurrence
from oeiswb.core.residues import residue
from oeiswb.core.vectors import Vector
from oeiswb.expr.polynomial_trees import Number, without_common_factor
from oeiswb.guess.guesses import Guess, past_early_failures
from oeiswb.guess.modular import reduce
from oeiswb.guess.nullspace import first_dependent, first_relation

MOST_ORDER = 14
MOST_TERMS = 80
_LATE = 3  # irregular first terms that a second attempt leaves out


class Shape(NamedTuple):
    """A recurrence's `order`, whether it is `inhomogeneous`, and the terms `skipped`."""

    order: int
    inhomogeneous: bool = False
    skipped: int = 0

    @property
    def lags(self) -> list[int | None]:
        """Return the k of each a(n-k), and None for q(n)."""
        return [*[None] * self.inhomogeneous, *range(self.order, -1, -1)]

    @property
    def first(self) -> int:
        """Return the place of the first term that the recurrence is to give."""
        return self.order + self.skipped


SHAPES = [
    Shape(order, inhomogeneous, skipped)
    for order in range(MOST_ORDER + 1)
    for inhomogeneous in (False, True)
    for skipped in (0, _LATE)
    if order or inhomogeneous
]


class Candidate(NamedTuple):
    """The first `width` columns of a shape are dependent modulo the prime, on `used` terms."""

    shape: Shape
    width: int
    used: int

    @property
    def needed(self) -> int:
        """Return how many terms it takes to fix the recurrence."""
        return self.shape.first + self.width - 1


def _matrices(residues: Vector, shape: Shape, width: int) -> Vector:
    """Return the array [n, column, sequence] whose columns are n^e * a(n-k), by rising e."""
    count = len(residues)
    ones = np.ones_like(residues[shape.first :])
    block = np.stack(
        [ones if k is None else residues[shape.first - k : count - k] for k in shape.lags], axis=1
    )
    places = np.arange(shape.first + 1, count + 1)[:, None, None]
    blocks = [block]
    while len(blocks) * len(shape.lags) < width:
        blocks.append(reduce(blocks[-1] * places))
    return np.concatenate(blocks, axis=1)[:, :width]


def candidates(
    sequences: Sequence[Sequence[Number]], count: int, shapes: Sequence[Shape], spare: int
) -> Iterator[tuple[int, Candidate]]:
    """Try each shape on the first `count` terms of many sequences at once, modulo the prime.

    Yield the number of each sequence that passes with `spare` terms left over, and how it does.
    """
    residues = np.array([list(map(residue, values[:count])) for values in sequences], np.int64).T
    fewest = np.full(len(sequences), count)
    for shape in shapes:
        # A shape that needs more terms than one that fits is that one's multiple.
        width = min(count - spare, int(fewest.max()) + _LATE) - shape.first + 1
        if width <= len(shape.lags) and shape.order:
            continue
        used = min(count, shape.first + width - 1 + spare)
        dependent = first_dependent(_matrices(residues[:used], shape, width))
        for k in np.flatnonzero(dependent < width).tolist():
            candidate = Candidate(shape, int(dependent[k]) + 1, used)
            fewest[k] = min(fewest[k], candidate.needed)
            yield k, candidate


def solved(values: Sequence[Number], candidate: Candidate) -> Guess[LinearRecurrence] | None:
    """Find a candidate's recurrence exactly. There is none if it was chance, or lacks a(n)."""
    shape, width, used = candidate
    lags, rows = shape.lags, range(shape.first, used)
    monomials = [(lags[j % len(lags)], j // len(lags)) for j in range(width)]
    columns = [
        [(i + 1) ** e * (1 if k is None else values[i - k]) for i in rows] for k, e in monomials
    ]
    if not (found := first_relation(columns)):
        return None
    own = (fmpz_poly(found.coefficients[j :: len(lags)]) for j in range(len(lags)))
    parts = dict(zip(lags, without_common_factor(own), strict=True))
    if not parts[0] or sum(map(bool, parts.values())) < 2:
        return None
    rule = LinearRecurrence.of([parts[k] for k in range(shape.order + 1)], -parts.get(None, 0))
    failures = rule.failures(values[:MOST_TERMS])
    fitted = [*range(shape.first), *(rows[row] for row in found.fitted)]
    return Guess(past_early_failures(rule, values, failures), fitted, failures)
