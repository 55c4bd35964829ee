"""Truncated power series with rational coefficients, on FLINT."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from flint import ctx, fmpq, fmpq_poly, fmpq_series

from oeiswb.core.errors import UndefinedTermError
from oeiswb.core.integers import expect_bits
from oeiswb.expr.rationals import Number, divide, root


def rational(value: Number) -> fmpq:
    """Hand a number to FLINT."""
    return fmpq(value.numerator, value.denominator)


def truncated(coefficients: Sequence[Any], size: int) -> Any:
    """Return the series that is known up to x^size, with these first coefficients."""
    ctx.cap = max(ctx.cap, size)  # FLINT cuts every series off there
    return fmpq_series(fmpq_poly(list(coefficients)), prec=size)


def coefficient(series: Any, m: int) -> Number:
    """Return the coefficient of x^m of a series, or of a constant."""
    if not isinstance(series, fmpq_series):
        return series if m == 0 else 0
    if m >= series.prec:
        raise UndefinedTermError("a series is not known so far.")
    value = series[m] if m >= 0 else fmpq(0)
    return divide(int(value.p), int(value.q))


def series_power(base: Any, exponent: Number) -> Any:
    """Raise a series to a rational power, as (c*(1 + u))^e = c^e * exp(e*log(1 + u))."""
    first = Fraction(coefficient(base, 0))
    height = max(abs(first.numerator), first.denominator).bit_length() - 1
    top, bottom = exponent.numerator, exponent.denominator
    expect_bits(min(abs(top) // bottom, 1 << 60) * height + top.bit_length())
    if bottom == 1 and 0 <= top <= base.prec:
        return base**top
    if not first:
        if bottom > 1 or top < 0:
            raise UndefinedTermError("this power of a series needs a constant term.")
        return truncated([], base.prec)
    scale = rational(root(first, bottom) if bottom > 1 else first) ** (top if height else top % 2)
    return ((base / rational(first)).log() * rational(exponent)).exp() * scale
