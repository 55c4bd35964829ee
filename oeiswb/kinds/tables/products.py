"""Products and quotients of binomials, factorials, powers and linear factors.

`guess.tables.products` states the ansatz.
"""

from collections.abc import Iterator, Sequence

from oeiswb.guess.tables.edges import broken_cells
from oeiswb.guess.tables.products import has_smooth_rows, interior, terms_in
from oeiswb.search.evidence.prices.tables import SHORT_PRODUCT_BITS
from oeiswb.search.kind import Lead, Proposal
from oeiswb.search.tables.edges import with_edges
from oeiswb.search.tables.named_lines import Sources
from oeiswb.search.tables.table_kind import TableKind
from oeiswb.search.views import table_views
from oeiswb.search.views.matrix_views import FACTORED, PRODUCTION
from oeiswb.search.views.table_views import TableView


class Products(TableKind):
    name = "table products"
    words = "products and quotients of binomials, factorials and powers"
    effort = 0.3
    least_cost = 3.0
    enough = SHORT_PRODUCT_BITS
    views = (
        table_views.BY_ROWS,
        table_views.WITHOUT_SIGNS,
        table_views.WITHOUT_ZEROS,
        table_views.LESS_A_CONSTANT,
        table_views.INVERTED,
        PRODUCTION,
        FACTORED,
    )
    sweep_views = table_views.PLAINEST
    examples = ("A007318", "A001263", "A105278", "A009766", "A009999", "A008315")
    misses = {"A008292": "the Eulerian numbers have large prime factors"}

    def screen(self, views: Sequence[TableView]) -> Iterator[Lead[TableView]]:
        for view in views:
            if has_smooth_rows(view):
                yield Lead(view, self.least_cost)

    def solve(self, lead: Lead[TableView]) -> Iterator[Proposal]:
        view = lead.view
        for term in terms_in(view.head):
            rule = term.tree()
            broken = broken_cells(view, rule, view.cells.keys() - interior(view.head))
            if recipe := with_edges(self.finder(view), view, rule, Sources(), broken):
                yield self.proposal(view, recipe)
                return
