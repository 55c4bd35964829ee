"""Operations that work alike on one exact integer and on a NumPy array of small ones.

A closed form written with these serves both for random access at any size and for bulk work.
"""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Ints: TypeAlias = Any  # an int, or an array of int64
Vector: TypeAlias = NDArray[Any]

# Bulk work stays far inside 64 bits while positions and parameters are under these.
MAX_BULK_POSITION = 1 << 36
MAX_BULK_PARAMETER = 1 << 10


def where(condition: Ints, yes: Ints, no: Ints) -> Ints:
    """Choose `yes` where the condition holds, and `no` elsewhere."""
    if isinstance(condition, np.ndarray):
        return np.where(condition, yes, no)
    return yes if condition else no


def isqrt(n: Ints) -> Ints:
    """Return the floor of the square root. A float may propose it, but integers decide."""
    if not isinstance(n, np.ndarray):
        return math.isqrt(n)
    if len(n) > 1000 and (n[1:] >= n[:-1]).all() and n[-1] - n[0] < 64 * len(n):
        roots = np.arange(math.isqrt(n[0]), math.isqrt(n[-1]) + 2)  # few, each in one stretch
        edges = n.searchsorted(roots * roots)
        return roots[:-1].repeat(edges[1:] - edges[:-1])
    root = np.sqrt(n).astype(np.int64)
    root -= root * root > n
    return root


def objects(values: list[int]) -> Vector:
    """Hold exact integers in an array."""
    return np.fromiter(values, dtype=object, count=len(values))
