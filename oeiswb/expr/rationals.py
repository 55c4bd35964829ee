"""Exact arithmetic on integers and fractions, within the limit on digits."""

from fractions import Fraction
from functools import cache
from typing import Any, TypeAlias

from oeiswb.core import integers
from oeiswb.core.errors import UndefinedTermError
from oeiswb.core.integers import brief, checked

Number: TypeAlias = int | Fraction

SMALL = 1 << 60  # a value below this is held to the limit on digits only if it is the result


@cache
def flint() -> Any:
    """Import FLINT when it is first wanted. Most look-ups do without it."""
    import flint

    return flint


class IrrationalError(UndefinedTermError):
    """A value is no fraction, though it may be a real number."""


def shown(value: Number) -> str:
    """Write a number for a message."""
    return brief(value.numerator) + f"/{brief(value.denominator)}" * (value.denominator > 1)


def as_integer(value: object, what: str) -> int:
    """Return a value that has to be an integer. `what` names it in the error."""
    if type(value) is int:
        return value
    if not isinstance(value, int | Fraction):
        raise UndefinedTermError(f"{what} is not an integer.")
    if value.denominator != 1:
        raise UndefinedTermError(
            f"{what} is {shown(value)}, not an integer. Use // or floor() to round."
        )
    return int(value.numerator)


def bounded(value: Number) -> Number:
    """Return a value if it is within the limit on digits, and a whole one as an `int`."""
    if isinstance(value, int):
        return checked(value)
    checked(value.denominator), checked(value.numerator)
    return value.numerator if value.denominator == 1 else value


def divide(x: Number, y: Number) -> Number:
    """Divide exactly."""
    quotient, remainder = divmod(x, y)
    return Fraction(x, y) if remainder else quotient


def root(value: Number, degree: int) -> Number:
    """Return the root of a number that is not negative, if that is a fraction.

    >>> root(Fraction(8, 27), 3)
    Fraction(2, 3)
    """
    if value in (0, 1):
        return value
    if value > 0 and degree <= max(value.as_integer_ratio()).bit_length():
        found = divide(*(int(flint().fmpz(part).root(degree)) for part in value.as_integer_ratio()))
        if found**degree == value:
            return found
    raise IrrationalError(f"{shown(value)} has no rational root.")


def power(base: Number, exponent: Number) -> Number:
    """Raise to a power, estimating the size first. A fractional exponent takes a `root`."""
    if type(base) is int and exponent == 2 and -SMALL < base < SMALL:
        return base * base
    if type(exponent) is not int:
        base = root(base, exponent.denominator) if exponent.denominator > 1 else base
        exponent = exponent.numerator
    if type(base) is int and exponent >= 0:
        return integers.power(base, exponent)
    top, bottom = (integers.power(part, abs(exponent)) for part in base.as_integer_ratio())
    return divide(top, bottom) if exponent >= 0 else divide(bottom, top)
