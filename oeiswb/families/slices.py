"""Sequences read off an array. A plain sequence counts as a table listed by antidiagonals."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from oeiswb.core.catalogue import define
from oeiswb.core.integers import at_least
from oeiswb.core.sequence import Seq
from oeiswb.families.array import Array, as_array
from oeiswb.families.lines import by_rows
from oeiswb.orders import cantor


@define(
    "sequence",
    symbols="cell({table}, {k}, n)",
    words="row {k} of the array of {table}",
    example="row(product(A000040, A000108), 2)",
)
def row(table: Seq, k: int) -> Seq:
    """Read row k of the array, which is column k of the triangle.

    >>> row(range(1, 11), 1).take(4)
    [1, 2, 4, 7]
    """
    array, k = as_array(table), at_least(1, k, "A row")
    return Seq(lambda n: array.cell(k, n))


@define(
    "sequence",
    symbols="cell({table}, n, {k})",
    words="column {k} of the array of {table}",
    example="column(self_compose(A000040), 2)",
)
def column(table: Seq, k: int) -> Seq:
    """Read column k of the array. Column 1 is the right edge of the triangle.

    >>> column(range(1, 11), 1).take(4)
    [1, 3, 6, 10]
    """
    array, k = as_array(table), at_least(1, k, "A column")
    return Seq(lambda n: array.cell(n, k))


@define(
    "sequence",
    symbols="cell({table}, n + max(0, -({k})), n + max(0, {k}))",
    words="the diagonal {k} place(s) right of the main one in the array of {table}",
    example="diagonal(product(A000040, A000108))",
    cost=5.5,
    shortens=True,
)
def diagonal(table: Seq, k: int = 0) -> Seq:
    """Read the main diagonal, or the one k places to its right (below it if k < 0).

    >>> diagonal(range(1, 16)).take(3)
    [1, 5, 13]
    """
    array = as_array(table)
    return Seq(lambda n: array.cell(n + max(0, -k), n + max(0, k)))


def _row_sums_template(arguments: Mapping[str, Any]) -> str:
    """A table may have uneven rows. Any other source is summed along its antidiagonals."""
    source = getattr(arguments["table"], "definition", None)
    if source and source.category == "table":
        return "sum({table}(n-1, k), k, 0, width({table}, n-1) - 1)"
    return "sum(cell({table}, k, n + 1 - k), k, 1, n)"


@define(
    "sequence",
    symbols=_row_sums_template,
    words="the row sums of the triangle (antidiagonal sums of the array) of {table}",
    example="row_sums(reluctant(A000040))",
    shortens=True,
)
def row_sums(table: Seq) -> Seq:
    """Add up each row of the triangle, which is an antidiagonal of the array.

    >>> row_sums(range(1, 11)).take(4)
    [1, 5, 15, 34]
    """
    return by_rows(table.read(cantor) if isinstance(table, Array) else table, sum)
