"""Views of a triangle as a matrix: with a famous factor taken off, or by its production matrix."""

from collections.abc import Iterator
from functools import cache, partial
from itertools import pairwise

import numpy as np

from oeiswb.core.vectors import Vector
from oeiswb.expr.parameters import compiled
from oeiswb.expr.polynomial_trees import (
    product,
)
from oeiswb.expr.tree import (
    Expr,
    node,
    parsed,
    substituted,
)
from oeiswb.recipes.tree import Recipe
from oeiswb.search.target import Target
from oeiswb.search.views import Views
from oeiswb.search.views.table_shapes import is_stated_table
from oeiswb.search.views.table_views import BY_ROWS, TableView, added_cost, cells_of, inverse_rows

_FEWEST_ROWS = 6
_MOST_ROWS = 12

# The triangles by which entries are most often multiplied. Each has 1 on its diagonal.
_FAMOUS = (
    "binomial(n,k)",
    "(-1)^(n-k)*binomial(n,k)",
    "1",
    "((n+1)%(k+1) == 0)",
    "(mobius((n+1)/(k+1)) if (n+1)%(k+1) == 0 else 0)",
    "stirling2(n,k)",
    "stirling2(n+1,k+1)",
    "abs(stirling1(n,k))",
    "stirling1(n,k)",
)
FAMOUS = tuple(map(parsed, _FAMOUS))
PARTIAL_SUMS = parsed("sum(a(n,j), j, 0, k)")
_NEXT_ROW = parsed("sum(T(n-1,j)*a(j,k), j, max(k-1,0), n-1)")  # by the production matrix a


def left_product(famous: Expr) -> Expr:
    """Return the rule of the matrix product M*a, where M has a closed form.

    >>> left_product(parsed("binomial(n,k)")) == parsed("sum(binomial(n,j)*a(j,k), j, k, n)")
    True
    """
    term = product(substituted(famous, {"k": "j"}), node("a", "j", "k"))
    return node("sum", term, "j", "k", "n")


def right_product(famous: Expr) -> Expr:
    """Return the rule of the matrix product a*M."""
    term = product(node("a", "n", "j"), substituted(famous, {"n": "j"}))
    return node("sum", term, "j", "k", "n")


def _square(rows: list[list[int]]) -> Vector:
    return np.array([row + [0] * (len(rows) - len(row)) for row in rows], object)


@cache
def _inverse(famous: Expr, size: int) -> Vector:
    rule = compiled(famous, "TableRule")
    return _square(inverse_rows([[rule(n, k) for k in range(n + 1)] for n in range(size)]) or [])


def _triangles(target: Target) -> Iterator[tuple[TableView, list[list[int]]]]:
    for view in BY_ROWS.of(target) if is_stated_table(target) or not target.name else ():
        if view.triangular and len(view.whole_rows) >= _FEWEST_ROWS:
            yield view, view.whole_rows[:_MOST_ROWS]


def _factored(target: Target) -> Iterator[TableView]:
    """Yield the X with T = M*X or T = X*M, and the X whose partial sums along the rows are T."""
    for view, rows in _triangles(target):
        matrix, size = _square(rows), len(rows)
        differences = np.diff(matrix, axis=1, prepend=0)
        factors = [(differences, PARTIAL_SUMS)]
        for famous in FAMOUS:
            inverse = _inverse(famous, size)
            factors.append((inverse @ matrix, left_product(famous)))
            factors.append((matrix @ inverse, right_product(famous)))
        for factor, rule in factors:
            cells = cells_of([row[: n + 1] for n, row in enumerate(factor.tolist())])
            yield view.derived(cells, partial(view.around, rule), added_cost(rule))


def production_rows(rows: list[list[int]]) -> list[list[int]] | None:
    """Return the production matrix P of a triangle, if it has integer entries.

    Row n + 1 of the triangle is row n times P.

    >>> production_rows([[1], [1, 1], [1, 2, 1], [1, 3, 3, 1]])
    [[1, 1], [0, 1, 1], [0, 0, 1, 1]]
    """
    production: list[list[int]] = []
    for n, (row, below) in enumerate(pairwise(rows)):
        rest = [
            term - sum(row[j] * production[j][k] for j in range(max(k - 1, 0), n))
            for k, term in enumerate(below)
        ]
        if not row[n] or any(term % row[n] for term in rest):
            return None
        production.append([term // row[n] for term in rest])
    return production


def _produced(view: TableView, production: Recipe) -> Recipe:
    return view.around(node("cases", node("==", "n", 0), view.cells[0, 0], _NEXT_ROW), production)


def _production(target: Target) -> Iterator[TableView]:
    for view, rows in _triangles(target):
        if production := production_rows(rows):
            yield view.derived(cells_of(production), partial(_produced, view), 12, "n+2")


PRODUCTION = Views("by its production matrix", _production, 15, last_resort=True)
FACTORED = Views(
    "as a matrix product with Pascal's, Stirling's or another famous triangle",
    _factored,
    20,
    last_resort=True,
)
