"""What the kinds for tables share."""

from collections.abc import Iterable, Sequence
from typing import Any, ClassVar

from oeiswb.algebra.stencils import K, N
from oeiswb.entries.smoothness import FEWEST_CELLS
from oeiswb.expr.polynomial_trees import (
    Polynomial,
    expanded,
    power,
    product,
)
from oeiswb.expr.tree import (
    Expr,
    node,
    substituted,
)
from oeiswb.guess.tables.stencils import has_huge_coefficients
from oeiswb.recipes.tree import Call, Recipe
from oeiswb.search.evidence.costs import expression_cost, recipe_cost
from oeiswb.search.evidence.prices import ANSATZ_BITS
from oeiswb.search.evidence.prices.tables import FACTORED_BITS
from oeiswb.search.finder import Finder
from oeiswb.search.kind import Kind, Proposal
from oeiswb.search.views import Views
from oeiswb.search.views.table_shapes import is_square
from oeiswb.search.views.table_views import BY_ROWS, TableView


class TableKind(Kind[TableView]):
    """A kind whose views are tables, and whose recipes must give the next row."""

    group = "tables"
    fewest_terms = FEWEST_CELLS
    #: The bits that it takes to choose among all the rules that it tries.
    price: ClassVar[float] = ANSATZ_BITS
    views: ClassVar[Sequence[Views[Any]]] = (BY_ROWS,)
    needs = BY_ROWS
    states = "a closed form"

    def finder(self, view: TableView) -> Finder:
        """Return what chooses sources. A dozen terms cannot vouch for a doubtful one."""
        finder = self.context.finder(view.target)
        finder.thorough = False
        return finder

    def cheapest(self, recipes: Iterable[Call]) -> list[Call]:
        """Return the two shortest of some recipes, which are all that the judge need see."""
        fame = self.context.source_index.fame
        return sorted(set(recipes), key=lambda recipe: (recipe_cost(recipe, fame), str(recipe)))[:2]

    def proposal(self, view: TableView, recipe: Recipe, doubt: float = 0.0) -> Proposal:
        return Proposal(recipe, price=self.price, doubt=doubt, ahead=2 * view.widths[-1])


def _plainest(polynomial: Polynomial, square: bool) -> Expr:
    """Expand in n and k, or in n - k and k, which are the row and column of a square array."""
    if polynomial.total_degree() < 2:
        return expanded(polynomial)
    by_diagonals = substituted(expanded(polynomial.compose(N + K, K)), {"n": node("-", "n", "k")})
    return by_diagonals if square else min(expanded(polynomial), by_diagonals, key=expression_cost)


def in_n_and_k(polynomial: Polynomial, view: TableView) -> Expr:
    """Write a polynomial in the indexes that suit a table, and factored if that is no dearer."""
    square = is_square(view.target)
    whole = _plainest(polynomial, square)
    if polynomial.is_constant() or has_huge_coefficients(polynomial):
        return whole
    constant, factors = polynomial.factor()
    split = product(int(constant), *(power(_plainest(f, square), int(e)) for f, e in factors))
    return split if expression_cost(split) <= expression_cost(whole) + FACTORED_BITS else whole
