"""Real numbers, as balls that are sure to contain them."""

from collections.abc import Callable
from typing import Any

from flint import arb, ctx

from oeiswb.core import limits
from oeiswb.expr.domains import COMPARISONS, CONSTANTS, RATIONAL, Extension, Operation
from oeiswb.expr.functions import Function
from oeiswb.expr.functions.elementary import UnsettledError, sign_of_ball
from oeiswb.expr.rationals import IrrationalError, Number

_FIRST_BITS = 256
_BITS_PER_DIGIT = 4  # of the limit on digits, at the highest precision that is tried
# No ball shows that a number is an integer, as Binet's formula is. It is taken for one if it is
# within 2^-128 of it. Rounding is never decided so: floor(x) needs a ball that excludes integers.
_NEAR_BITS = 128


class Reals(Extension):
    """The fractions, and balls at FLINT's working precision."""

    noun = "a real number"

    def constant(self, name: str) -> Any:
        return getattr(arb, CONSTANTS[name])()

    def lifted(self, value: Any) -> Any:
        return arb(value.numerator) / value.denominator if isinstance(value, RATIONAL) else value

    def power(self, base: Any, exponent: Any) -> Any:
        return self.lifted(base) ** self.lifted(exponent)

    def method(self, function: Function) -> Callable[..., Any] | None:
        return function.real

    def other_operation(self, op: str) -> Operation | None:
        if op in COMPARISONS:
            return lambda x, y: COMPARISONS[op](sign_of_ball(self.lifted(x) - self.lifted(y)), 0)
        return super().other_operation(op)

    def irrational(self, error: IrrationalError) -> None:
        """Go on with a ball."""


def _nearest(ball: Any) -> int:
    if not ball.is_finite():
        raise UnsettledError("its value is not a real number, or is too large.")
    if not ball.contains_integer():
        raise IrrationalError(f"its value is about {ball.str(8, radius=False)}, not an integer.")
    if not ball.rad() < arb(2) ** -_NEAR_BITS or not abs(ball) < arb(2) ** ctx.prec:
        raise UnsettledError("its value is too large.")
    return int(ball.unique_fmpz())


def settled(compute: Callable[[], Any]) -> Number:
    """Compute with more and more precision, until the result is exact or is an integer.

    >>> settled(lambda: ((1 + arb(2).sqrt()) ** 5 + (1 - arb(2).sqrt()) ** 5) / 2)
    41
    """
    bits, most = _FIRST_BITS, _FIRST_BITS + _BITS_PER_DIGIT * limits.current().digits
    while True:
        try:
            with ctx.workprec(bits):
                value = compute()
                return value if isinstance(value, RATIONAL) else _nearest(value)
        except UnsettledError:
            if bits >= most:
                raise
        bits = min(4 * bits, most)
