"""Two tables that an entry's name mentions, combined: "A007318 * A127648 - A000012".

The ansatz is that T is a linear combination of the tables A and B, their matrix products A*B and
B*A, their termwise product, the identity matrix and the triangle of ones.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations

from oeiswb.core.sequence import Seq
from oeiswb.expr.parameters import compiled
from oeiswb.families.rows import as_rows
from oeiswb.guess.nullspace import relations
from oeiswb.recipes.polynomials import polynomial_text
from oeiswb.recipes.tree import Entry, call
from oeiswb.search.kind import Lead, Proposal
from oeiswb.search.tables.table_kind import TableKind
from oeiswb.search.views import table_views
from oeiswb.search.views.table_views import TableView

_CELLS = 28
_MOST_CITED = 3
_PARTS = (
    "sum(a(n,j)*b(j,k), j, k, n)",
    "a(n,k)*b(n,k)",
    "a(n,k)",
    "b(n,k)",
    "(n == k)",
    "",
    "sum(b(n,j)*a(j,k), j, k, n)",
)


class CitedTables(TableKind):
    name = "cited tables"
    words = "sums and products of two tables that the entry's name mentions"
    effort = 11.5
    fewest_terms = _CELLS
    least_cost = 12.0
    relates = True
    views = (table_views.BY_ROWS,)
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
        rules = [compiled(part or "1", "TableRule") for part in _PARTS]
        rows = [[*(rule(*cell, tables) for rule in rules), view.cells[cell]] for cell in cells]
        for *coefficients, over in relations(rows)[-1:]:
            terms = {part: -c for part, c in zip(_PARTS, coefficients, strict=True) if c}
            rule = polynomial_text(terms)
            if over == 1 and terms in ({_PARTS[0]: 1}, {_PARTS[-1]: 1}):
                yield Proposal(call("matrix_product", *entries[:: 1 if _PARTS[0] in terms else -1]))
            elif over == 1 and "a(" in rule and "b(" in rule:
                yield Proposal(view.table(rule, *entries))
