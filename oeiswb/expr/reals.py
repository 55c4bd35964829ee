"""Settling a number that is computed in ball arithmetic."""

from collections.abc import Callable
from typing import Any

from flint import acb, arb, ctx

from oeiswb.core import limits
from oeiswb.expr.domains import RATIONAL
from oeiswb.expr.functions.elementary import UnsettledError, expect_real
from oeiswb.expr.rationals import IrrationalError, Number

_FIRST_BITS = 256
_BITS_PER_DIGIT = 4  # of the limit on digits, at the highest precision that is tried
# No ball shows that a number is an integer, as Binet's formula is. It is taken for one if it is
# within 2^-128 of it. Rounding is never decided so: floor(x) needs a ball that excludes integers.
_NEAR_BITS = 128


def _nearest(ball: Any) -> int:
    if isinstance(ball, acb):
        if _nearest(ball.imag):
            raise IrrationalError("its value is not real.")
        ball = ball.real
    expect_real(ball)
    if not ball.contains_integer():
        raise IrrationalError(f"its value is about {ball.str(8, radius=False)}, not an integer.")
    if not ball.rad() < arb(2) ** -_NEAR_BITS:
        raise UnsettledError("its value cannot be computed closely enough.")
    return int(ball.unique_fmpz())


def settled(compute: Callable[[], Any], most: int | None = None) -> Number:
    """Compute with more and more precision, until the result is exact or is an integer.

    The precision stays within the limit on digits, or within `most` bits.

    >>> settled(lambda: ((1 + arb(2).sqrt()) ** 5 + (1 - arb(2).sqrt()) ** 5) / 2)
    41
    """
    bits, most = _FIRST_BITS, most or _FIRST_BITS + _BITS_PER_DIGIT * limits.current().digits
    while True:
        try:
            with ctx.workprec(bits):
                value = compute()
                return value if isinstance(value, RATIONAL) else _nearest(value)
        except UnsettledError:
            if bits >= most:
                raise
        bits = min(4 * bits, most)
