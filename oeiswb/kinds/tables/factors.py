"""Three factors: T(n,k) = a(n)*b(k)*c(n-k), perhaps times binomial(n,k).

Such a table obeys the Star of David identity, which is the screen: of the six neighbours of a cell,
the two alternate triples have the same product,

    T(n-1,k-1) * T(n,k+1) * T(n+1,k) = T(n-1,k) * T(n,k-1) * T(n+1,k+1).

A factor may be the reciprocal of an integer sequence, or a product f(1)*f(2)*...*f(n), as in the
Gaussian and the Fibonomial coefficients.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import combinations, pairwise
from math import comb, prod

import numpy as np

from oeiswb.core.vectors import Vector
from oeiswb.expr.functions import isprime, valuation
from oeiswb.guess.modular import reduce
from oeiswb.recipes.tree import Call
from oeiswb.search.evidence.costs import constant_cost
from oeiswb.search.evidence.prices import WELL_EXPLAINED_BITS
from oeiswb.search.finder import Finder
from oeiswb.search.kind import Lead, Proposal
from oeiswb.search.tables.edges import Cell, with_edges
from oeiswb.search.tables.lines import Sources
from oeiswb.search.tables.table_kind import TableKind
from oeiswb.search.tables.two_factors import (
    Factor,
    Values,
    as_two_factors,
    factor_for,
    product_rule,
    separates,
)
from oeiswb.search.views import table_views
from oeiswb.search.views.matrix_views import FACTORED, PRODUCTION
from oeiswb.search.views.table_cells import Pattern
from oeiswb.search.views.table_views import TableView

_PRIMES = tuple(filter(isprime, range(2, 100)))
_INDEXES = ("n", "k", "n-k")
_WEIGHTS: dict[str, Callable[[int, int], int]] = {"1": lambda n, k: 1, "binomial(n,k)": comb}
_STAR = ((2, 1), (1, -1), (0, 0), (2, 0), (1, 1), (0, -1))  # as lags from the cell below


@lru_cache(1 << 9)
def _stars(pattern: Pattern) -> Vector:
    """Return the places of the six points of each star that keeps off the edges."""
    places = np.array([pattern.places(*lag) for lag in _STAR])
    inner = np.append(pattern.margin > 0, [False] * 3)
    return places[:, inner[places].all(axis=0)]


def _slope(heights: Sequence[int]) -> int:
    """Return the integer slope of the line that lies under some points, and closest to them."""

    def gap(slope: int) -> tuple[int, int]:
        rest = [height - slope * n for n, height in enumerate(heights)]
        return sum(rest) - len(rest) * min(rest), abs(slope)

    steps = [y - x for x, y in pairwise(heights)]
    return min(range(min(steps), max(steps) + 1), key=gap)


def _geometric_parts(values: Values) -> Iterator[Fraction]:
    """Guess the r for which values[n]/r^n, or its reciprocal, is a plain sequence of integers.

    A factor r^n adds a linear function of n to the exponent of each prime of r.

    >>> next(_geometric_parts([Fraction(7, 9) ** n * (n * n + 3) for n in range(8)]))
    Fraction(7, 9)
    """
    first, last = values[1] / values[0], values[-1] / values[-2]
    ends = first.numerator * first.denominator * last.numerator * last.denominator
    exponents = {
        p: [valuation(v.numerator, p) - valuation(v.denominator, p) for v in values]
        for p in _PRIMES
        if ends % p == 0
    }
    ratios = []
    for sign in (1, -1):
        slopes = {p: sign * _slope([sign * e for e in own]) for p, own in exponents.items()}
        parts = (Fraction(p) ** slope for p, slope in slopes.items())
        ratios.append(prod(parts, start=Fraction(1 if first > 0 else -1)))
    yield from (*ratios, first)
    for ratio in (ratios[0], first):
        yield from (ratio / 2, ratio * 2, ratio / 3, ratio * 3, -ratio)


def _up_to_a_power(finder: Finder, values: Values) -> Factor | None:
    """Name some values up to a constant and a factor r^n, which three factors can trade."""
    found: list[tuple[float, int, Factor]] = []
    for ratio in dict.fromkeys(_geometric_parts(values)):
        if factor := factor_for(finder, [value / ratio**n for n, value in enumerate(values)]):
            found.append((factor.cost, len(found), factor._replace(ratio=ratio)))
            if factor.cost < WELL_EXPLAINED_BITS / 2:
                break
    return min(found)[2] if found else None


def _two_factors(
    finder: Finder, view: TableView, cells: dict[Cell, Fraction], weight: str
) -> Iterator[Call]:
    """Write the table as u(i)*v(j), where i and j are two of n, k and n - k. Zeros may occur."""
    interiors = [
        {(n, k): value for (n, k), value in cells.items() if left <= k < view.widths[n] - right}
        for left, right in ((1, 1), (0, 0), (1, 0), (0, 1))
    ]
    for indexes in combinations(_INDEXES, 2):
        if not separates(interiors[0], indexes):
            continue
        inner = next((own for own in interiors[1:] if separates(own, indexes)), interiors[0])
        if rule := as_two_factors(finder, inner, indexes, sources := Sources(), weight):
            broken = view.cells.keys() - inner.keys()
            if recipe := with_edges(finder, view, rule, sources, broken):
                yield recipe


def _three_factors(
    finder: Finder, view: TableView, cells: dict[Cell, Fraction], weight: str
) -> Iterator[Call]:
    """With b(0) = b(1) = c(0) = 1, c(n)/c(n-1) is T(n,0)/T(n,1). Then a and b follow."""
    rows = len(view.whole_rows) if view.triangular else 0
    if rows < 5 or not all(cells[n, k] for n in range(rows) for k in {0, min(1, n), n}):
        return
    c = [Fraction(1)]
    for n in range(1, rows):
        c.append(c[-1] * cells[n, 0] / cells[n, 1] if n > 1 else cells[1, 0] / cells[1, 1])
    a = [cells[n, 0] / c[n] for n in range(rows)]
    b = [cells[n, n] / a[n] for n in range(rows)]
    if any(cells[rows - 1, k] != a[-1] * b[k] * c[-1 - k] for k in range(rows)):
        return
    factors = {}
    for name, values in (("k", b), ("n-k", c), ("n", a)):
        if not (factor := _up_to_a_power(finder, values)):
            return
        factors[name] = factor
    r, s, t = (factors[name].ratio for name in _INDEXES)
    ways = ({"k": r * s, "n-k": r * t}, {"n": r * t, "k": s / t}, {"n": r * s, "n-k": t / s})
    ratios = min(ways, key=lambda way: sum(constant_cost(ratio, 1) for ratio in way.values()))
    rule = product_rule(sources := Sources(), dict(sorted(factors.items())), weight, ratios)
    yield view.table(rule, *sources)


class Factors(TableKind):
    name = "table factors"
    words = "three factors a(n)*b(k)*c(n-k), also times binomial(n,k)"
    effort = 0.6
    least_cost = 10.0
    enough = WELL_EXPLAINED_BITS
    views = (
        table_views.BY_ROWS,
        table_views.WITHOUT_ZEROS,
        table_views.WITHOUT_BORDER,
        table_views.LESS_A_CONSTANT,
        table_views.INVERTED,
        PRODUCTION,
        FACTORED,
    )
    sweep_views = (table_views.BY_ROWS, table_views.WITHOUT_ZEROS)
    examples = ("A008290", "A056857", "A087112")
    misses = {"A008292": "the Eulerian numbers fail the Star of David identity"}

    def screen(self, views: Sequence[TableView]) -> Iterator[Lead[TableView]]:
        for view in views:
            x = view.residues[_stars(view.pattern)]
            if not reduce(reduce(x[0] * x[1]) * x[2] - reduce(x[3] * x[4]) * x[5]).any():
                yield Lead(view, self.least_cost)

    def solve(self, lead: Lead[TableView]) -> Iterator[Proposal]:
        view, finder = lead.view, self.finder(lead.view)
        weighted = {
            text: {cell: Fraction(value, weight(*cell)) for cell, value in view.cells.items()}
            for text, weight in _WEIGHTS.items()
            if all(weight(*cell) for cell in view.cells)
        }
        for method in (_two_factors, _three_factors):
            found = [
                r for text, cells in weighted.items() for r in method(finder, view, cells, text)
            ]
            yield from (self.proposal(view, recipe) for recipe in self.cheapest(found))
            if found:
                return
