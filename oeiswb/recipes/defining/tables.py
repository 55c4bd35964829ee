"""The recipe of a rule for T(n,k), and the shape that its ranges and edges give the table.

Every cell outside the table is 0.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from oeiswb.core.errors import UndefinedTermError, UnknownTermError, caution
from oeiswb.expr.printers.text import written
from oeiswb.expr.simplify import at, simplified
from oeiswb.expr.tree import Expr, node, operators, plus, variables
from oeiswb.recipes.defining.checking import (
    EDGE,
    Cell,
    applies,
    check,
    prepared,
    priority,
    shown,
    value_at,
)
from oeiswb.recipes.defining.sources import Sources
from oeiswb.recipes.offsets import first_column_of
from oeiswb.recipes.tree import Call, call
from oeiswb.statements.solving import Case, as_one_rule, bound
from oeiswb.statements.statement import DefinitionError, Shape

_CHECKED_ROWS = 7
_CHECKED_COLUMNS = 30
_MOST_EMPTY_ROWS = 20


class _Extent(NamedTuple):
    """The first row and column, and the `last` column of row n, which a square array lacks."""

    row: int
    column: int
    last: Expr | None

    def has(self, n: int, k: int) -> bool:
        if n < self.row or k < self.column:
            return False
        return self.last is None or k <= value_at(self.last, (n,), {})

    def first_cells(self) -> Iterator[Cell]:
        columns = _CHECKED_ROWS if self.last is None else _CHECKED_COLUMNS
        for n in range(self.row, self.row + _CHECKED_ROWS):
            yield from ((n, k) for k in range(self.column, self.column + columns) if self.has(n, k))


def _is_zero(case: Case) -> bool:
    return case.values == (0,)


def _least(letter: str, cases: Sequence[Case]) -> int | None:
    """Return the least value of an index that the cases speak of. A 0 may stand outside."""
    found = [(bound(case, letter, "==", ">="), _is_zero(case)) for case in cases]
    return min(
        (m for m, zero in found if isinstance(m, int) and (m >= 0 or not zero)), default=None
    )


def _last_column(cases: Sequence[Case]) -> Expr | None:
    """Return the highest bound on k that grows with n, as in k <= 2n or the edge T(n,n)."""
    ends = [bound(case, "k", "<=", "==") for case in cases if not _is_zero(case)]
    for case in filter(_is_zero, cases):  # T(n,k) = 0 if k < 0 or k > n
        for test in case.tests:
            options = test.args if "or" in operators(test)[:1] else (test,)  # type: ignore[union-attr]
            beyond = (bound(Case((option,), ()), "k", ">=") for option in options)
            ends += [simplified(plus(end, -1)) for end in beyond if end is not None]
    growing = [end for end in ends if end is not None and variables(end) == {"n"}]
    return max(growing, key=lambda end: value_at(end, (100,), {}), default=None)


def _extent(name: str, cases: Sequence[Case], offset: int | None, shape: Shape | None) -> _Extent:
    for case in cases:
        low = bound(case, "k", ">=")
        if not (low is None or isinstance(low, int) or _is_zero(case) or len(cases) > 1):
            raise DefinitionError(
                f"Each row must begin at the same k, and not at {written(low)}. Shift k."
            )
    row, column, last = _least("n", cases), _least("k", cases), _last_column(cases)
    top = [c for c in cases if isinstance(bound(c, "n", "=="), int) and bound(c, "k", "==") is None]
    has_edges = any(priority(case) <= EDGE for case in cases)
    is_quadrant = not has_edges and row is not None and column is not None
    has_top_row = any(not _is_zero(case) and bound(case, "k", "<=") is None for case in top)
    is_square = last is None and (is_quadrant or has_top_row)
    is_square = is_square if shape is None else shape != "triangle"
    if column is None:
        column = first_column_of(offset or 0) if row is None else min(first_column_of(row), row)
    if is_square:
        return _Extent((offset or 0) if row is None else row, column, None)
    if last is None:
        last = "n"
        caution(f"{name} is taken to be a triangle, {column} <= k <= n. For another, add a range.")
    first = next(
        (n for n in range(offset or 0, _MOST_EMPTY_ROWS) if value_at(last, (n,), {}) >= column),
        None,
    )
    if first is None and row is None:
        raise DefinitionError(f"The range {column} <= k <= {written(last)} has no cells.")
    free_edges = any(
        priority(c) == EDGE and bound(c, "n", "==", ">=") is None and not _is_zero(c) for c in cases
    )
    if row is None or (free_edges and first is not None and not any(c.fixed for c in cases)):
        row = min(m for m in (row, first) if m is not None)
    while value_at(last, (row,), {}) < column and row < _MOST_EMPTY_ROWS:
        row += 1
    return _Extent(row, column, last)


def _used_cases(name: str, cases: Sequence[Case], extent: _Extent, sources: Sources) -> list[Case]:
    """Walk through the first cells, so that a fault is told in the formula's own letters.

    Return the cases without those that only say that the table is 0 outside.
    """
    known: dict[Cell, int] = {}
    waiting: list[Cell] = []
    used: set[Case] = set()

    def cell(*place: int) -> int:
        if place in known or not extent.has(*place):
            return known.get(place, 0)
        term = written(node(name, *place))
        if place in waiting or len(waiting) > _CHECKED_COLUMNS:
            raise DefinitionError(f"{term} depends on itself, or on later cells. Give its value.")
        waiting.append(place)
        case = next((case for case in cases if applies(case, place, functions)), None)
        if case is None:
            raise DefinitionError(f"The formula does not say what {term} is. Add that value.")
        value = value_at(case.values[0], place, functions)
        if value.denominator > 1:
            raise DefinitionError(f"{term} is {shown(value)}, not an integer. Check its range.")
        used.add(case)
        known[waiting.pop()] = int(value)
        return int(value)

    for case in cases:
        if case.fixed and not (_is_zero(case) or extent.has(*case.fixed)):
            term = written(node(name, *case.fixed))
            raise DefinitionError(f"{term} lies outside the table. State a range that has it.")
    functions = {**sources.functions(), name: cell}
    try:
        for place in extent.first_cells():
            check(name, cases, place, cell(*place), functions)
    except UnknownTermError:
        return list(cases)  # the cells are too large from here on, as the recipe will say
    except UndefinedTermError as error:
        raise DefinitionError(
            f"{written(node(name, *(waiting or [place])[-1]))} has no value: "
            f"{str(error).rstrip('.')}. Give its value, or a range such as 1 <= k <= n."
        ) from None
    if not any(known.values()) and any(name in operators(case.values[0]) for case in cases):
        corner = written(node(name, extent.row, extent.column))
        raise DefinitionError(
            f"An initial value is missing, so all cells are 0. Add '{corner} = 1'."
        )
    return [case for case in cases if case in used or not _is_zero(case) or case.fixed]


def table_recipe(
    name: str, cases: Sequence[Case], offset: int | None, shape: Shape | None, sources: Sources
) -> Call:
    """Return the recipe of the table `name`. Its rows count from `offset` if it states no start."""
    cases = prepared(name, cases, sources)
    if all(case.fixed for case in cases):
        raise DefinitionError(f"There are only single cells. Add a rule, as {name}(n,k) = ...")
    extent = _extent(name, cases, offset, shape)
    cases = _used_cases(name, cases, extent, sources) or cases
    general = next((m for m, case in enumerate(cases) if not case.tests), len(cases))
    rule, cited = sources.lettered(as_one_rule(cases[: general + 1]), name, "T")
    column = None if extent.column == first_column_of(extent.row) else extent.column
    if extent.last is None:
        array = call("square_array", rule, *cited, offset=extent.row, first_column=column)
        if shape == "array upwards":
            return call("mirror", array, offset=extent.row, first_column=column)
        return array
    width = simplified(plus(extent.last, 1 - extent.column))
    is_usual = at(width, n=plus("n", extent.row)) == node("+", "n", 1)
    options = {} if is_usual else {"width": width}
    return call("triangle", rule, *cited, offset=extent.row, first_column=column, **options)
