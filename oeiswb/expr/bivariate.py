"""The coefficients of a power series in two variables, from series in one.

In G(t, u*t), the coefficient of t^d is the polynomial Sum_k ([x^(d-k) y^k] G)*u^k, whose degree is
at most d. So its values at d + 1 integers u determine it. Further values must agree with it, or
else G is no power series.
"""

from collections.abc import Callable, Sequence
from typing import Any

from oeiswb.core.errors import UndefinedTermError
from oeiswb.core.integers import expect_steps
from oeiswb.expr.loops import unknown
from oeiswb.expr.rationals import Number, divide

_SPARE_POINTS = 2
_FIRST_POINT = 2  # at u = 1, a denominator x - y would be 0
_FEWEST_DEGREES = 10


class Bivariate:
    """A series whose `body` takes x, y and then the values of the other variables.

    It depends on those at some `places`. If it is `lasting`, it depends on nothing else, so its
    coefficients are kept while those stay the same.
    """

    def __init__(
        self, body: Callable[[Sequence[Any]], Any], places: Sequence[int], lasting: bool
    ) -> None:
        self._body, self._places, self._lasting = body, places, lasting
        self._kept: tuple[list[Any], Any] | None = None

    def coefficient(self, n: int, k: int, values: Sequence[Any]) -> Number:
        """Return [x^n y^k]."""
        if n < 0 or k < 0:
            return 0
        key, kept = [values[place] for place in self._places], self._kept
        is_kept = kept is not None and self._lasting and kept[0] == key
        if kept is None or not is_kept or kept[1].ncols() <= n + k:
            degrees = max(_FEWEST_DEGREES, (n + k) * 3 // 2 + 1) if is_kept else n + k + 1
            kept = self._kept = key, self._by_degree(degrees, values)
        value = kept[1][k, n + k]
        return divide(int(value.p), int(value.q))

    def _by_degree(self, degrees: int, values: Sequence[Any]) -> Any:
        """Return the matrix that has [x^(d-k) y^k] in row k and column d."""
        from flint import fmpq_mat

        from oeiswb.expr.series import coefficient, rational

        expect_steps(degrees**3 // 16, "a series in two variables")
        points, x = range(_FIRST_POINT, _FIRST_POINT + degrees + _SPARE_POINTS), unknown(degrees)
        lines = [self._body((x, u * x, *values)) for u in points]
        known = [[rational(coefficient(line, d)) for d in range(degrees)] for line in lines]
        found = fmpq_mat([[u**k for k in range(len(points))] for u in points]).solve(
            fmpq_mat(known)
        )
        if any(found[k, d] for d in range(degrees) for k in range(d + 1, len(points))):
            raise UndefinedTermError("this is no power series in its two variables.")
        return found
