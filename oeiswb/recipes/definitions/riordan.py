"""Riordan arrays, in which each column is the one before it times a fixed power series."""

from __future__ import annotations

from collections.abc import Callable
from math import comb

from oeiswb.core.catalogue import define
from oeiswb.core.integers import checked, expect_steps
from oeiswb.core.sequence import Seq
from oeiswb.families.rows import Rows


def _by_columns(
    d: Seq, h: Seq, weight: Callable[[int, int], int], over: Callable[[int], int]
) -> Rows:
    """Make each column the convolution of the one before it with h, in the order of the rows."""
    columns: list[list[int]] = []

    def cell(n: int, k: int) -> int:
        if k < len(columns) and n - k < len(columns[k]):
            return columns[k][n - k]
        expect_steps((n - k) * n, f"row {n} of a Riordan array")
        columns.extend([] for _ in range(k + 1 - len(columns)))
        columns[0].extend([d(i + 1) for i in range(len(columns[0]), n - k + 1)])
        for j in range(1, k + 1):
            for i in range(len(columns[j]), n - k + 1):
                terms = (
                    weight(i + j, m + 1) * h(m + 1) * columns[j - 1][i - m] for m in range(i + 1)
                )
                columns[j].append(checked(sum(terms) // over(j)))
        return columns[k][n - k]

    return Rows(cell)


@define(
    "table",
    symbols="T(n,k) = coeff(g(x)*f(x)^k, x, n); g(x) = gf({d}); f(x) = x*gf({h})",
    words="the Riordan array (d(x), x*h(x)), where d has the terms {d} and h those of {h}",
    example="riordan(A000108, A000108)",
    cost=7,
)
def riordan(d: Seq, h: Seq) -> Rows:
    """Build the triangle whose column k has the generating function d(x)*(x*h(x))^k.

    >>> riordan([1, 1, 1, 1], [1, 1, 1, 1]).row(3)
    [1, 3, 3, 1]
    """
    return _by_columns(d, h, lambda n, m: 1, lambda k: 1)


@define(
    "table",
    symbols="T(n,k) = factorial(n)/factorial(k)*coeff(g(x)*f(x)^k, x, n); g(x) = egf({d}); "
    "f(x) = sum({f}(j-1)*x^j/factorial(j), j, 1, oo)",
    words="the exponential Riordan array [d(x), f(x)], where d has the terms {d} and f, "
    "from x on, those of {f}",
    example="exponential_riordan(A000012, A000012)",
    cost=8,
)
def exponential_riordan(d: Seq, f: Seq) -> Rows:
    """Build the triangle whose column k has the exponential generating function d(x)*f(x)^k/k!.

    The terms of f begin with the coefficient of x.

    >>> exponential_riordan([1, 1, 1, 1], [1, 1, 1, 1]).row(3)
    [1, 7, 6, 1]
    """
    return _by_columns(d, f, comb, lambda k: k)
