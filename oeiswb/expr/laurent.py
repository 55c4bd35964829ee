"""Truncated series that may begin with any rational power of x, as 1/x and eta(x) do."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any, TypeAlias

from oeiswb.core.errors import UndefinedTermError, UnknownTermError
from oeiswb.core.integers import expect_bits
from oeiswb.expr import rationals
from oeiswb.expr.budget import spend
from oeiswb.expr.rationals import Number, bounded, flint
from oeiswb.expr.series import rational, series_power, truncated

_BITS_PER_STEP = 600  # of the coefficients that one operation gives
_STEPS_PER_FUNCTION = 6  # exp, log and the like cost so many multiplications
_SPARE = 64  # 1 + x^1000 is kept to so many more coefficients than x^1000 has


class FractionalPowersError(UndefinedTermError):
    """A sum such as 1 + sqrt(x) is a series only in a root of x."""


class Laurent:
    """The series x^valuation * (poly + O(x^length)). Unless `poly` is 0, it has a constant term.

    >>> x = Laurent.of([0, 1], 6)
    >>> series = divided(1, added(x, negated(times(x, x))))
    >>> series.valuation, series.coefficients()
    (-1, [1, 1, 1, 1, 1])
    """

    __slots__ = ("length", "poly", "valuation")

    def __init__(self, poly: Any, valuation: Number, length: int) -> None:
        zeros = 0
        if not poly:
            zeros = length
        elif not poly[0]:
            zeros = next(m for m in range(1, length) if poly[m])
            poly = poly.right_shift(zeros)
        self.poly, self.length = poly, length - zeros
        self.valuation: Number = valuation + zeros

    @staticmethod
    def of(coefficients: Iterable[Any], length: int, first: Number = 0) -> "Laurent":
        """Return the series with these coefficients from x^first on, of which `length` count."""
        return Laurent(flint().fmpq_poly(list(coefficients)).truncate(length), first, length)

    @property
    def order(self) -> Number:
        """The first power of x whose coefficient is not known."""
        return self.valuation + self.length

    @property
    def leading(self) -> Number:
        """The first coefficient that is not 0."""
        return as_number(self.poly[0])

    def coefficients(self) -> list[Any]:
        """Return the known coefficients from the valuation on, as FLINT's fractions."""
        found: list[Any] = self.poly.coeffs()
        return found + [rational(0)] * (self.length - len(found))

    def coefficient(self, m: int) -> Number:
        """Return the coefficient of x^m."""
        if m >= self.order:
            raise UnknownTermError("a series is not known so far.")
        place = m - self.valuation
        return as_number(self.poly[int(place)]) if place >= 0 and place.denominator == 1 else 0

    def cut(self, order: Number) -> "Laurent":
        """Add O(x^order)."""
        if order >= self.order:
            return self
        length = max(int(order - self.valuation), 0)
        return Laurent(self.poly.truncate(length), min(self.valuation, order), length)


Value: TypeAlias = Laurent | Number


def as_number(value: Any) -> Number:
    """Take a fraction back from FLINT."""
    return int(value.p) if value.q == 1 else Fraction(int(value.p), int(value.q))


def _paid(poly: Any, operations: int = 1) -> Any:
    """Count the work of a result by its size, so that no later operation gets a huge one."""
    bits = poly.length() * (poly.numer().height_bits() + poly.denom().bit_length())
    spend(1, operations * (2 + bits // _BITS_PER_STEP), "a series")
    return poly


def _through_flint(function: Callable[[Any], Any], poly: Any, length: int, cost: int) -> Any:
    """Apply a function of FLINT's power series. Return the polynomial, and its known length."""
    library = flint()
    library.ctx.cap = max(library.ctx.cap, length + 1)
    if (height := poly.numer().height_bits()) > length * 64:  # it may grow with each coefficient
        spend(1, height * length // _BITS_PER_STEP, "a series")
    result = function(library.fmpq_series(poly, prec=length))
    poly = library.fmpq_poly(result.numer().coeffs(), result.denom())
    return _paid(poly, cost), min(result.prec, length)


def negated(f: Value) -> Value:
    """Return -f."""
    return Laurent(-f.poly, f.valuation, f.length) if isinstance(f, Laurent) else -f


def added(f: Value, g: Value) -> Value:
    """Return f + g."""
    if not isinstance(f, Laurent):
        return added(g, f) if isinstance(g, Laurent) else bounded(f + g)
    if not isinstance(g, Laurent):
        if not g or f.order <= 0:
            return f
        length = min(int(f.order), f.length + _SPARE)
        g = Laurent(flint().fmpq_poly([rational(g)]), 0, max(length, 1))
    if g.valuation < f.valuation:
        f, g = g, f
    gap = g.valuation - f.valuation
    if gap >= f.length:
        return f
    if not g.poly:
        return f.cut(g.order)
    if gap.denominator > 1:
        raise FractionalPowersError("the powers of x in a series must differ by integers.")
    length = min(f.length, int(gap) + g.length)
    return Laurent((f.poly + g.poly.left_shift(int(gap))).truncate(length), f.valuation, length)


def times(f: Value, g: Value) -> Value:
    """Return f*g."""
    if not isinstance(f, Laurent):
        return times(g, f) if isinstance(g, Laurent) else bounded(f * g)
    if not isinstance(g, Laurent):
        factor = g if isinstance(g, int) else rational(g)
        return Laurent(f.poly * factor, f.valuation, f.length) if g else 0
    length = min(f.length, g.length)
    return Laurent(_paid(f.poly.mul_low(g.poly, length)), f.valuation + g.valuation, length)


def divided(f: Value, g: Value) -> Value:
    """Return f/g."""
    if not (g.poly if isinstance(g, Laurent) else g):
        raise UndefinedTermError("the formula divides by zero.")
    if not isinstance(g, Laurent):
        return times(f, Fraction(1) / g) if isinstance(f, Laurent) else rationals.divide(f, g)
    if g.poly.length() == 1:
        inverse = flint().fmpq_poly([1 / g.poly[0]])
    else:
        inverse, _ = _through_flint(lambda series: 1 / series, g.poly, g.length, 2)
    return times(f, Laurent(inverse, -g.valuation, g.length))


def power(f: Value, exponent: Value) -> Value:
    """Return f^exponent. A root takes the positive leading coefficient."""
    if isinstance(exponent, Laurent):
        if not isinstance(f, Laurent):
            raise UndefinedTermError("the logarithm of a constant is not rational.")
        return applied(lambda s: s.exp(), times(exponent, applied(lambda s: s.log(), f, 1)), 0)
    if not isinstance(f, Laurent):
        if not f and exponent < 0:
            raise UndefinedTermError("the formula divides by zero.")
        return rationals.power(f, exponent)
    if exponent == 0:
        return 1
    valuation = bounded(f.valuation * exponent)
    if not f.poly:
        return divided(1, f) if exponent < 0 else Laurent(f.poly, valuation, 0)
    if f.poly.is_one():
        return Laurent(f.poly, valuation, f.length)
    if f.poly.length() == 1:
        return Laurent.of([rational(rationals.power(f.leading, exponent))], f.length, valuation)
    expect_bits(f.length * max(abs(exponent.numerator), exponent.denominator).bit_length())
    if isinstance(exponent, int) and abs(exponent) <= 2 * f.length:
        spend(1, abs(exponent) * f.poly.numer().height_bits() // _BITS_PER_STEP, "a power")
        poly = _paid(f.poly.pow_trunc(abs(exponent), f.length), 2)
        result = Laurent(poly, f.valuation * abs(exponent), f.length)
        return result if exponent > 0 else divided(1, result)
    poly, length = _through_flint(
        lambda series: series_power(series, exponent), f.poly, f.length, _STEPS_PER_FUNCTION
    )
    return Laurent(poly, valuation, length)


def _power_series(f: Laurent, constant: int) -> tuple[Any, int]:
    """Return a series with this constant term as a polynomial, with the length that is known."""
    if f.valuation < 0 or f.valuation.denominator > 1 or f.order < 1:
        raise UndefinedTermError("a function needs a power series as its argument.")
    if (f.leading if f.valuation == 0 else 0) != constant:
        raise rationals.IrrationalError("the constant term of a series is not rational.")
    length = min(int(f.order), f.length + _SPARE)
    return f.poly.left_shift(min(int(f.valuation), length)).truncate(length), length


def applied(function: Callable[[Any], Any], f: Value, constant: int) -> Value:
    """Apply a function of FLINT's power series to one that has this constant term."""
    if not isinstance(f, Laurent):
        raise UndefinedTermError("a function needs a power series as its argument.")
    poly, length = _through_flint(function, *_power_series(f, constant), _STEPS_PER_FUNCTION)
    return Laurent(poly, 0, length)


def composed(f: Value, g: Value) -> Value:
    """Return f(g), where g has no constant term."""
    if not isinstance(f, Laurent):
        return f
    if not isinstance(g, Laurent):
        if g or f.valuation < 0 or f.order <= 0:
            raise UndefinedTermError("a series has no value at a number other than 0.")
        return f.leading if f.valuation == 0 else 0
    if g.valuation <= 0 or g.valuation.denominator > 1 or not g.poly:
        raise UndefinedTermError("a series can only be applied to one without a constant term.")
    if g.valuation == 1 and g.poly.is_one() and f.length <= g.length:
        return f
    inner, length = _power_series(g, 0)
    length = min(length, f.length * int(g.valuation))
    if g.poly.is_one():
        spread = [0] * length
        kept = f.coefficients()[: len(spread[:: int(g.valuation)])]
        spread[:: int(g.valuation)] = kept
        return times(Laurent.of(spread, length), power(g, f.valuation))
    outer = f.poly.truncate(length).coeffs()
    poly, length = _through_flint(
        lambda series: truncated(outer, length)(series) if series.coeffs() else series + f.poly[0],
        inner.truncate(length),
        length,
        2 * _STEPS_PER_FUNCTION,
    )
    return times(Laurent(poly, 0, length), power(g, f.valuation))


def _termwise(f: Laurent, factor: Callable[[Number], Number], step: int) -> Laurent:
    spend(1, f.length, "a series")
    terms = enumerate(f.poly.coeffs())
    scaled = [c * rational(factor(f.valuation + m)) if c else c for m, c in terms]
    return Laurent.of(scaled, f.length, f.valuation + step)


def derivative(f: Value) -> Value:
    """Return df/dx."""
    return _termwise(f, lambda m: m, -1) if isinstance(f, Laurent) else 0


def integral(f: Laurent) -> Laurent:
    """Return the integral from 0 to x."""
    if f.valuation <= -1:
        raise UndefinedTermError("the integral of a series diverges at 0.")
    return _termwise(f, lambda m: Fraction(1) / (m + 1), 1)
