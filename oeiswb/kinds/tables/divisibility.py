"""Divisibility patterns: T(x,y) = a(x/y)*b(y) where y divides x, and a constant elsewhere.

Here x and y are the row and the column, counted from 1, of a triangle, of its mirror image, or of
a square array. The screen is that all the cells where y does not divide x are equal.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import combinations

import numpy as np

from oeiswb.core.vectors import Vector
from oeiswb.expr.parameters import compiled
from oeiswb.expr.tree import (
    node,
    parsed,
)
from oeiswb.guess.tables.cells import Pattern, values_of
from oeiswb.search.evidence.prices import SPARE_EQUATIONS
from oeiswb.search.kind import Lead, Proposal
from oeiswb.search.tables.named_factors import as_two_factors
from oeiswb.search.tables.named_lines import Sources
from oeiswb.search.tables.table_kind import TableKind
from oeiswb.search.views import table_views
from oeiswb.search.views.matrix_views import FACTORED
from oeiswb.search.views.table_views import TableView

_INDEXINGS = [
    (parsed(x), parsed(y))
    for x, y in (
        *(("n+1", "k+1"), ("n+1", "n-k+1"), ("n-k+1", "k+1"), ("k+1", "n-k+1")),
        *(("n+2", "k+1"), ("n+2", "k+2"), ("n-k", "k+1"), ("k", "n-k+1")),
    )
]


@lru_cache(64)
def _other_cells(pattern: Pattern) -> list[Vector]:
    """Return for each indexing the places where y does not divide x."""
    return [np.flatnonzero(values_of(node("mod", x, y), pattern)) for x, y in _INDEXINGS]


class Divisibility(TableKind):
    name = "table divisibility"
    words = "divisibility patterns, such as a(n/k) where k divides n, and else 0"
    effort = 0.5
    least_cost = 6.0
    views = (table_views.BY_ROWS, table_views.INVERTED, FACTORED)
    sweep_views = (table_views.BY_ROWS,)
    examples = ("A126988", "A054523", "A140256")
    misses = {"A156348": "its terms depend on n/k and k together"}

    def screen(self, views: Sequence[TableView]) -> Iterator[Lead[TableView]]:
        for view in views:
            head = view.head
            others = _other_cells(head.pattern) if view.triangular else []
            if np.count_nonzero(np.diff(head.residues[:-3]) == 0) < 3:
                continue
            for indexing, places in zip(_INDEXINGS, others, strict=False):
                terms = head.residues[places]
                if len(terms) >= SPARE_EQUATIONS and (terms == terms[0]).all():
                    yield Lead(view, self.least_cost, (*indexing, head.pattern.cells[places[0]]))

    def solve(self, lead: Lead[TableView]) -> Iterator[Proposal]:
        view, (x, y, other) = lead.view, lead.hint
        remainder = compiled(node("mod", x, y), "TableRule")
        cells = {cell: Fraction(v) for cell, v in view.cells.items() if not remainder(*cell)}
        recipes = []
        for indexes in combinations((node("/", x, y), y, x), 2):
            sources = Sources()
            if (rule := as_two_factors(self.finder(view), cells, indexes, sources)) is not None:
                whole = node("cases", node("==", remainder.tree, 0), rule, view.cells[other])
                recipes.append(view.table(whole, *sources))
        for recipe in self.cheapest(recipes):
            yield self.proposal(view, recipe)
