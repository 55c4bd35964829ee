"""Telling a rule's initial values and edges from its general case.

`1 if k == 0 or k == n else f` is the general case f, with T(n,0) = T(n,n) = 1.
"""

from itertools import groupby, product
from typing import NamedTuple, TypeAlias

from oeiswb.expr.arithmetic import degree, summands
from oeiswb.expr.simplify import at, simplified
from oeiswb.expr.tree import (
    INFINITY,
    Expr,
    Node,
    initial_values,
    negated,
    node,
    plus,
    variables,
)
from oeiswb.recipes.formulas.clauses import Clause

# Values for some of a clause's variables: {"k": "n"} is the main diagonal.
Place: TypeAlias = dict[str, Expr]

_MOST_LINES = 3  # k < 3 is three columns, and k < 4 stays a condition
_MOST_VALUES = 40
_LONGEST_ROW = 4


class Edge(NamedTuple):
    """The `value` at some `indexes`. It holds where `only` does, as another edge may cross."""

    indexes: tuple[Expr, ...]
    value: Expr
    only: Expr = 1


def last_index(clause: Clause, variable: str) -> Expr:
    """Return the last value of one of a clause's variables."""
    if variable == "k" and clause.shape and not clause.shape.is_square:
        return simplified(plus(clause.shape.width, clause.starts[1] - 1))
    return INFINITY


def places_of(test: Expr, clause: Clause) -> list[Place] | None:
    """Return the few lines or cells on which a test holds, or None if it is not of that sort."""
    first = dict(zip(clause.variables, clause.starts, strict=False))
    match test:
        case Node("or" | "and" as op, parts):
            found = [places for part in parts if (places := places_of(part, clause)) is not None]
            if len(found) < len(parts):
                return None
            if op == "or":
                return [place for places in found for place in places]
            crossings = [_crossing(places) for places in product(*found)]
            return None if None in crossings else [place for place in crossings if place]
        case Node("==", (str(name), value)) if name in clause.variables:
            is_line = degree(value) in (0, 1) and name not in variables(value)
            return [{name: value}] if is_line else None
        case Node("<" | "<=" as op, (str(name), int(end))) if name in first:
            values = range(first[name], end + (op == "<="))
            few = len(values[: _MOST_VALUES + 1]) <= (_MOST_LINES if clause.shape else _MOST_VALUES)
            return [{name: value} for value in values] if few else None
        case Node(">" | ">=" as op, (str(name), end)) if end == last_index(clause, name):
            return places_of(node("==", name, end), clause) if op == ">=" else []
    return None


def _crossing(places: tuple[Place, ...]) -> Place | None:
    merged = {name: value for place in places for name, value in place.items()}
    if len(merged) < sum(map(len, places)):
        return None
    return {name: at(value, **merged) for name, value in merged.items()}


def _cells(place: Place, clause: Clause) -> list[Place]:
    """Split a short row into its cells."""
    last = at(last_index(clause, "k"), **place)
    if set(place) == {"n"} and isinstance(last, int) and last < clause.starts[1] + _LONGEST_ROW:
        return [place | {"k": k} for k in range(clause.starts[1], last + 1)]
    return [place]


def _value_at(edges: list[Edge], cell: Place) -> Expr | None:
    """Return what the first edge through a cell gives it."""
    for edge in edges:
        if tuple(at(index, **cell) for index in edge.indexes) == tuple(cell.values()):
            return at(edge.value, **cell)
    return None


def _meetings(edge: Edge, other: Edge, free: str, clause: Clause) -> list[int] | None:
    """Return the value of its `free` variable at which a line meets another edge, if there is one.

    Both are linear, so that is the root of a linear equation. None says that they coincide.
    """
    cell = dict(zip(clause.variables, edge.indexes, strict=True))
    for own, index in zip(edge.indexes, other.indexes, strict=True):
        if gap := summands(simplified(node("-", at(index, **cell), own))):
            return [-gap.get(1, 0) // gap[free]] if free in gap else []
    return None


def _edge(place: Place, value: Expr, clause: Clause, earlier: list[Edge]) -> Edge | None:
    """Make an edge that does not contradict the earlier ones. A covered one gives None."""
    edge = Edge(tuple(place.get(name, name) for name in clause.variables), at(value, **place))
    free = [name for name in clause.variables if name not in place]
    if not free:
        cell = dict(zip(clause.variables, edge.indexes, strict=True))
        return edge if _value_at(earlier, cell) is None else None
    if not earlier:
        return edge
    start = dict(zip(clause.variables, clause.starts, strict=False)).get(free[0], 0)
    meetings = [_meetings(edge, other, free[0], clause) for other in earlier]
    if None in meetings:
        return None
    covered, clashes = [], []
    for m in sorted({m for found in meetings for m in found or () if m >= start}):
        indexes = (at(index, **{free[0]: m}) for index in edge.indexes)
        cell = dict(zip(clause.variables, indexes, strict=True))
        if (known := _value_at(earlier, cell)) is not None:
            covered.append(m)
            clashes += [m] if known != at(edge.value, **cell) else []
    if not clashes:
        return edge
    if covered.index(clashes[-1]) == clashes[-1] - start:
        return edge._replace(only=node(">", free[0], clashes[-1]))
    tests = (node("!=", free[0], m) for m in clashes)
    return edge._replace(only=simplified(node("and", *tests)))


def _is_implied(edge: Edge, edges: list[Edge], clause: Clause) -> bool:
    """Tell whether a single cell lies on a whole line that has the same value."""
    if any(map(variables, edge.indexes)):
        return False
    lines = [e for e in edges if any(map(variables, e.indexes)) and e[1:] == (edge.value, 1)]
    return _value_at(lines, dict(zip(clause.variables, edge.indexes, strict=True))) is not None


def _merged(body: Expr) -> Expr:
    """Join neighboring cases that have the same value."""
    if not (isinstance(body, Node) and body.op == "cases"):
        return body
    parts: list[Expr] = []
    pairs = zip(body.args[::2], body.args[1::2], strict=False)
    for value, alike in groupby(pairs, key=lambda pair: pair[1]):
        parts += [simplified(node("or", *(test for test, _ in alike))), value]
    return node("cases", *parts, body.args[-1])


def separated(clause: Clause) -> tuple[Expr, list[Edge]]:
    """Return a clause's general case, and the edges that take precedence over it."""
    initial, body = ({}, clause.body) if clause.shape else initial_values(clause.body)
    edges = [Edge((n,), value) for n, value in initial.items()]
    while isinstance(body, Node) and body.op == "cases":
        test, value, *others = body.args
        rest = node("cases", *others) if len(others) > 1 else others[0]
        places = places_of(test, clause)
        if places is None:
            places, value, rest = places_of(negated(test), clause), rest, value
        if places is None:
            break
        for cell in (cell for place in places for cell in _cells(place, clause)):
            edges += filter(None, [_edge(cell, value, clause, edges)])
        body = rest
    if clause.shape:
        edges = [edge for edge in edges if not _is_implied(edge, edges, clause)]
    return _merged(body), edges
