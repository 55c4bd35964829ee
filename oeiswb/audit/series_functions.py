"""The special functions that generating functions use: theta functions, Bessel's and pFq."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import count, takewhile
from math import comb, factorial, prod

from oeiswb.core.errors import UndefinedTermError
from oeiswb.expr.budget import spend
from oeiswb.expr.laurent import Laurent, Value, added, composed, divided, negated, power, times
from oeiswb.expr.rationals import Number, as_integer, bounded
from oeiswb.expr.series import rational


def _lacunary(exponent: Callable[[int], int], sign: int, q: Value, length: int) -> Value:
    """Return the sum of sign^k * q^exponent(k) over all integers k."""
    coefficients = [0] * length
    for indexes in (count(), count(-1, -1)):
        for k in takewhile(lambda k: exponent(k) < length, indexes):
            coefficients[exponent(k)] += sign ** abs(k)
    return composed(Laurent.of(coefficients, length), q)


def _euler(q: Value, length: int) -> Value:
    """Return Product_{k>=1} (1 - q^k), by the pentagonal number theorem."""
    return _lacunary(lambda k: k * (3 * k - 1) // 2, -1, q, length)


def _theta_3(q: Value, length: int) -> Value:
    return _lacunary(lambda k: k * k, 1, q, length)


def _theta_2(q: Value, length: int) -> Value:
    return times(power(q, Fraction(1, 4)), _lacunary(lambda k: k * (k + 1), 1, q, length))


def _catalan(x: Value, length: int) -> Value:
    return composed(Laurent.of((comb(2 * n, n) // (n + 1) for n in range(length)), length), x)


# Dedekind's, Jacobi's and Ramanujan's functions of the nome q. The reader takes phi for Euler's
# totient and C for a Catalan number; of a series, they are Ramanujan's phi and Catalan's g.f.
OF_ONE_SERIES: dict[str, Callable[[Value, int], Value]] = {
    "eta": lambda q, length: times(power(q, Fraction(1, 24)), _euler(q, length)),
    "theta_2": _theta_2,
    "theta_3": _theta_3,
    "theta_4": lambda q, length: _theta_3(negated(q), length),
    "totient": _theta_3,
    "psi": lambda q, length: _lacunary(lambda k: k * (2 * k + 1), 1, q, length),
    "chi": lambda q, length: divided(_euler(negated(q), length), _euler(times(q, q), length)),
    "f": lambda q, length: _euler(negated(q), length),
    "catalan": _catalan,
}


def ramanujan_theta(a: Value, b: Value, length: int) -> Value:
    """Return f(a,b), the sum of a^(k*(k+1)/2) * b^(k*(k-1)/2) over all integers k."""
    both = times(a, b)
    if not isinstance(both, Laurent) or both.valuation < 1:
        raise UndefinedTermError("f(a,b) needs a*b to be a series without a constant term.")
    total: Value = 1
    for k in count(1):
        pair = times(power(both, k * (k - 1) // 2), added(power(a, k), power(b, k)))
        total = added(total, pair)
        if k > length or (isinstance(pair, Laurent) and pair.valuation > length):
            break
    return total


def hypergeometric(
    upper: Sequence[Number], lower: Sequence[Number], z: Value, length: int
) -> Value:
    """Return pFq(upper; lower; z)."""
    spend(length, 2 * (1 + len(upper) + len(lower)), "a hypergeometric series")
    coefficients: list[Number] = [1]
    for k in range(length - 1):
        above = coefficients[-1] * prod(a + k for a in upper)
        below = (k + 1) * prod(b + k for b in lower)
        if above and not below:
            raise UndefinedTermError("a hypergeometric series divides by zero.")
        coefficients.append(bounded(Fraction(above) / below) if above else 0)
    return composed(Laurent.of(map(rational, coefficients), length), z)


def bessel(sign: int, order: Value, z: Value, length: int) -> Value:
    """Return I_order(z) for the sign 1, and J_order(z) for -1."""
    nu, half = as_integer(order, "the order of a Bessel function"), divided(z, 2)
    if not 0 <= nu <= length:
        raise UndefinedTermError("the order of a Bessel function is out of range.")
    series = hypergeometric([], [nu + 1], times(sign, times(half, half)), length)
    return divided(times(power(half, nu), series), factorial(nu))
