"""Arrays made from two sequences: section 3 of the paper."""

from __future__ import annotations

from collections.abc import Callable
from operator import add, mul

import numpy as np

from oeiswb.core.catalogue import define
from oeiswb.core.integers import at_least, checked, power, to_text
from oeiswb.core.sequence import Seq
from oeiswb.core.vectors import Ints, Vector
from oeiswb.expr.expressions import as_function
from oeiswb.expr.parameters import CellRule, PairRule
from oeiswb.families.array import Array
from oeiswb.families.orbits import iterated
from oeiswb.orders import Order, cantor

# Which terms meet in a cell: a_i with b_j, or in triangle coordinates a_n with b_k or b_(n-k).
LAYOUTS = (("i", "j"), ("i+j-1", "i"), ("i+j-1", "j"))


def _arithmetic(a: Seq, b: Seq, operation: Callable[[Ints, Ints], Ints], order: Order) -> Array:
    """Make the array of sums or products. In bulk it uses machine integers where they fit."""

    def cells(i: Vector, j: Vector) -> Vector:
        rows, columns = (np.arange(k.min(), k.max() + 1) for k in (i, j))
        if len(rows) + len(columns) > 4 * len(i):  # a few cells, far apart
            return np.fromiter(map(cell, i.tolist(), j.tolist()), object, len(i))
        x, y = a._gather(rows), b._gather(columns)
        largest = max(int(abs(x).max()), 1), max(int(abs(y).max()), 1)
        if checked(operation(*largest)) < 1 << 63:
            x, y = x.astype(np.int64), y.astype(np.int64)
        else:
            x, y = x.astype(object), y.astype(object)
        values: Vector = operation(x.take(i - rows[0]), y.take(j - columns[0]))
        return values

    def cell(i: int, j: int) -> int:
        return checked(operation(a(i), b(j)))

    return Array(cell, order, bulk=cells)


@define(
    "family",
    symbols="{function}({a}({f}), {b}({g}))",
    words="cell (i,j) holds {function}, where x is term {f} of {a} and y is term {g} of {b}",
    example='combine(A000040, A000027, "x^y - 1")',
    section="3",
    cost=4,
    variants=[
        {"function": "x - y"},
        *(
            {"function": function, "f": f, "g": g}
            for f, g in LAYOUTS[1:]
            for function in ("x*y", "x + y", "x - y")
        ),
    ],
)
def combine(
    a: Seq,
    b: Seq,
    function: PairRule,
    *,
    f: CellRule = "i",
    g: CellRule = "j",
    order: Order = cantor,
) -> Array:
    """Put F(x, y) in each cell, where x is term f(i, j) of `a` and y is term g(i, j) of `b`.

    Putievskiy, section 3.

    >>> combine([2, 3, 5], [1, 2, 3], "x^y - 1").take(6)
    [1, 3, 2, 7, 8, 4]
    """
    value = as_function(function, "x", "y")
    first, second = as_function(f, "i", "j"), as_function(g, "i", "j")
    return Array(lambda i, j: value(a(first(i, j)), b(second(i, j))), order)


@define(
    "family",
    symbols="{a}(i)*{b}(j)",
    words="the multiplication table of {a} and {b}",
    example="product(A000244, A000079)",
    section="3.1",
    cost=3,
)
def product(a: Seq, b: Seq, *, order: Order = cantor) -> Array:
    """Multiply every term of `a` by every term of `b`.

    Putievskiy, Example 3.1. With the powers of 3 and of 2 this is A036561.

    >>> product([1, 3, 9], [1, 2, 4]).take(6)
    [1, 2, 3, 4, 6, 9]
    """
    return _arithmetic(a, b, mul, order)


@define(
    "family",
    symbols="{a}(i)^{k} + {b}(j)^{k}",
    words="the addition table of {a} and {b}, each to the power {k}",
    example="power_sum(A000027, A000027, 2)",
    section="3.2",
    cost=2,
    variants=[{"k": k} for k in (1, 2, 3)],
)
def power_sum(a: Seq, b: Seq, k: int, *, order: Order = cantor) -> Array:
    """Add the k-th power of every term of `a` to that of every term of `b`.

    Putievskiy, Example 3.2.

    >>> power_sum([1, 2, 3], [1, 2, 3], 2).take(6)
    [2, 5, 5, 10, 8, 10]
    """
    k = at_least(1, k, "k")
    if k == 1:
        return _arithmetic(a, b, add, order)
    return _arithmetic(Seq(lambda n: power(a(n), k)), Seq(lambda n: power(b(n), k)), add, order)


@define(
    "family",
    symbols="concatenation({a}(i), {b}(j))",
    words="the digits of a term of {a} are followed by those of a term of {b}",
    example="concat(A000027, A000027)",
    section="3.3",
    cost=5,
)
def concat(a: Seq, b: Seq, *, order: Order = cantor) -> Array:
    """Join the decimal digits of a_i and b_j, neither of which may be negative.

    Putievskiy, Example 3.3. With both 1, 2, 3, ... this is A066686.

    >>> concat([1, 2, 3], [1, 2, 3]).take(6)
    [11, 12, 21, 13, 22, 31]
    """

    def cell(i: int, j: int) -> int:
        x, y = (at_least(0, term, "A term to be concatenated") for term in (a(i), b(j)))
        return checked(x * 10 ** len(to_text(y)) + y)

    return Array(cell, order)


@define(
    "family",
    symbols="iterate({b}, j, {a}(i))",
    words="{b} is applied j times to term i of {a}",
    example="compose(A000040, A000010)",
    section="3.4",
    cost=6,
)
def compose(a: Seq, b: Seq, *, order: Order = cantor) -> Array:
    """Apply `b` j times to a_i.

    Putievskiy, Example 3.4.

    >>> compose([1, 3, 5], range(2, 99, 2)).take(6)
    [2, 4, 6, 8, 12, 10]
    """
    return Array(iterated(b, a), order)
