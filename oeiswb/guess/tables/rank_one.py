"""Addition and multiplication tables.

The ansatz is w(x,y) = u(x) + v(y), or w(x,y) = u(x)*v(y), which is a matrix of rank one. One term
of v is set to 0, or to 1. Each cell then gives one side from the other, or checks both. So u and v
are fixed only up to a constant, or a factor.
"""

from collections.abc import Callable, Mapping
from fractions import Fraction
from operator import sub
from typing import TypeAlias

from oeiswb.expr.expressions import Number

Side: TypeAlias = dict[int, Number]  # u or v, by index


def _quotient(x: Number, y: Number) -> Number | None:
    if not y:
        return None
    return x // y if x % y == 0 else Fraction(x, y)


def separated(cells: Mapping[tuple[int, int], Number], products: bool) -> tuple[Side, Side] | None:
    """Return u and v as far as the cells fix them, or None if a cell contradicts the ansatz.

    >>> separated({(1, 1): 6, (1, 2): 10, (2, 1): 9, (2, 2): 15}, products=True)
    ({1: 6, 2: 9}, {1: 1, 2: Fraction(5, 3)})
    >>> separated({(1, 1): 6, (1, 2): 10, (2, 1): 9, (2, 2): 15}, products=False) is None
    True
    """
    undo: Callable[[Number, Number], Number | None] = _quotient if products else sub
    table = [(x, y, value) for (x, y), value in cells.items()]
    _, first, _ = next((row for row in table if row[2] or not products), table[0])
    u: Side = {}
    v: Side = {first: int(products)}
    while table:
        waiting = []
        for x, y, value in table:
            if x in u and y in v:
                if value != (u[x] * v[y] if products else u[x] + v[y]):
                    return None
            elif y in v and (term := undo(value, v[y])) is not None:
                u[x] = term
            elif x in u and (term := undo(value, u[x])) is not None:
                v[y] = term
            else:
                waiting.append((x, y, value))
        if len(waiting) == len(table):
            break
        table = waiting
    return u, v
