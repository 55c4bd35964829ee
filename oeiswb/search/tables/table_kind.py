"""What the kinds for tables share."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any, ClassVar

import numpy as np
from flint import fmpz_mpoly_ctx

from oeiswb.core.integers import to_text
from oeiswb.core.vectors import Vector
from oeiswb.expr.parameters import compiled
from oeiswb.recipes.polynomials import polynomial_text
from oeiswb.recipes.tree import Call, Recipe
from oeiswb.search.evidence.costs import expression_cost, recipe_cost
from oeiswb.search.evidence.prices import ANSATZ_BITS
from oeiswb.search.finder import Finder
from oeiswb.search.kind import Kind, Proposal
from oeiswb.search.views.table_cells import Pattern
from oeiswb.search.views.table_shapes import FEWEST_CELLS, is_square
from oeiswb.search.views.table_views import BY_ROWS, TableView

POLYNOMIALS: Any = fmpz_mpoly_ctx.get(("n", "k"), "deglex")
N, K = POLYNOMIALS.gens()
_LARGEST_COEFFICIENT = 10**7


class TableKind(Kind[TableView]):
    """A kind whose views are tables, and whose recipes must give the next row."""

    group = "tables"
    fewest_terms = FEWEST_CELLS
    #: The bits that it takes to choose among all the rules that it tries.
    price: ClassVar[float] = ANSATZ_BITS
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


@lru_cache(1 << 12)
def values_of(rule: str, pattern: Pattern) -> Vector:
    """Return a closed form's exact values on the cells of a pattern."""
    function = compiled(rule, "TableRule")
    return np.array([function(*cell) for cell in pattern.cells], object)


def _expanded(polynomial: Any, first: str = "n") -> str:
    terms = {
        "*".join(
            v + f"^{e}" * (e > 1) for v, e in zip((first, "k"), powers, strict=True) if e
        ): int(c)
        for powers, c in polynomial.terms()
    }
    return polynomial_text(terms)


def _plainest(polynomial: Any, square: bool) -> str:
    """Expand in n and k, or in n - k and k, which are the row and column of a square array."""
    if polynomial.total_degree() < 2:
        return _expanded(polynomial)
    by_diagonals = _expanded(polynomial.compose(N + K, K), "(n-k)")
    return by_diagonals if square else min(_expanded(polynomial), by_diagonals, key=expression_cost)


def has_huge_coefficients(polynomial: Any) -> bool:
    """Tell a polynomial that no person chose, but that some cells were forced into."""
    return any(abs(c) > _LARGEST_COEFFICIENT for c in polynomial.coeffs())


def in_n_and_k(polynomial: Any, view: TableView) -> str:
    """Write a polynomial, factored if that is no longer. The result is safe to multiply."""
    square = is_square(view.target)
    whole = f"({_plainest(polynomial, square)})"
    if polynomial.is_constant() or has_huge_coefficients(polynomial):
        return whole
    constant, factors = polynomial.factor()
    parts = [f"({_plainest(f, square)})" + f"^{power}" * (power > 1) for f, power in factors]
    factored = "*".join([f"({to_text(int(constant))})"] * (constant != 1) + parts)
    return factored if expression_cost(factored) <= expression_cost(whole) + 2 else whole
