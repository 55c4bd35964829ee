"""A sequence at a familiar index: T(n,k) = a(F(n,k)), such as sigma(gcd(n,k)).

Cells with the same index must have the same term, which is the screen. The first values of the
index then show the first terms of a.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from oeiswb.core.vectors import Vector
from oeiswb.expr.polynomial_trees import (
    sum_of,
)
from oeiswb.expr.tree import (
    Expr,
    parsed,
    substituted,
)
from oeiswb.guess.tables.cells import Pattern, values_of
from oeiswb.search.evidence.prices import SPARE_EQUATIONS, WELL_EXPLAINED_BITS
from oeiswb.search.kind import Lead, Proposal
from oeiswb.search.tables.familiar import UNDEFINED, Stock, stock_on
from oeiswb.search.tables.named_lines import Sources, line_for
from oeiswb.search.tables.table_kind import TableKind
from oeiswb.search.views import table_views
from oeiswb.search.views.table_views import TableView

_FEWEST_TERMS = 5  # of a, which the table must show without a gap
_FIRST_TESTED = 8  # cells, which refuse most indexes
_LARGEST_INDEX = 2000
_MOST_SOLVED = 4
_MOST_INDEXES = 700
# Indexes for rows of any width, where w is the last column.
_ALONG_ROWS = ("k", "w-k", "min(k,w-k)", "n+k", "n-k", "abs(n-k)", "n+2*k", "2*n-k", "n-2*k")


class _Indexes(NamedTuple):
    """Some indexes: their `values` on each cell, and the `first` cell that has the same value.

    Their `numbers` count through those `along_rows`, and then through the `stock`.
    """

    along_rows: list[Expr]
    stock: Stock | None
    numbers: list[int]
    values: Vector
    first: Vector

    def rule(self, row: int) -> Expr:
        number, own = self.numbers[row], len(self.along_rows)
        return (
            self.stock.rule(number - own)
            if self.stock and number >= own
            else self.along_rows[number]
        )


@lru_cache(128)
def _indexes(pattern: Pattern, last_column: Expr, triangular: bool) -> _Indexes:
    rules = [substituted(parsed(rule), {"w": last_column}) for rule in _ALONG_ROWS]
    values = np.array([values_of(rule, pattern) for rule in rules], np.int64)
    stock = stock_on(pattern) if triangular else None
    values = np.vstack([values, stock.small]) if stock else values
    ordered = np.sort(values, axis=1)
    steps = np.diff(ordered, axis=1)
    unbroken = np.where(np.cumsum(steps > 1, axis=1) == 0, steps, 0).sum(axis=1) + 1
    usable = (ordered[:, 0] != UNDEFINED) & (ordered[:, -1] <= _LARGEST_INDEX)
    usable &= unbroken >= _FEWEST_TERMS
    rows = np.flatnonzero(usable & ((steps == 0).sum(axis=1) >= SPARE_EQUATIONS))[:_MOST_INDEXES]
    values = values[rows]
    first = (values[:, :, None] == values[:, None, :]).argmax(axis=2)
    return _Indexes(rules, stock, rows.tolist(), values, first)


class Indexes(TableKind):
    name = "table indexes"
    words = "a sequence at a familiar index, such as a(gcd(n,k)) or a(floor(n/k))"
    effort = 1.1
    least_cost = 8.0
    enough = WELL_EXPLAINED_BITS
    views = (table_views.BY_ROWS, table_views.DIVIDED)
    sweep_views = (table_views.BY_ROWS,)
    examples = ("A135966", "A103444")
    misses = {"A120888": "its index, gcd(k, floor(n/k)), is not a familiar one"}

    def screen(self, views: Sequence[TableView]) -> Iterator[Lead[TableView]]:
        for view in views:
            head = view.head
            indexes = _indexes(head.pattern, head.last_column, head.triangular)
            first, terms = indexes.first, head.residues[:-3]
            last = slice(-_FIRST_TESTED, None)
            rows = np.flatnonzero((terms[first[:, last]] == terms[last]).all(axis=1))
            rows = rows[(terms[first[rows]] == terms).all(axis=1)]
            if len(rows):
                yield Lead(view, self.least_cost, rows[:_MOST_SOLVED].tolist())

    def solve(self, lead: Lead[TableView]) -> Iterator[Proposal]:
        view, head = lead.view, lead.view.head
        indexes, recipes = _indexes(head.pattern, head.last_column, head.triangular), []
        for row in lead.hint:
            term_at = dict(zip(indexes.values[row].tolist(), head.cells.values(), strict=True))
            least, terms = min(term_at), list[int]()
            while least + len(terms) in term_at:
                terms.append(term_at[least + len(terms)])
            if line := line_for(self.finder(view), terms, scaled=True):
                rule = (sources := Sources()).term(line, sum_of(indexes.rule(row), -least))
                recipes.append(view.table(rule, *sources))
        for recipe in self.cheapest(recipes):
            yield self.proposal(view, recipe)
