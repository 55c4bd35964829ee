"""The edges of a table: the cells that its general rule does not give.

Those must be a few first columns, a few last diagonals, and some cells at the very top. A single
cell further down is never excused, since it may be a mistyped term.
"""

from collections.abc import Callable, Collection, Iterable
from typing import TypeAlias

from oeiswb.core.errors import InputError, UnknownTermError
from oeiswb.expr.parameters import compiled
from oeiswb.expr.printers.rule import rewritten
from oeiswb.recipes.tree import Call
from oeiswb.search.finder import Finder
from oeiswb.search.tables.lines import Line, Sources, line_for
from oeiswb.search.views.table_views import TableView

Cell: TypeAlias = tuple[int, int]
# ("column", k) or ("diagonal", d), where diagonal 0 has the last term of each row.
Edge: TypeAlias = tuple[str, int]

TOP_ROWS = 3
_WIDEST_EDGE = 3  # columns or diagonals on one side
_MOST_EDGES = 4
_MOST_TOP_CELLS = 10


def _edges_at(view: TableView, n: int, k: int) -> set[Edge]:
    return {("column", k), ("diagonal", view.widths[n] - 1 - k)}


def _nearest_edge(view: TableView, n: int, k: int) -> Edge:
    from_right = view.widths[n] - 1 - k
    return ("column", k) if k <= from_right else ("diagonal", from_right)


def edges_through(view: TableView, broken: Iterable[Cell], top: int = TOP_ROWS) -> set[Edge] | None:
    """Return the edges that cover some cells below the top rows, or None if they lie deeper."""
    edges: set[Edge] = set()
    for n, k in sorted(broken, reverse=True):
        if n >= top and not edges & _edges_at(view, n, k):
            edges.add(edge := _nearest_edge(view, n, k))
            if edge[1] >= _WIDEST_EDGE or len(edges) > _MOST_EDGES:
                return None
    return edges


def cells_on(view: TableView, edge: Edge) -> list[Cell]:
    """Return the known cells of an edge, from the top, as far as there is no gap."""
    side, depth = edge
    cells = []
    for n, width in enumerate(view.widths[: view.height]):
        cell = (n, depth if side == "column" else width - 1 - depth)
        if cell in view.cells:
            cells.append(cell)
        elif cells:
            break
    return cells


def _test(view: TableView, edge: Edge) -> str:
    side, depth = edge
    return f"k == {depth}" if side == "column" else f"k == {view.width_rule}-{depth + 1}"


def broken_cells(view: TableView, rule: str, among: Iterable[Cell]) -> set[Cell]:
    """Return the cells, `among` some, that a closed form gets wrong or leaves undefined."""
    value = compiled(rule, "TableRule")
    broken = set()
    for cell in among:
        try:
            if value(*cell) != view.cells[cell]:
                broken.add(cell)
        except (InputError, UnknownTermError):
            broken.add(cell)
    return broken


def with_edges(
    finder: Finder,
    view: TableView,
    rule: str,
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
    exceptions, tests, covered = set(broken), dict[str, list[str]](), set[Cell]()
    for edge in sorted(edges):
        cells = cells_on(view, edge)
        lines = [line_for(finder, [view.cells[cell] for cell in cells])]
        if not lines[0] or lines[0].source:
            lines.append(otherwise(edge))
        if not (line := min(filter(None, lines), key=lambda line: line.cost, default=None)):
            return None
        index = "n" if "T(" in line.rule else f"n-{cells[0][0]}"
        value = rewritten(sources.term(line, index, whole=False))
        tests.setdefault(value, []).append(_test(view, edge))
        # Cells past a gap are the line's too. The judge will see if it gets them right.
        exceptions -= {cell for cell in exceptions if edge in _edges_at(view, *cell)} - covered
        exceptions |= set(cells[: len(line.head)]) - covered
        covered.update(cells)
    if len(exceptions) > _MOST_TOP_CELLS:
        return None
    cases: dict[str, list[str]] = {}
    for n, k in sorted(exceptions):
        whole_row = all(view.cells.get((n, j)) == view.cells[n, k] for j in range(view.widths[n]))
        test = f"n == {n}" if whole_row else f"(n == {n} and k == {k})"
        if test not in cases.setdefault(str(view.cells[n, k]), []):
            cases[str(view.cells[n, k])].append(test)
    parts = [
        f"({value}) if {' or '.join(where)} else "
        for value, where in (*cases.items(), *tests.items())
    ]
    return view.table("".join(parts) + f"({rule})", *sources)
