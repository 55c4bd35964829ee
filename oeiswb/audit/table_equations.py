"""Equations about a table: closed forms, recurrences, columns, and sums along a row.

An equation is about the first cell that it names outside a sum, such as T(2n,n). It is put to
those values of its letters for which that cell is in the table.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import product
from typing import Any

from oeiswb.audit.table_cells import Table
from oeiswb.audit.table_trials import MOST_DIFFERENCES, Tally
from oeiswb.core.errors import NO_VALUE, TooLargeError
from oeiswb.expr.budget import Budget
from oeiswb.expr.compiler import Compiler, Step, exact_or_real
from oeiswb.expr.domains import CONSTANTS
from oeiswb.expr.tree import BINDERS, Expr, Node, operators, size, variables
from oeiswb.statements.statement import Equation

# The names that the entry's own table has here, its row polynomials, and its rows' last columns.
OWN, POLYNOMIAL, ROW_END = "T", "row polynomial", "row end"
_MOST_CELLS = 2000
_QUICK_CELLS = 24  # that agree, after which a quick trial gives way to a whole one
_HIGHEST = {0: 0, 1: 60, 2: 12, 3: 6, 4: 3}  # the values tried, by the number of letters
_FIRST_ROWS = 3  # which a rule that has no range may leave to initial values
_STEPS_PER_POINT = 15
_MOST_UNKNOWN = 25  # points in a row that need a term which is not cached

Cell = tuple[int, int]
Point = tuple[int, ...]  # the values of a claim's letters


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

    def points(self, table: Table) -> Iterator[Point]:
        """Yield values for its letters."""
        if self.cell and self.is_general:
            step = 1 if self.cell.args == self.letters else -1
            return (cell[::step] for cell in table.cells(_MOST_CELLS))
        return iter(_points(len(self.letters)))


class _Compiled:
    """The parts of a claim as closures, which take a point and then the functions `called`."""

    def __init__(self, claim: Claim, called: tuple[str, ...]) -> None:
        compiler, equation = Compiler(claim.letters, called), claim.equation

        def step(expr: Expr | None) -> Step | None:
            return None if expr is None else exact_or_real(compiler, expr)

        self.size = sum(map(size, equation.sides))
        self.sides = [exact_or_real(compiler, side) for side in equation.sides]
        self.indexes = [exact_or_real(compiler, i) for i in (claim.cell.args if claim.cell else ())]
        self.condition, self.modulus = step(equation.condition), step(equation.modulus)


def is_on_edge(table: Table, n: int, k: int) -> bool:
    """Tell the cells in the first rows, in the first column, and at the end of a row."""
    row, column = table.origin
    if table.shape.sort == "array":
        return n == row or k == column or n - row + k - column < _FIRST_ROWS
    return n - row < _FIRST_ROWS or k == column or not table.has(n, k + 1)


class Trial:
    """Puts some claims to a table. The `functions` are the other names that they call."""

    def __init__(self, claims: Sequence[Claim], functions: dict[str, Any], steps: int) -> None:
        self._claims = sorted(claims, key=lambda claim: claim.breadth)
        called = (OWN, POLYNOMIAL, ROW_END, *functions)
        self._compiled = [_Compiled(claim, called) for claim in self._claims]
        self._functions, self._steps = functions, steps

    def __call__(self, table: Table, quick: bool) -> Tally:
        functions = (table, table.polynomial, table.row_end, *self._functions.values())
        tally = Tally()
        if not any(claim.letters for claim in self._claims):
            tally.least = 1
        settled: dict[Cell, tuple[int, int]] = {}  # the narrowest case that gives each cell
        horizon = len(table.terms)  # no case is tried beyond where a narrower one had to stop
        for claim, compiled in zip(self._claims, self._compiled, strict=True):
            budget = Budget(self._steps if claim.is_general else self._steps // 2)
            before = tally.agreed, tally.exceptions
            walk = _Walk(claim, compiled, table, functions, budget, tally, settled, horizon)
            try:
                is_whole = budget.run(walk.run, quick)
            except TooLargeError:
                tally.exhausted, is_whole = True, False
            if not is_whole and claim.cell:
                horizon = min(horizon, walk.position - 1)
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
    compiled: _Compiled
    table: Table
    functions: tuple[Any, ...]
    budget: Budget
    tally: Tally
    settled: dict[Cell, tuple[int, int]]
    horizon: int
    position: int = 0  # of the latest cell

    def run(self, quick: bool) -> bool:
        """Compare, and tell whether every cell that the claim is about was seen."""
        tally, unknown, visited, before = self.tally, 0, 0, self.tally.agreed
        for count, point in enumerate(self.claim.points(self.table), 1):
            try:
                if (place := self._place(point)) is None:
                    continue
                is_listed = self.claim.is_general  # its points are the cells, in their order
                self.position = count if is_listed else self.table.shape.position(*place) or 0
                if self.position > self.horizon:
                    if self.claim.is_general:
                        break
                    continue
                if self.claim.cell:
                    self.settled.setdefault(place, self.claim.breadth)
                visited += 1
                on_edge = self._is_on_edge(place, point, visited)
                if not (quick and on_edge):
                    self._compare(point, place, on_edge)
                unknown = 0
            except TooLargeError:
                raise
            except (*NO_VALUE, ZeroDivisionError):
                unknown += 1
            if unknown > _MOST_UNKNOWN:
                return not self.claim.is_general
            is_enough = max(tally.agreed - before, visited / 3) > _QUICK_CELLS
            if len(tally.differences) >= (1 if quick else MOST_DIFFERENCES) or (
                quick and is_enough
            ):
                return False
        return bool(self.claim.is_general or not self.claim.letters or unknown or not visited)

    def _place(self, point: Point) -> Cell | None:
        """Return the cell that is meant at a point, if the claim is made there.

        For a sum along a row, that is the row's first cell.
        """
        claim, (row, column) = self.claim, self.table.origin
        values = (*point, self.functions)
        condition = self.compiled.condition
        if condition and claim.is_general and not condition(values):
            return None
        if claim.cell and claim.is_general:
            return (
                (point[0], point[1]) if claim.cell.args == claim.letters else (point[1], point[0])
            )
        if claim.cell is None:
            place = dict(zip(claim.letters, point, strict=True)).get("n", (*point, row)[0]), column
        else:
            n, k = [index(values) for index in self.compiled.indexes]
            if n.denominator > 1 or k.denominator > 1:
                return None
            place = int(n), int(k)
        if not self.table.has(*place):
            return None
        self.table(*place)  # raises beyond the known terms
        return place if condition is None or condition(values) else None

    def _is_on_edge(self, place: Cell, point: Point, visited: int) -> bool:
        if len(point) < 2:
            return bool(point) and visited < _FIRST_ROWS
        if self.claim.is_general:
            return is_on_edge(self.table, *place)
        return min(point) == 0 or (is_on_edge(self.table, *place) and bool(self.claim.cell))

    def _compare(self, point: Point, place: Cell, on_edge: bool) -> None:
        claim, tally, equation = self.claim, self.tally, self.claim.equation
        is_covered = self.settled.get(place, claim.breadth) < claim.breadth
        if is_covered and equation.otherwise:
            return
        self.budget.spend(self.compiled.size + _STEPS_PER_POINT)
        outside, at = self._outside(), (*point, self.functions)
        compared = values = [side(at) for side in self.compiled.sides]
        if self.compiled.modulus:
            compared = [value % self.compiled.modulus(at) for value in values]
        if len(set(compared)) == 1:
            tally.agree(place[0])
        elif is_covered:
            return
        elif self._outside() > outside:
            tally.exceptions += 1  # cells outside may have other values than 0
        elif on_edge:
            tally.exceptions += 1
            tally.disputed += equation.condition is not None
        else:
            is_given = claim.cell in equation.sides and equation.modulus is None
            others = (value for value in values if value != self.table(*place))
            tally.differ(self.position, next(others) if is_given else None)

    def _outside(self) -> int:
        return sum(table.outside for table in self.functions if type(table) is Table)
