"""Tables given by a rule in n and k: a closed form, a recurrence, or a sum over other tables.

As in most tables of the OEIS, n and k count from 0 here. The rule calls its own cells as T(n, k),
and its sources as a, b, c, ... With one index a source is a sequence whose first term is a(0).
With two it is a triangle read by rows. Everything outside a sequence or a table is 0.
"""

from __future__ import annotations

from collections.abc import Callable

from oeiswb.core.catalogue import define
from oeiswb.core.errors import InputError, UndefinedTermError
from oeiswb.core.integers import expect_steps
from oeiswb.core.sequence import Seq
from oeiswb.expr.parameters import SOURCE_LETTERS, RowRule, TableRule, compiled
from oeiswb.families.rows import Antidiagonals, Rows, as_rows

TRIANGULAR = "n+1"


class _NotYetKnown(Exception):
    """A recurrence has asked for a cell that must be computed first."""


def _from_zero(source: Seq) -> Callable[..., int]:
    table = as_rows(source)

    def term(n: int, k: int | None = None) -> int:
        if k is not None:
            return table.at(n, k)
        return source(n + 1) if n >= 0 else 0

    return term


def _cells(
    rule: TableRule, sources: tuple[Seq, ...], inside: Callable[[int, int], bool]
) -> Callable[[int, int], int]:
    """Return the function that computes a cell. A recurrence remembers the cells that it needs."""
    step = compiled(rule, "TableRule")
    if missing := sorted(step.called.intersection(SOURCE_LETTERS[len(sources) :])):
        raise InputError(
            f"The rule calls {missing[0]}, but has {len(sources)} source(s). List them after the "
            'rule, as in triangle("a(n)*b(k)", A000040, A000045).'
        )
    known: dict[tuple[int, int], int] = {}

    def earlier(n: int, k: int | None = None) -> int:
        if k is None:
            raise InputError("T takes a row and a column, as in T(n-1, k).")
        if (n, k) in known:
            return known[n, k]
        if inside(n, k):
            raise _NotYetKnown(n, k)
        return 0

    functions = (earlier, *map(_from_zero, sources))
    if "T" not in step.called:
        return lambda n, k: step(n, k, functions)

    def cell(n: int, k: int) -> int:
        # A stack of the cells that wait for others, since Python's own is too shallow.
        waiting, steps = {(n, k): None}, 0
        while (n, k) not in known:
            last = next(reversed(waiting))
            try:
                known[last] = step(*last, functions)
                waiting.popitem()
            except _NotYetKnown as needed:
                if needed.args in waiting:
                    raise UndefinedTermError(f"T{needed.args} depends on itself.") from None
                waiting[needed.args], steps = None, steps + 1
                expect_steps(steps, f"T({n}, {k})")
        return known[n, k]

    return cell


@define(
    "table",
    symbols="T(n,k) = {rule}; width(n) = {width}",
    words="the triangle T(n,k) = {rule}, read by rows",
    example='triangle("1 if n == 0 else k*T(n-1,k) + T(n-1,k-1)")',
    cost=2,
)
def triangle(rule: TableRule, *sources: Seq, width: RowRule = TRIANGULAR) -> Rows:
    """Read by rows the table whose row n = 0, 1, 2, ... has `width` terms.

    >>> triangle("binomial(n, k)").take(10)
    [1, 1, 1, 1, 2, 1, 1, 3, 3, 1]
    >>> triangle("T(n-1,k) + T(n-1,k-1) + T(n-1,k-2) if n else 1", width="2*n+1").row(2)
    [1, 2, 3, 2, 1]
    >>> triangle("a(n)*a(k)", [2, 3, 5]).take(6)
    [4, 6, 9, 10, 15, 25]
    """
    cell = _cells(rule, sources, lambda n, k: n >= 0 and 0 <= k < table.width(n))
    table: Rows = Rows(cell, None if str(width) == TRIANGULAR else compiled(width, "RowRule"))
    return table


@define(
    "table",
    symbols="T(n,k) = {rule}; width(n) = oo",
    words="the square array T(n,k) = {rule}, read by antidiagonals downwards",
    example='square_array("(n+1)^k")',
    cost=2,
)
def square_array(rule: TableRule, *sources: Seq) -> Rows:
    """Read by antidiagonals downwards the array with rows and columns n, k = 0, 1, 2, ...

    >>> square_array("10*n + k").take(6)
    [0, 1, 10, 2, 11, 20]
    """
    cell = _cells(rule, sources, lambda n, k: n >= 0 and k >= 0)
    return Antidiagonals(lambda antidiagonal, n: cell(n, antidiagonal - n))
