"""Equations about a table: closed forms, recurrences, columns, and sums along a row.

An equation is about the first cell that it names outside a sum, such as T(2n,n). It is put to
those values of its letters for which that cell is in the table.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import product
from typing import Any

from oeiswb.audit.table_cells import Table
from oeiswb.audit.table_trials import MOST_DIFFERENCES, Tally
from oeiswb.core.errors import NO_VALUE, TooLargeError
from oeiswb.expr.domains import CONSTANTS
from oeiswb.expr.tree import BINDERS, Expr, Node, operators, variables
from oeiswb.expr.values import Evaluator
from oeiswb.statements.statement import Equation

OWN = "T"  # the name that the entry's own table has here
_MOST_CELLS = 2000
_QUICK_CELLS = 24  # that agree, after which a quick trial gives way to a whole one
_HIGHEST = {0: 0, 1: 60, 2: 12, 3: 6, 4: 3}  # the values tried, by the number of letters
_FIRST_ROWS = 3  # which a rule that has no range may leave to initial values
_MOST_UNKNOWN = 25  # points in a row that need a term which is not cached

Cell = tuple[int, int]


def _first_cell(expr: Expr) -> Node | None:
    if not isinstance(expr, Node) or expr.op in BINDERS:
        return None
    if expr.op == OWN and OWN not in operators(expr)[1:]:
        return expr
    return next(filter(None, map(_first_cell, expr.args)), None)


@lru_cache
def _points(letters: int) -> list[tuple[int, ...]]:
    return sorted(product(range(_HIGHEST[letters] + 1), repeat=letters), key=lambda p: (sum(p), p))


@dataclass(frozen=True)
class Claim:
    """An equation whose own table is called `OWN`."""

    equation: Equation

    @cached_property
    def cell(self) -> Node | None:
        """The cell that it is about."""
        return next(filter(None, map(_first_cell, self.equation.sides)), None)

    @cached_property
    def letters(self) -> tuple[str, ...]:
        """Its free letters."""
        condition = self.equation.condition
        tested = variables(0 if condition is None else condition)
        return tuple(sorted((self.equation.variables | tested) - set(CONSTANTS)))

    @cached_property
    def is_general(self) -> bool:
        """Whether it gives T(n,k), with no other letter."""
        return self.cell is not None and sorted(map(str, self.cell.args)) == list(self.letters)

    @property
    def is_testable(self) -> bool:
        """Whether it has few enough letters for their values to be tried."""
        return len(self.letters) in _HIGHEST

    @cached_property
    def breadth(self) -> tuple[int, int]:
        """Order the cases of a definition: a narrower one is an exception to a broader one."""
        condition = self.equation.condition
        width = 2 if condition is None else int("==" not in operators(condition))
        return len(self.letters), width + 3 * self.equation.otherwise

    def points(self, table: Table) -> Iterator[dict[str, int]]:
        """Yield values for its letters."""
        if self.cell and self.is_general:
            row, column = map(str, self.cell.args)
            return ({row: n, column: k} for n, k in table.cells(_MOST_CELLS))
        return (dict(zip(self.letters, p, strict=True)) for p in _points(len(self.letters)))


def is_on_edge(table: Table, n: int, k: int) -> bool:
    """Tell the cells in the first rows, in the first column, and at the end of a row."""
    row, column = table.shape.origin
    if table.shape.sort == "array":
        return n == row or k == column or n - row + k - column < _FIRST_ROWS
    return n - row < _FIRST_ROWS or k == column or not table.has(n, k + 1)


class Trial:
    """Puts some claims to a table. The `functions` are the other names that they call."""

    def __init__(self, claims: Sequence[Claim], functions: dict[str, Any], steps: int) -> None:
        self._claims = sorted(claims, key=lambda claim: claim.breadth)
        self._functions, self._steps = functions, steps

    def __call__(self, table: Table, quick: bool) -> Tally:
        functions = self._functions | {OWN: table}
        tables = [f for f in functions.values() if isinstance(f, Table)]
        tally = Tally()
        if not any(claim.letters for claim in self._claims):
            tally.least = 1
        settled: dict[Cell, tuple[int, int]] = {}  # the narrowest case that gives each cell
        for claim in self._claims:
            value = Evaluator(functions, self._steps // len(self._claims)).value
            before = tally.agreed, tally.exceptions
            try:
                _Walk(claim, table, tables, value, tally, settled).run(quick)
            except TooLargeError:
                tally.exhausted = True
            if quick and tally.differences:
                break
            agreed, exceptions = tally.agreed - before[0], tally.exceptions - before[1]
            is_idle = all(isinstance(side, int) for side in claim.equation.sides[1:])
            if not quick and (exceptions > agreed or not (agreed or is_idle)) and claim.letters:
                tally.disputed += 1  # the other claims cannot vouch for this one
        return tally


@dataclass
class _Walk:
    """One claim, on all its points."""

    claim: Claim
    table: Table
    tables: Sequence[Table]
    value: Callable[[Expr, dict[str, int]], Any]
    tally: Tally
    settled: dict[Cell, tuple[int, int]]

    def run(self, quick: bool) -> None:
        tally, unknown, visited, before = self.tally, 0, 0, self.tally.agreed
        for point in self.claim.points(self.table):
            try:
                if (place := self._place(point)) is None:
                    continue
                visited += 1
                on_edge = self._is_on_edge(place, point, visited)
                if not (quick and on_edge):
                    self._compare(point, place, on_edge)
                unknown = 0
            except TooLargeError:
                raise
            except NO_VALUE:
                unknown += 1
            if unknown > _MOST_UNKNOWN or len(tally.differences) >= MOST_DIFFERENCES:
                return
            if quick and (
                tally.differences or max(tally.agreed - before, visited / 3) > _QUICK_CELLS
            ):
                return

    def _place(self, point: dict[str, int]) -> Cell | None:
        """Return the cell that is meant at a point, if the claim is made there.

        For a sum along a row, that is the row's first cell.
        """
        claim, (row, column) = self.claim, self.table.shape.origin
        if claim.cell is None:
            place = point.get("n", next(iter(point.values()), row)), column
        else:
            n, k = (point[i] if i in point else self.value(i, point) for i in claim.cell.args)
            if n.denominator > 1 or k.denominator > 1:
                return None
            place = int(n), int(k)
        if not self.table.has(*place):
            return None
        self.table(*place)  # raises beyond the known terms
        condition = claim.equation.condition
        return place if condition is None or self.value(condition, point) else None

    def _is_on_edge(self, place: Cell, point: dict[str, int], visited: int) -> bool:
        if len(point) < 2:
            return bool(point) and visited < _FIRST_ROWS
        if self.claim.is_general:
            return is_on_edge(self.table, *place)
        return min(point.values()) == 0 or (
            is_on_edge(self.table, *place) and bool(self.claim.cell)
        )

    def _compare(self, point: dict[str, int], place: Cell, on_edge: bool) -> None:
        claim, tally, equation = self.claim, self.tally, self.claim.equation
        is_covered = self.settled.get(place, claim.breadth) < claim.breadth
        if is_covered and equation.otherwise:
            return
        outside = sum(table.outside for table in self.tables)
        values = [self.value(side, point) for side in equation.sides]
        own = values[equation.sides.index(claim.cell)] if claim.cell in equation.sides else None
        compared = values
        if equation.modulus is not None:
            if not (modulus := self.value(equation.modulus, point)):
                return
            compared, own = [value % modulus for value in values], None
        if len(set(compared)) == 1:
            tally.agree(place[0])
            if claim.cell:
                self.settled.setdefault(place, claim.breadth)
        elif is_covered:
            return
        elif sum(table.outside for table in self.tables) > outside:
            tally.exceptions += 1  # cells outside may have other values than 0
        elif on_edge:
            tally.exceptions += 1
            tally.disputed += equation.condition is not None
        elif position := self.table.shape.position(*place):
            tally.differ(position, None if own is None else next(v for v in values if v != own))
