"""Truncated power series with rational coefficients, on FLINT."""

from collections.abc import Callable, Sequence
from itertools import count
from typing import Any

from oeiswb.core.errors import UndefinedTermError
from oeiswb.core.integers import expect_bits
from oeiswb.expr.rationals import Number, divide, flint, root

_DECIDING_TERMS = 4


def rational(value: Number) -> Any:
    """Hand a number to FLINT."""
    return flint().fmpq(value.numerator, value.denominator)


def truncated(coefficients: Sequence[Any], size: int) -> Any:
    """Return the series that is known up to x^size, with these first coefficients."""
    library = flint()
    library.ctx.cap = max(library.ctx.cap, size)  # FLINT cuts every series off there
    return library.fmpq_series(library.fmpq_poly(list(coefficients)), prec=size)


def is_series(value: Any) -> bool:
    """Tell a series from a constant."""
    return isinstance(value, flint().fmpq_series)


def as_series(value: Any, size: int) -> Any:
    """Return a value as a series, even if it is a constant."""
    return value if is_series(value) else truncated([rational(value)], size)


def is_known(series: Any, m: int) -> bool:
    """Tell whether a series has been expanded as far as x^m. A constant has."""
    return not is_series(series) or m < series.prec


def coefficient(series: Any, m: int) -> Number:
    """Return the coefficient of x^m of a series, or of a constant."""
    if not is_series(series):
        return series if m == 0 else 0
    if not is_known(series, m):
        raise UndefinedTermError("a series is not known so far.")
    value = series[m] if m >= 0 else rational(0)
    return divide(int(value.p), int(value.q))


def series_power(base: Any, exponent: Any) -> Any:
    """Raise to a power where a series is involved: (c*(1 + u))^e = c^e * exp(e*log(1 + u))."""
    if is_series(exponent):
        return (exponent * as_series(base, exponent.prec).log()).exp()
    first = coefficient(base, 0)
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


def composed(outer: Any, inner: Any) -> Any:
    """Put one series into another, as in A(x^2)."""
    if coefficient(inner, 0):
        raise UndefinedTermError("a series can only be applied to one without a constant term.")
    if not is_series(inner):
        return coefficient(outer, 0)
    return outer(inner) if inner.coeffs() else as_series(coefficient(outer, 0), inner.prec)


def infinite(op: str, term: Callable[[int], Any], first: int, size: int) -> Any:
    """Add up or multiply the series number j = first, first + 1, ..., as far as x^size.

    Number j may change the result only from x^(j - lag) on, where the first few decide the lag.
    Without such a bound, no number of terms would settle a coefficient.
    """
    neutral = int(op == "prod")
    result, lag = truncated([neutral], size), 0
    for j in count(first):
        own = as_series(term(j), size)
        late = j - changes if (changes := (own - neutral).valuation()) >= 0 else 0
        if j < first + _DECIDING_TERMS:
            lag = max(lag, late)
        elif late > lag:
            rule = "factor {} of a product must be 1 + " if neutral else "term {} of a sum must be "
            raise UndefinedTermError(f"{rule.format(j)}O(x^{j - lag}).")
        result = result * own if neutral else result + own
        if j >= max(size + lag, first + _DECIDING_TERMS):
            break
    return result
