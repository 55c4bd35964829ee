"""Lines of a table: its columns, its diagonals, and sums along its rows.

As in `triangle`, n and k count from 0, and a plain sequence is a triangle read by rows. Row sums
and central terms are `row_sums` and `diagonal` in `slices`.
"""

from __future__ import annotations

from collections.abc import Callable

from oeiswb.core.catalogue import define
from oeiswb.core.errors import UnknownTermError
from oeiswb.core.integers import at_least, checked, expect_steps
from oeiswb.core.sequence import Seq
from oeiswb.expr.parameters import RowRule, compiled
from oeiswb.families.rows import Rows, as_rows

_ALONG_ROW = "k, 0, width({table}, n-1) - 1"


def by_rows(table: Seq, total: Callable[[list[int]], int]) -> Seq:
    """Make the sequence that has one number for each row of a table."""
    rows = as_rows(table)

    def term(position: int) -> int:
        rows.at(position - 1, 0)  # a row that is unknown is not too much work
        expect_steps(position * position, "adding up so many rows")
        return checked(total(rows.row(position - 1)))

    return Seq(term)


@define(
    "sequence",
    symbols="{table}(n - 1 + {k} + {shift}, {k})",
    words="column {k}, counted from 0, of the triangle {table}",
    example="triangle_column(A007318, 2)",
    cost=3,
    shortens=True,
)
def triangle_column(table: Seq, k: int, *, shift: int = 0) -> Seq:
    """Read T(n, k) for n = k + shift, k + shift + 1, ...

    The `shift` is for irregular tables, whose column k need not begin in row k.

    >>> triangle_column(range(1, 11), 1).take(3)
    [3, 5, 8]
    >>> triangle_column(in_rows(range(1, 17), "2*n+1"), 2, shift=-1).take(3)
    [4, 7, 12]
    """
    rows, k = as_rows(table), at_least(0, k, "A column")
    first = at_least(0, k + shift, "The first row of a column")
    return Seq(lambda n: rows.at(n - 1 + first, k))


@define(
    "sequence",
    symbols="{table}(n - 1 + {k}, width({table}, n - 1 + {k}) - 1 - {k})",
    words="the terms {k} place(s) from the right edge of the triangle {table}",
    example="triangle_diagonal(A008277, 1)",
    cost=3,
    shortens=True,
)
def triangle_diagonal(table: Seq, k: int) -> Seq:
    """Read T(n, n - k) for n = k, k + 1, ...

    >>> triangle_diagonal(range(1, 11), 1).take(3)
    [2, 5, 9]
    """
    rows, k = as_rows(table), at_least(0, k, "A diagonal")
    return Seq(lambda n: rows.at(n - 1 + k, rows.width(n - 1 + k) - 1 - k))


@define(
    "sequence",
    symbols=f"sum((-1)^k*{{table}}(n-1, k), {_ALONG_ROW})",
    words="the alternating row sums of {table}",
    example="alternating_row_sums(A008277)",
    cost=6,
    shortens=True,
)
def alternating_row_sums(table: Seq) -> Seq:
    """Return T(n, 0) - T(n, 1) + T(n, 2) - ... for each row.

    >>> alternating_row_sums(range(1, 11)).take(4)
    [1, -1, 5, -2]
    """
    return by_rows(table, lambda row: sum(row[::2]) - sum(row[1::2]))


@define(
    "sequence",
    symbols=f"sum(abs({{table}}(n-1, k)), {_ALONG_ROW})",
    words="the sums of the absolute values in each row of {table}",
    example="absolute_row_sums(alternate(A007318))",
    cost=6.5,
    shortens=True,
)
def absolute_row_sums(table: Seq) -> Seq:
    """Return |T(n, 0)| + |T(n, 1)| + ... for each row.

    >>> absolute_row_sums([1, -1, 1, 2, -3, 1]).take(3)
    [1, 2, 6]
    """
    return by_rows(table, lambda row: sum(map(abs, row)))


@define(
    "sequence",
    symbols=f"sum({{table}}(n-1, k)*{{x}}^k, {_ALONG_ROW})",
    words="the row polynomials of {table} at x = {x}",
    example="row_polynomials(A008277, 2)",
    cost=6,
    shortens=True,
)
def row_polynomials(table: Seq, x: int) -> Seq:
    """Return T(n, 0) + T(n, 1)*x + T(n, 2)*x^2 + ... for each row.

    >>> row_polynomials([1, 1, 1, 1, 2, 1], 2).take(3)
    [1, 3, 9]
    """

    def value(row: list[int]) -> int:
        total = 0
        for coefficient in reversed(row):
            total = checked(total * x + coefficient)
        return total

    return by_rows(table, value)


@define(
    "sequence",
    symbols="sum({table}(n - 1 - k, k), k, 0, floor((n-1)/2))",
    words="the antidiagonal sums of the triangle {table}",
    example="antidiagonal_sums(A007318)",
    cost=5,
    shortens=True,
)
def antidiagonal_sums(table: Seq) -> Seq:
    """Return T(n, 0) + T(n-1, 1) + T(n-2, 2) + ..., as far as k = n/2.

    They are also called diagonal sums. Those of Pascal's triangle are the Fibonacci numbers.

    >>> antidiagonal_sums([1, 1, 1, 1, 2, 1, 1, 3, 3, 1, 1]).take(5)
    [1, 1, 2, 3, 5]
    """
    rows = as_rows(table)

    def term(position: int) -> int:
        n = position - 1
        rows.at(n, 0)  # as in `by_rows`
        expect_steps(n * n, "adding up so many rows")
        return checked(sum(rows.at(n - k, k) for k in range(n // 2 + 1)))

    return Seq(term)


@define(
    "table",
    symbols="T(n,k) = {a}(k + sum({width}(j), j, 0, n-1)); width(n) = {width}(n)",
    words="{a}, in rows of {width} terms",
    example='in_rows(A000027, "2*n+1")',
    cost=2,
)
def in_rows(a: Seq, width: RowRule) -> Rows:
    """Cut a sequence into rows n = 0, 1, 2, ... of `width` terms.

    >>> in_rows(range(1, 10), "2*n+1").row(2)
    [5, 6, 7, 8, 9]
    """
    table: Rows = Rows(lambda n, k: a(table.position(n, k)), compiled(width, "RowRule"))
    return table


@define(
    "table",
    symbols="T(n,k) = {table}(n,k); width(n) = width({table},n)",
    program="T(n,k) = {rule}(n,k); width(n) = width({table},n)",
    words="{table}",
    example='continued(A007318, triangle("binomial(n,k)"))',
)
def continued(table: Seq, rule: Seq) -> Rows:
    """Give a table's own terms as far as they are known, and then those of a rule for it.

    >>> continued([1, 1, 1], [0, 0, 0, 1, 2, 1]).take(6)
    [1, 1, 1, 1, 2, 1]
    """
    rows = as_rows(table)

    def cell(n: int, k: int) -> int:
        try:
            return rows.at(n, k)
        except UnknownTermError:
            return rule(rows.position(n, k))

    return Rows(cell, rows._width)
