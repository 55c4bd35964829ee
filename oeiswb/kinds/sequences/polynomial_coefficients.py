"""Linear recurrences whose coefficients are polynomials in n: the holonomic sequences."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np
from flint import fmpz_poly

from oeiswb.core.residues import residue
from oeiswb.core.vectors import Vector
from oeiswb.expr.expressions import MAX_LENGTH
from oeiswb.guess.modular import reduce
from oeiswb.guess.nullspace import first_dependent, first_relation
from oeiswb.kinds.sequences.factorials import factorial_product
from oeiswb.kinds.sequences.writing import (
    combination,
    factored,
    over,
    without_common_factor,
)
from oeiswb.search.evidence.prices import SPARE_TERMS
from oeiswb.search.guessers import AHEAD, Guesser, start_of
from oeiswb.search.kind import Lead, Proposal
from oeiswb.search.views.sequence_views import (
    FRACTIONS,
    GROWING,
    NUMERATORS,
    RATIOS,
    SUMS_OF_FRACTIONS,
    SequenceView,
)

_MOST_ORDER = 14
_MOST_TERMS = 80
_LATE = 3  # irregular first terms that a second attempt leaves out
_SWEPT_TERMS = 26
_BATCH = 256  # matrices that are reduced at once, and fit in the processor's cache


class Shape(NamedTuple):
    """A recurrence's `order`, whether it has a `free` term p(n), and the terms `skipped`."""

    order: int
    free: bool = False
    skipped: int = 0

    @property
    def lags(self) -> list[int | None]:
        """Return the k of each a(n-k), and None for the free term."""
        return [*[None] * self.free, *range(self.order, -1, -1)]

    @property
    def first(self) -> int:
        """Return the index of the first term that the recurrence is to give."""
        return self.order + self.skipped


_SWEPT = [Shape(1, skipped=1), Shape(2), Shape(3), Shape(4), Shape(1, True)]
_SHAPES = [
    Shape(order, free, skipped)
    for order in range(_MOST_ORDER + 1)
    for free in (False, True)
    for skipped in (0, _LATE)
    if order or free
]


def _matrices(residues: Vector, shape: Shape, width: int) -> Vector:
    """Return the array [n, column, view] whose columns are n^e * a(n-k), by rising e."""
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


class PolynomialCoefficients(Guesser):
    """p_0(n) a(n) + p_1(n) a(n-1) + ... + p_r(n) a(n-r) = q(n), with polynomials p_k and q.

    The columns are n^e * a(n-k) and n^e. The Catalan numbers, from n = 1, have
    n a(n) = (4n - 6) a(n-1). This is the same as a linear differential equation for the ordinary
    or the exponential generating function. Order 1 is stated by factorials where it can be.
    """

    name = "polynomial coefficients"
    words = "linear recurrences with polynomial coefficients"
    effort = 8.0
    views = (GROWING, FRACTIONS, SUMS_OF_FRACTIONS, NUMERATORS, RATIOS)
    sweep_views = (GROWING,)
    examples = ("A000108", "A001006", "A005259", "A000166", "A001764")
    misses = {"A000110": "the Bell numbers satisfy no such recurrence"}

    @classmethod
    def next_size(cls, known: int) -> tuple[int, str] | None:
        for r in range(1, _MOST_ORDER):  # the order, and the degree too
            if known < (needed := (r + 1) ** 2 + r - 1 + SPARE_TERMS) <= _MOST_TERMS:
                return needed, f"recurrences of order {r} with coefficients of degree {r}"
        return None

    def leads(self, views: Sequence[SequenceView]) -> Iterator[Lead[SequenceView]]:
        thorough = self.context.thorough
        most = _MOST_TERMS * (1 + self.context.deep) if thorough else _SWEPT_TERMS

        def length(view: SequenceView) -> int:
            return min(len(view.values), most)

        for count, group in groupby(sorted(views, key=length), length):
            alike = list(group)
            for k in range(0, len(alike), _BATCH):
                yield from _screened(alike[k : k + _BATCH], count, _SHAPES if thorough else _SWEPT)

    def rules(self, view: SequenceView, hint: tuple[Shape, int, int]) -> Iterator[Proposal]:
        shape, width, count = hint
        values, lags = view.values, shape.lags
        rows = range(shape.first, count)
        monomials = [(lags[j % len(lags)], j // len(lags)) for j in range(width)]
        columns = [
            [(i + 1) ** e * (1 if k is None else values[i - k]) for i in rows] for k, e in monomials
        ]
        if not (found := first_relation(columns)):
            return
        parts = (fmpz_poly(found.coefficients[j :: len(lags)]) for j in range(len(lags)))
        recurrence = {k: p for k, p in zip(lags, without_common_factor(parts), strict=True) if p}
        if 0 in recurrence and len(recurrence) > 1:
            fitted = [*range(shape.first), *(rows[row] for row in found.fitted)]
            yield from self._proposals(view, recurrence, fitted)

    def _proposals(
        self, view: SequenceView, recurrence: dict[int | None, fmpz_poly], fitted: list[int]
    ) -> Iterator[Proposal]:
        values = view.values
        order = max(k or 0 for k in recurrence)
        failures = [
            i
            for i in range(order, min(len(values), _MOST_TERMS))
            if not recurrence[0](i + 1)
            or sum(
                int(p(i + 1)) * (1 if k is None else values[i - k]) for k, p in recurrence.items()
            )
            != 0
        ]
        if len(rule := _rule(recurrence)) > MAX_LENGTH:
            return
        start = start_of(view, rule, order, failures)
        recipe = view.recurrence(rule, start) if start else view.formula(rule)
        remark = "A recurrence with polynomial coefficients." if order and view.direct else ""
        proposal = Proposal(recipe, view.positions({*fitted, *range(start)}), remark=remark)
        two_terms = recurrence.keys() == {0, 1} and self.context.thorough
        if two_terms and (
            closed := factorial_product(-recurrence[1], recurrence[0], values, start)
        ):
            text, first = closed
            solved = view.recurrence(text, first) if first else view.formula(text)
            proposal = proposal._replace(recipe=solved, remark="", restated=(recipe,))
        yield proposal._replace(ahead=AHEAD)


def _screened(
    views: Sequence[SequenceView], count: int, shapes: Sequence[Shape]
) -> Iterator[Lead[SequenceView]]:
    """Try each shape on views of one length. A lead costs a little for each term that it needs."""
    residues = np.array([list(map(residue, view.values[:count])) for view in views], np.int64).T
    fewest = np.full(len(views), count)
    for shape in shapes:
        # A shape that needs more terms than one that fits is that one's multiple.
        width = min(count - SPARE_TERMS, int(fewest.max()) + _LATE) - shape.first + 1
        if width <= len(shape.lags) and shape.order:
            continue
        rows = min(count, shape.first + width - 1 + SPARE_TERMS)
        dependent = first_dependent(_matrices(residues[:rows], shape, width))
        for k in np.flatnonzero(dependent < width).tolist():
            needed = shape.first + int(dependent[k])
            fewest[k] = min(fewest[k], needed)
            yield Lead(views[k], needed / count, (shape, int(dependent[k]) + 1, rows))


def _rule(recurrence: dict[int | None, fmpz_poly]) -> str:
    """Solve a recurrence for a(n). What the leading coefficient divides stays outside the quotient.

    >>> n = fmpz_poly([0, 1])
    >>> _rule({0: n, 1: -n, None: fmpz_poly([-1])}), _rule({0: n, 1: 6 - 4 * n})
    ('a(n-1) + 1/n', '2*(2*n - 3)*a(n-1)/n')
    """
    lead = recurrence[0]
    sign = 1 if lead.leading_coefficient() > 0 else -1
    lead *= sign
    lags = sorted((k for k in recurrence if k != 0), key=lambda k: (k is None, k))
    parts = {f"a(n-{k})" if k else "": -sign * recurrence[k] for k in lags}
    whole = {name: p // lead for name, p in parts.items() if p // lead * lead == p}
    if len(parts) - len(whole) > 1:
        whole = {}
    rest = {name: p for name, p in parts.items() if name not in whole}
    if not rest:
        return combination(whole, "n")
    top = factored(rest[""], "n") if rest.keys() == {""} else combination(rest, "n")
    quotient = over(top, factored(lead, "n"))
    if not whole:
        return quotient
    return f"{combination(whole, 'n')} + {quotient}".replace("+ -", "- ")
