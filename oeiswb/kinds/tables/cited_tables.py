"""Two tables that an entry's name mentions, combined: "A007318 * A127648 - A000012".

The ansatz is that T is a linear combination of the tables A and B, their matrix products A*B and
B*A, their termwise product, the identity matrix and the triangle of ones.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations

from oeiswb.core.sequence import Seq
from oeiswb.expr.parameters import compiled
from oeiswb.expr.polynomial_trees import (
    linear_combination,
)
from oeiswb.expr.tree import (
    operators,
)
from oeiswb.families.rows import as_rows
from oeiswb.guess.nullspace import relations
from oeiswb.recipes.tree import Entry, call
from oeiswb.search.kind import Lead, Proposal
from oeiswb.search.tables.table_kind import TableKind
from oeiswb.search.views.table_views import TableView

_CELLS = 28
_MOST_CITED = 3
_PARTS = (
    "sum(a(n,j)*b(j,k), j, k, n)",
    "a(n,k)*b(n,k)",
    "a(n,k)",
    "b(n,k)",
    "(n == k)",
    "1",
    "sum(b(n,j)*a(j,k), j, k, n)",
)


class CitedTables(TableKind):
    name = "cited tables"
    words = "sums and products of two tables that the entry's name mentions"
    effort = 11.5
    fewest_terms = _CELLS
    least_cost = 12.0
    relates = True
    examples = ("A128432",)
    misses = {"A130595": "its name mentions only one table"}

    def screen(self, views: Sequence[TableView]) -> Iterator[Lead[TableView]]:
        for view in views:
            if view.triangular and len(view.target.cited) > 1:
                for pair in combinations(view.target.cited[:_MOST_CITED], 2):
                    yield Lead(view, self.least_cost, pair)

    def solve(self, lead: Lead[TableView]) -> Iterator[Proposal]:
        view, entries = lead.view, list(map(Entry, lead.hint))
        cells = list(view.cells)[:_CELLS]
        known = [self.context.source_index.terms(number) for number in lead.hint]
        if min(map(len, known)) < _CELLS:
            return
        tables = (None, *(as_rows(Seq.of(terms[:_CELLS])).at for terms in known))
        rules = [compiled(part, "TableRule") for part in _PARTS]
        rows = [[*(rule(*cell, tables) for rule in rules), view.cells[cell]] for cell in cells]
        for *coefficients, denominator in relations(rows)[-1:]:
            terms = {rule.tree: -c for rule, c in zip(rules, coefficients, strict=True) if c}
            if denominator != 1:
                return
            if terms == {rules[0].tree: 1}:
                yield Proposal(call("matrix_product", *entries))
            elif terms == {rules[-1].tree: 1}:
                yield Proposal(call("matrix_product", *reversed(entries)))
            elif {"a", "b"} <= set(operators(total := linear_combination(terms))):
                yield Proposal(view.table(total, *entries))
