"""Generating functions of a table: in two variables, or one for each column, row or diagonal."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import product
from math import factorial
from typing import Any, TypeAlias

from oeiswb.audit.series_values import Expander
from oeiswb.audit.subject import Subject
from oeiswb.audit.table_cells import Table
from oeiswb.audit.table_trials import MOST_DIFFERENCES, Tally, Variant
from oeiswb.audit.verdict import FREE_LETTER, LINE_STEPS, Uncheckable
from oeiswb.core.errors import UndefinedTermError
from oeiswb.expr.bivariate import Bivariate
from oeiswb.expr.budget import Budget
from oeiswb.expr.domains import CONSTANTS
from oeiswb.expr.laurent import as_number
from oeiswb.expr.series import coefficient, truncated
from oeiswb.expr.tree import Expr, node, substituted, variables
from oeiswb.expr.values import Evaluator
from oeiswb.statements.named_tables import Along
from oeiswb.statements.statement import Equation

_DEGREE = 13  # of the terms x^n*y^k that are compared
_ORDER, _LINES = 12, 10  # the coefficients of each column or row, and how many of these
_SPARE, _LONGEST = 5, 40  # coefficients that a division may lose, and the most that are kept
_MOST_CELLS, _FIRST_CELLS = 140, 3
_STARTS = ("", "from its first cell", "from its first cell, at x^1", "with powers less by 1")
_FOR_ROWS = "zxtqy"  # the letters that mark a row, the likeliest first

# What a formula gives for the cell (n, k) of a table, or None if it says nothing of it.
CellValue: TypeAlias = Callable[[Table, int, int], Any]


def cell_trial(value: CellValue, table: Table, quick: bool) -> Tally:
    """Compare a table with the values of its cells. Only the first two rows may be exceptions."""
    tally = Tally()
    for position, (n, k) in enumerate(table.cells(_MOST_CELLS), 1):
        if (expected := value(table, n, k)) is None:
            continue
        if expected == table.terms[position - 1]:
            tally.agree(n)
        elif position <= _FIRST_CELLS:
            tally.exceptions += 1
        else:
            tally.differ(position, expected)
            if quick or len(tally.differences) >= MOST_DIFFERENCES:
                break
    return tally


def free_letters(expr: Expr) -> list[str]:
    """Return the variables of a series, the likeliest for the rows first."""
    letters = variables(expr) - set(CONSTANTS)
    return sorted(letters, key=lambda letter: ((_FOR_ROWS + letter).index(letter), letter))


class _Series:
    """Expands formulas in one letter. It `is_unsure` once one has needed a convention."""

    def __init__(self, subject: Subject) -> None:
        self._subject, self._budget, self.is_unsure = subject, Budget(LINE_STEPS), False

    def _expanded(self, series: Expr, letter: str, length: int) -> list[Any]:
        """Return the coefficients from x^0 on, as far as they are known."""
        expander = Expander(self._subject, letter, length, {})
        found = self._budget.run(expander.series, series)
        self.is_unsure |= expander.is_unsure
        if found.valuation < 0 or found.valuation.denominator > 1:
            raise UndefinedTermError("this is no power series.")
        return [*[0] * min(int(found.valuation), _LONGEST), *found.coefficients()][:_LONGEST]


class TwoVariables(_Series):
    """The coefficients of a series in two letters, up to a total degree."""

    def __init__(self, subject: Subject, series: Expr) -> None:
        super().__init__(subject)
        self.letters = x, y = free_letters(series)

        def on_line(at: Sequence[Any]) -> Any:
            line = substituted(series, {y: node("*", int(coefficient(at[1], 1)), x)})
            found = self._expanded(line, x, _DEGREE + _SPARE)
            return truncated(found, len(found))

        self._found = Bivariate(on_line, (), True)
        self._found.coefficient(_DEGREE, 0, ())
        self.coefficient = cache(partial(self._found.coefficient, values=()))

    @property
    def has_gaps(self) -> bool:
        """Whether every second power is missing, so that the entry may leave those out."""
        filled = [pair for pair in product(range(1, 7), repeat=2) if self.coefficient(*pair)]
        parities = [{(a * i + b * j) % 2 for i, j in filled} for a, b in ((1, 0), (0, 1), (1, 1))]
        return any(len(found) < 2 for found in parities)

    def variants(self, is_exponential: bool) -> Iterator[Variant]:
        """Yield the meanings: either letter for the rows, and factorials under either power."""
        weights = [(1, 0), (1, 1), (0, 1)] if is_exponential else [(0, 0)]
        for weight, exchanged in product(weights, (False, True)):
            x, y = self.letters[:: -1 if exchanged else 1]
            words = f"with {x}^n{'/n!' * weight[0]} and {y}^k{'/k!' * weight[1]}"
            value = partial(self._value, weight, exchanged)
            yield Variant("" if weight == weights[0] else words, partial(cell_trial, value))

    def _value(self, weight: Sequence[int], exchanged: bool, _: Table, n: int, k: int) -> Any:
        if min(n, k) < 0 or n + k > _DEGREE:
            return None
        found = self.coefficient(k, n) if exchanged else self.coefficient(n, k)
        return found * factorial(n * weight[0]) * factorial(k * weight[1])


class Lines(_Series):
    """The coefficients of the g.f.s of the columns, the rows or the diagonals of a table.

    `index` is the letter that numbers these, or the number of the only one.
    """

    def __init__(
        self, subject: Subject, equation: Equation, along: Along, index: str | int
    ) -> None:
        super().__init__(subject)
        unknowns = [letter for letter in free_letters(equation.sides[-1]) if letter != index]
        tested = variables(0 if equation.condition is None else equation.condition)
        if len(unknowns) != 1 or not tested <= {index}:
            raise Uncheckable(FREE_LETTER)
        self._equation, self._along, self._index = equation, along, index
        self._unknown = unknowns[0]
        self._line = cache(self._coefficients)

    def _coefficients(self, m: int) -> list[Any] | None:
        index, condition = self._index, self._equation.condition
        if m != index and not (isinstance(index, str) and 0 <= m < _LINES):
            return None
        at = {index: m} if isinstance(index, str) else {}
        try:
            if condition is not None and not Evaluator(steps=LINE_STEPS).value(condition, at):
                return None
            found = self._expanded(substituted(self._equation.sides[-1], at), self._unknown, _ORDER)
        except (
            UndefinedTermError,
            ZeroDivisionError,
        ):  # as for a first column that the formula leaves out
            return None
        return [value and as_number(value) for value in found]

    def variants(self, is_exponential: bool) -> Iterator[Variant]:
        """Yield the meanings: powers count from the table's corner, or from the line's start."""
        for start, words in enumerate(_STARTS):
            yield Variant(words, partial(self._trial, is_exponential, start))

    def _trial(self, is_exponential: bool, start: int, table: Table, quick: bool) -> Tally:
        """A formula with no range need not hold for the first line."""
        value = partial(self._value, is_exponential, start)
        tally = cell_trial(partial(value, False), table, quick)
        if tally.differences and isinstance(self._index, str) and self._equation.condition is None:
            tally = cell_trial(partial(value, True), table, quick)
            tally.exceptions += 1
        return tally

    def _value(self, weighted: bool, start: int, skip: bool, table: Table, n: int, k: int) -> Any:
        row, column = table.origin
        if self._along == "row":
            m, first, power, place = n, row, k, k - column
        elif self._along == "column":
            above = 0 if table.shape.sort == "array" else k - column
            m, first, power, place = k, column, n, n - row - above
        else:
            m, first, power, place = n - k, row - column, n, k - column
        power = (power, place, place + 1, power - 1)[start]
        if (skip and m == first) or not (line := self._line(m)) or not 0 <= power < len(line):
            return None
        return line[power] * factorial(power * weighted)
