"""Completing a table's rule by its edges and its first cells, where the rule does not hold."""

from collections.abc import Callable, Collection, Iterable

from oeiswb.algebra.stencils import Cell, Edge
from oeiswb.expr.polynomial_trees import (
    sum_of,
)
from oeiswb.expr.simplify import simplified
from oeiswb.expr.tree import (
    Expr,
    node,
    operators,
)
from oeiswb.guess.tables.edges import TOP_ROWS, cells_on, edges_at, edges_through
from oeiswb.recipes.tree import Call
from oeiswb.search.finder import Finder
from oeiswb.search.tables.named_lines import Line, Sources, line_for
from oeiswb.search.views.table_views import TableView

_MOST_TOP_CELLS = 10


def _is_on(view: TableView, edge: Edge) -> Expr:
    """Return the test that cell (n, k) lies on an edge."""
    column = edge.depth if edge.side == "column" else sum_of(view.last_column, -edge.depth)
    return node("==", "k", column)


def _top_cases(view: TableView, cells: Iterable[Cell]) -> dict[Expr, list[Expr]]:
    """Return the values of some cells, each with the tests for where it stands."""
    cases: dict[Expr, list[Expr]] = {}
    for n, k in sorted(cells):
        value, in_row = view.cells[n, k], node("==", "n", n)
        whole_row = all(view.cells.get((n, j)) == value for j in range(view.widths[n]))
        test = in_row if whole_row else node("and", in_row, node("==", "k", k))
        if test not in cases.setdefault(value, []):
            cases[value].append(test)
    return cases


def with_edges(
    finder: Finder,
    view: TableView,
    rule: Expr,
    sources: Sources,
    broken: Collection[Cell],
    top: int = TOP_ROWS,
    otherwise: Callable[[Edge], Line | None] = lambda edge: None,
) -> Call | None:
    """Complete a rule by the edges that cover its `broken` cells, if each edge can be named.

    `otherwise` may give an edge a rule of its own in n and k.
    """
    edges = edges_through(view, broken, top)
    if edges is None:
        return None
    exceptions, tests, covered = set(broken), dict[Expr, list[Expr]](), set[Cell]()
    for edge in sorted(edges):
        cells = cells_on(view, edge)
        lines = [line_for(finder, [view.cells[cell] for cell in cells])]
        if not lines[0] or lines[0].source:
            lines.append(otherwise(edge))
        if not (line := min(filter(None, lines), key=lambda line: line.cost, default=None)):
            return None
        index = "n" if "T" in operators(line.rule) else sum_of("n", -cells[0][0])
        value = simplified(sources.term(line, index, whole=False))
        tests.setdefault(value, []).append(_is_on(view, edge))
        # Cells past a gap are the line's too. The judge will see if it gets them right.
        exceptions -= {cell for cell in exceptions if edge in edges_at(view, *cell)} - covered
        exceptions |= set(cells[: len(line.head)]) - covered
        covered.update(cells)
    if len(exceptions) > _MOST_TOP_CELLS:
        return None
    cases: list[Expr] = []
    for value, where in (*_top_cases(view, exceptions).items(), *tests.items()):
        cases += [node("or", *where) if len(where) > 1 else where[0], value]
    return view.table(node("cases", *cases, rule) if cases else rule, *sources)
