"""A Python function as a sequence: f(n) gives terms, and f(n, k) gives a triangle."""

import inspect
from collections.abc import Callable

from oeiswb.core.errors import InputError
from oeiswb.core.sequence import Seq
from oeiswb.expr.expressions import as_function
from oeiswb.families.rows import Rows


def _indexes(function: Callable[..., int]) -> int:
    """Return how many indexes a function wants. One that can do with one takes one."""
    try:
        signature = inspect.signature(function)
    except ValueError:  # some that are written in C do not say
        return 1
    for count in (1, 2):
        try:
            signature.bind(*range(count))
        except TypeError:
            continue
        return count
    raise InputError(
        f"A function must take n, for a sequence, or n and k, for a triangle, and not {signature}."
    )


def function_as_sequence(function: Callable[..., int]) -> Seq:
    """Return f(1), f(2), f(3), ..., or the triangle f(n, k) with 0 <= k <= n, read by rows.

    >>> function_as_sequence(lambda n: n * n).take(4)
    [1, 4, 9, 16]
    >>> function_as_sequence(lambda n, k: 10 * n + k).take(6)
    [0, 10, 11, 20, 21, 22]
    """
    checked = as_function(function)
    sequence = Seq(checked) if _indexes(function) == 1 else Rows(checked)
    sequence.label = "<function>"
    return sequence
