"""Arrays made from several sequences: section 4 of the paper."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from oeiswb.core.catalogue import define
from oeiswb.core.errors import UndefinedTermError
from oeiswb.core.integers import brief
from oeiswb.core.sequence import Seq
from oeiswb.core.vectors import Ints, Vector, where
from oeiswb.expr.expressions import as_function
from oeiswb.expr.parameters import CellRule
from oeiswb.families.array import Array
from oeiswb.orders import Order, cantor


def _woven(
    sources: tuple[Seq, ...],
    s: Callable[[Ints, Ints], Ints],
    f: Callable[[Ints, Ints], Ints],
    order: Order,
    bulk: bool = True,
) -> Array:
    def cell(i: int, j: int) -> int:
        choice: int = s(i, j)
        if not 1 <= choice <= len(sources):
            raise UndefinedTermError(
                f"s({brief(i)}, {brief(j)}) is {brief(choice)}, "
                f"but the sequences are numbered 1 to {len(sources)}."
            )
        return sources[choice - 1](f(i, j))

    def cells(i: Vector, j: Vector) -> Vector:
        choices, positions = s(i, j), f(i, j)
        values = np.empty(len(i), object)
        for number, source in enumerate(sources, 1):
            chosen = np.flatnonzero(choices == number)
            if len(chosen):
                values[chosen] = source._gather(positions[chosen])
        return values

    return Array(cell, order, bulk=cells if bulk else None)


@define(
    "family",
    symbols="[{all}][({s}) - 1]({f})",
    words="cell (i,j) holds term number {f} of sequence number {s} among {all}",
    example='weave(A000040, A000045, s="1 + i%2", f="j")',
    section="4",
    variants=(),
)
def weave(
    a: Seq, b: Seq, *more: Seq, s: CellRule, f: CellRule = "i", order: Order = cantor
) -> Array:
    """Put term f(i, j) of sequence number s(i, j) in each cell.

    Putievskiy, section 4.

    >>> weave([1, 2, 3], [10, 20, 30], s="1 if i <= j else 2", f="j").take(6)
    [1, 2, 10, 3, 2, 10]
    """
    return _woven((a, b, *more), as_function(s, "i", "j"), as_function(f, "i", "j"), order, False)


@define(
    "family",
    symbols="[{all}][(j - 1) % {count}](i)",
    words="the columns are {all} in turn",
    example="columns(A000040, A000045)",
    section="4.1",
    cost=5,
    selects=True,
)
def columns(a: Seq, b: Seq, *more: Seq, order: Order = cantor) -> Array:
    """Use the sequences as columns, over and over.

    Putievskiy, Example 4.1.

    >>> columns([1, 2, 3], [10, 20, 30]).take(6)
    [1, 10, 2, 1, 20, 3]
    """
    sources = (a, b, *more)
    return _woven(sources, lambda i, j: 1 + (j - 1) % len(sources), lambda i, j: i, order)


@define(
    "family",
    symbols="[{all}][(i + j - 2) % {count}](i)",
    words="the antidiagonals are the first terms of {all} in turn",
    example="braid(A000040, A000045)",
    section="4.2",
    cost=5,
    selects=True,
)
def braid(a: Seq, b: Seq, *more: Seq, order: Order = cantor) -> Array:
    """Fill each antidiagonal with the first terms of the next sequence.

    Putievskiy, Example 4.2.

    >>> braid([1, 2, 3], [10, 20, 30]).take(6)
    [1, 10, 20, 1, 2, 3]
    """
    sources = (a, b, *more)
    return _woven(sources, lambda i, j: 1 + (i + j - 2) % len(sources), lambda i, j: i, order)


@define(
    "family",
    symbols="[{all}][(j - 1) % ({count} - 1)](i - j + 1) if i >= j else {last}(j - i)",
    words="of {all}, the last runs rightward from the main diagonal, "
    "and the others in turn run down from it",
    example="stagger(A000040, A000045, A000079)",
    section="4.3",
    cost=5,
    selects=True,
)
def stagger(a: Seq, b: Seq, *more: Seq, order: Order = cantor) -> Array:
    """Run the last sequence rightward from the main diagonal, and the others down from it.

    Putievskiy, Example 4.3.

    >>> stagger([1, 2, 3], [10, 20, 30], [7, 8, 9]).take(6)
    [1, 7, 2, 8, 10, 3]
    """
    sources = (a, b, *more)
    last = len(sources)
    return _woven(
        sources,
        lambda i, j: where(i >= j, 1 + (j - 1) % (last - 1), last),
        lambda i, j: where(i >= j, i - j + 1, j - i),
        order,
    )
