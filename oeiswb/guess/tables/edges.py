"""The range of a table's rule: which edges cover the cells that it gets wrong.

Those must be a few first columns, a few last diagonals, and some cells at the very top. A single
cell further down is never excused, since it may be a mistyped term.
"""

from collections.abc import Iterable

from oeiswb.algebra.stencils import Cell, Edge
from oeiswb.core.errors import NO_VALUE
from oeiswb.expr.parameters import compiled
from oeiswb.expr.tree import Expr
from oeiswb.guess.tables.cells import KnownCells

TOP_ROWS = 3
_WIDEST_EDGE = 3  # columns or diagonals on one side
_MOST_EDGES = 4


def edges_at(table: KnownCells, n: int, k: int) -> tuple[Edge, Edge]:
    """Return the column and the diagonal of a cell."""
    return Edge("column", k), Edge("diagonal", table.widths[n] - 1 - k)


def edges_through(
    table: KnownCells, broken: Iterable[Cell], top: int = TOP_ROWS
) -> set[Edge] | None:
    """Return the edges that cover some cells below the top rows, or None if they lie deeper."""
    edges: set[Edge] = set()
    for n, k in sorted(broken, reverse=True):
        column, diagonal = edges_at(table, n, k)
        if n >= top and column not in edges and diagonal not in edges:
            edges.add(nearest := column if column.depth <= diagonal.depth else diagonal)
            if nearest.depth >= _WIDEST_EDGE or len(edges) > _MOST_EDGES:
                return None
    return edges


def cells_on(table: KnownCells, edge: Edge) -> list[Cell]:
    """Return the known cells of an edge, from the top, as far as there is no gap."""
    cells = []
    for n, width in enumerate(table.widths[: table.height]):
        cell = (n, edge.depth if edge.side == "column" else width - 1 - edge.depth)
        if cell in table.cells:
            cells.append(cell)
        elif cells:
            break
    return cells


def broken_cells(table: KnownCells, rule: Expr, among: Iterable[Cell]) -> set[Cell]:
    """Return the cells, `among` some, that a closed form gets wrong or leaves undefined."""
    value = compiled(rule, "TableRule")
    broken = set()
    for cell in among:
        try:
            if value(*cell) != table.cells[cell]:
                broken.add(cell)
        except NO_VALUE:
            broken.add(cell)
    return broken
