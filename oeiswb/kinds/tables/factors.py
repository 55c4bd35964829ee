"""Three factors: T(n,k) = a(n)*b(k)*c(n-k), perhaps times binomial(n,k).

A factor may be the reciprocal of an integer sequence, or a product f(1)*f(2)*...*f(n), as in the
Gaussian and the Fibonomial coefficients.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from math import comb

from oeiswb.algebra.stencils import Cell
from oeiswb.expr.tree import (
    Expr,
    node,
    parsed,
)
from oeiswb.guess.tables.factors import (
    Values,
    geometric_parts,
    obeys_star_of_david,
    separates,
    three_factors,
)
from oeiswb.recipes.tree import Call
from oeiswb.search.evidence.costs import constant_cost
from oeiswb.search.evidence.prices import WELL_EXPLAINED_BITS
from oeiswb.search.finder import Finder
from oeiswb.search.kind import Lead, Proposal
from oeiswb.search.tables.edges import with_edges
from oeiswb.search.tables.named_factors import Factor, as_two_factors, factor_for, product_rule
from oeiswb.search.tables.named_lines import Sources
from oeiswb.search.tables.table_kind import TableKind
from oeiswb.search.views import table_views
from oeiswb.search.views.matrix_views import FACTORED, PRODUCTION
from oeiswb.search.views.table_views import TableView

_N_LESS_K = node("-", "n", "k")
_INDEXES: tuple[Expr, ...] = ("n", "k", _N_LESS_K)
_WEIGHTS: dict[Expr, Callable[[int, int], int]] = {1: lambda n, k: 1, parsed("binomial(n,k)"): comb}


def _up_to_a_power(finder: Finder, values: Values) -> Factor | None:
    """Name some values up to a constant and a factor r^n, which three factors can trade."""
    found: list[tuple[float, int, Factor]] = []
    for ratio in dict.fromkeys(geometric_parts(values)):
        if factor := factor_for(finder, [value / ratio**n for n, value in enumerate(values)]):
            found.append((factor.cost, len(found), factor._replace(ratio=ratio)))
            if factor.cost < WELL_EXPLAINED_BITS / 2:
                break
    return min(found)[2] if found else None


def _two_factors(
    finder: Finder, view: TableView, cells: dict[Cell, Fraction], weight: Expr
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
        if (
            rule := as_two_factors(finder, inner, indexes, sources := Sources(), weight)
        ) is not None:
            broken = view.cells.keys() - inner.keys()
            if recipe := with_edges(finder, view, rule, sources, broken):
                yield recipe


def _three_factors(
    finder: Finder, view: TableView, cells: dict[Cell, Fraction], weight: Expr
) -> Iterator[Call]:
    """Write the table as a(n)*b(k)*c(n-k), and put its geometric part where it costs least."""
    found = three_factors(cells, len(view.whole_rows)) if view.triangular else None
    if not found:
        return
    a, b, c = found
    factors: dict[Expr, Factor] = {}
    for name, values in zip((*_INDEXES[1:], "n"), (b, c, a), strict=True):
        if not (factor := _up_to_a_power(finder, values)):
            return
        factors[name] = factor
    r, s, t = (factors[name].ratio for name in _INDEXES)
    ways: tuple[dict[Expr, Fraction], ...] = (
        {"k": r * s, _N_LESS_K: r * t},
        {"n": r * t, "k": s / t},
        {"n": r * s, _N_LESS_K: t / s},
    )
    ratios = min(ways, key=lambda way: sum(constant_cost(ratio, 1) for ratio in way.values()))
    ordered: dict[Expr, Factor] = {name: factors[name] for name in ("k", "n", _N_LESS_K)}
    rule = product_rule(sources := Sources(), ordered, weight, ratios)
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
            if obeys_star_of_david(view):
                yield Lead(view, self.least_cost)

    def solve(self, lead: Lead[TableView]) -> Iterator[Proposal]:
        view, finder = lead.view, self.finder(lead.view)
        weighted = {
            weight: {cell: Fraction(value, value_of(*cell)) for cell, value in view.cells.items()}
            for weight, value_of in _WEIGHTS.items()
            if all(value_of(*cell) for cell in view.cells)
        }
        for method in (_two_factors, _three_factors):
            found = [
                r for weight, cells in weighted.items() for r in method(finder, view, cells, weight)
            ]
            yield from (self.proposal(view, recipe) for recipe in self.cheapest(found))
            if found:
                return
