"""Polynomials in n and k, perhaps with coefficients that alternate, bend or grow.

`guess.tables.polynomials` states the ansatz.
"""

from collections.abc import Iterator, Sequence

from oeiswb.algebra.stencils import ZERO, K, N
from oeiswb.expr.polynomial_trees import (
    product,
    quotient,
    sum_of,
)
from oeiswb.expr.tree import (
    Expr,
    node,
)
from oeiswb.guess.tables.edges import broken_cells
from oeiswb.guess.tables.polynomials import BEND, LEFT_HALF, PolynomialSum, passing, solution
from oeiswb.search.evidence.prices import SPARE_EQUATIONS
from oeiswb.search.kind import Lead, Proposal
from oeiswb.search.tables.edges import with_edges
from oeiswb.search.tables.named_lines import Sources
from oeiswb.search.tables.table_kind import TableKind, in_n_and_k
from oeiswb.search.views import table_views
from oeiswb.search.views.matrix_views import FACTORED, PRODUCTION
from oeiswb.search.views.table_views import TableView

_MOST_ANSATZE = 6
_MOST_RULES = 2


def _rule(found: PolynomialSum, view: TableView) -> Expr:
    """Write the sum of each function times its polynomial, over a common denominator.

    If the functions only tell the two halves of a row apart, each half gets its own polynomial.
    """
    parts, denominator = found
    bend, left = parts.get(BEND, ZERO), parts.get(LEFT_HALF, ZERO)
    if parts.keys() <= {1, BEND, LEFT_HALF} and (left or not bend.is_constant()):
        halves = (parts.get(1, ZERO) + own for own in (bend * K + left, bend * (N - K)))
        first, second = (quotient(in_n_and_k(half, view), denominator) for half in halves)
        return node("cases", LEFT_HALF, first, second)
    products = (product(in_n_and_k(p, view), f) for f, p in parts.items() if f != 1)
    return quotient(node("+", sum_of(*products), in_n_and_k(parts.get(1, ZERO), view)), denominator)


class Polynomials(TableKind):
    name = "table polynomials"
    words = "polynomials in n and k, also with (-1)^n, min(k,n-k), 2^k and the like"
    effort = 0.2
    least_cost = 3.0
    views = (table_views.BY_ROWS, *table_views.DISGUISES, PRODUCTION, FACTORED)
    sweep_views = table_views.PLAINEST
    examples = ("A003991", "A077028", "A003983")
    misses = {"A001263": "its columns are polynomials, but of ever higher degree"}

    def screen(self, views: Sequence[TableView]) -> Iterator[Lead[TableView]]:
        for view in views:
            if trials := passing(view.head, SPARE_EQUATIONS):
                yield Lead(view, self.least_cost, trials[:_MOST_ANSATZE])

    def solve(self, lead: Lead[TableView]) -> Iterator[Proposal]:
        view, rules = lead.view, set[Expr]()
        for trial in lead.hint:
            found = solution(view.head, trial)
            if found and (rule := _rule(found, view)) not in rules:
                rules.add(rule)
                broken = broken_cells(view, rule, view.cells)
                if recipe := with_edges(self.finder(view), view, rule, Sources(), broken):
                    yield self.proposal(view, recipe)
                if len(rules) == _MOST_RULES:
                    return
