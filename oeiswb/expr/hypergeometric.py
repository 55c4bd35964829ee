"""Hypergeometric series that end, as entries write their binomial sums."""

from collections.abc import Sequence
from fractions import Fraction
from math import prod
from typing import Any

from oeiswb.core.errors import UndefinedTermError
from oeiswb.expr.budget import spend
from oeiswb.expr.rationals import Number, bounded


def terminating_sum(upper: Sequence[Any], lower: Sequence[Any], z: Any) -> Number:
    """Return pFq(upper; lower; z), which ends since an upper parameter is one of 0, -1, -2, ...

    >>> terminating_sum([-4, -4], [1], 1)  # the sum of binomial(4,k)^2
    70
    """
    if not all(isinstance(x, int | Fraction) for x in (*upper, *lower, z)):
        raise UndefinedTermError("hypergeom is computed only at rational numbers.")
    ends = [-int(a) for a in upper if a <= 0 and a.denominator == 1]
    if not ends:
        raise UndefinedTermError("hypergeom is computed only where its series ends.")
    spend(min(ends), 4 * (2 + len(upper) + len(lower)), "hypergeom(...)")
    total: Number = 1
    for k in reversed(range(min(ends))):  # Horner's rule, in the ratio of successive terms
        ratio = Fraction(z * prod(a + k for a in upper), (k + 1) * prod(b + k for b in lower))
        total = bounded(1 + ratio * total)
    return total
