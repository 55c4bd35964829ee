"""The parts of the evaluator that repeat work: the indexes of sums, and expansions of series."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from math import isqrt
from typing import Any

from oeiswb.core import limits
from oeiswb.core.errors import UndefinedTermError
from oeiswb.core.integers import expect_steps
from oeiswb.expr.budget import spend
from oeiswb.expr.functions.number_theory import factorable
from oeiswb.expr.series import coefficient, infinite, is_known, truncated

_SPARE_COEFFICIENTS = (8, 128)  # dividing by x^m, or taking m derivatives, loses the last m


def _interval(op: str, steps: int, first: int, last: int) -> Iterable[tuple[int, ...]]:
    spend(last - first + 1, steps, f"{op}(...)")
    return zip(range(first, last + 1))


def _prime_powers(op: str, steps: int, n: int) -> Iterable[tuple[int, ...]]:
    factors = [(int(p), e) for p, e in factorable(n, op).factor()]
    spend(len(factors), steps, f"{op}(...)")
    return factors


def _divisors(op: str, steps: int, n: int) -> Iterable[tuple[int, ...]]:
    divisors = [1]
    for p, e in _prime_powers(op, 1, n):
        divisors = [d * p**j for j in range(e + 1) for d in divisors]
    spend(len(divisors), steps, f"{op}(...)")
    return zip(sorted(divisors))


# The values that each binder gives to its variables, from its name, the steps of one round, and
# the ends of its range.
INDEXES: dict[str, Callable[..., Iterable[tuple[int, ...]]]] = {
    "sum": _interval,
    "prod": _interval,
    "sumdiv": _divisors,
    "prodpe": _prime_powers,
}


def to_infinity(
    op: str, term: Callable[..., Any], steps: int, first: int, x: Any, values: Sequence[Any]
) -> Any:
    """Take a sum or a product of series from `first` on, as far as the series x is known."""
    if isinstance(x, int | Fraction):
        raise UndefinedTermError("only a sum or a product of power series may run to infinity.")
    spend(x.prec + abs(first), steps, f"{op}(...)")
    return infinite(op, lambda j: term((j, *values)), first, x.prec)


def unknown(length: int, spare: int = _SPARE_COEFFICIENTS[0]) -> Any:
    """Return x, as a series that is exact enough to give so many coefficients."""
    expect_steps(length**2, "expanding a series")
    return truncated([0, 1], max(length, 0) + spare)


class Expansion:
    """A series whose coefficients are asked for one at a time.

    It depends on the variables at some `places`. If it is `lasting`, it depends on nothing else,
    so it is kept while those stay the same, and expanded twice as far when it runs out.
    """

    def __init__(
        self, series: Callable[..., Any], steps: int, places: list[int], lasting: bool
    ) -> None:
        self._series, self._steps, self._places, self._lasting = series, steps, places, lasting
        self._latest: tuple[Any, Any] = (None, None)

    def coefficient(self, m: int, values: Sequence[Any]) -> Any:
        """Return the coefficient of x^m."""
        parameters = [values[place] for place in self._places]
        if not all(isinstance(value, int | Fraction) for value in parameters):
            raise UndefinedTermError("a series may have one unknown, and rational coefficients.")
        earlier, series = self._latest
        length = max(m, 0) + 1
        if self._lasting and earlier == parameters:
            if is_known(series, m):
                return coefficient(series, m)
            length = max(length, min(2 * length, isqrt(limits.current().steps)))
        for spare in _SPARE_COEFFICIENTS:
            x = unknown(length, spare)
            spend(1, length * self._steps, "expanding a series")
            try:
                if is_known(series := self._series((x, *values)), m):
                    break
            except ZeroDivisionError:  # a divisor may only seem to be 0, as far as it is known
                if spare == _SPARE_COEFFICIENTS[-1]:
                    raise
        self._latest = (parameters, series)
        return coefficient(series, m)
