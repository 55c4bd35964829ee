"""Guessing an Euler product, Product_{n>=1} 1/(1 - x^n)^e(n), from its first exponents.

The ansatz is that the e(n) end, or repeat, or are linear in n. Or they are Sum_{d|n} r(d) for an r
that ends, which makes the product a quotient of Dedekind's eta functions.

>>> from oeiswb.expr.printers.text import written
>>> written(eta_quotient([1, 0, 1, 0, 1, 0, 1, 0], spare=6).rule.tree())
'(1 - x^(2*k))/(1 - x^k)'
"""

from collections.abc import Sequence

from oeiswb.algebra.euler_products import EulerProduct, Factor
from oeiswb.algebra.periods import Repeat
from oeiswb.guess.guesses import Guess

_MOST_FACTORS = 16


def _support(values: Sequence[int], spare: int) -> dict[int, int]:
    """Return the values that are not 0, by position, if they end in the first half."""
    support = {n: value for n, value in enumerate(values, 1) if value}
    last = max(support, default=0)
    ends = len(values) - last >= max(spare, last + 1)
    return support if ends else {}


def _guess(factors: Sequence[Factor], fitted: int) -> Guess[EulerProduct] | None:
    few = 0 < len(factors) <= _MOST_FACTORS
    return Guess(EulerProduct(tuple(factors)), range(fitted)) if few else None


def finite_product(exponents: Sequence[int], spare: int) -> Guess[EulerProduct] | None:
    """Find a product whose last factor is followed by at least `spare` exponents 0."""
    support = _support(exponents, spare)
    return _guess([Factor(0, n, e) for n, e in support.items()], max(support, default=0))


def eta_quotient(exponents: Sequence[int], spare: int) -> Guess[EulerProduct] | None:
    """Find a product of factors 1/(1 - x^(d*k))^r(d), with `spare` zeros after the last r(d)."""
    r = list(exponents)
    for d in range(1, len(r) + 1):  # Moebius inversion
        for multiple in range(2 * d, len(r) + 1, d):
            r[multiple - 1] -= r[d - 1]
    support = _support(r, spare)
    return _guess([Factor(d, 0, e) for d, e in support.items()], max(support, default=0))


def repeating_product(exponents: Sequence[int], repeat: Repeat) -> Guess[EulerProduct] | None:
    """Find a product, if the exponents repeat from the start or have one common difference."""
    period = repeat.period
    if repeat.fitted > repeat.order + period:
        return None
    if repeat.order == 0:
        classes = enumerate(exponents[:period], 1)
        return _guess([Factor(period, r - period, e) for r, e in classes if e], period)
    if (repeat.order, period) == (1, 1):
        slope = exponents[1] - exponents[0]
        return _guess([Factor(1, 0, exponents[0] - slope, slope)], 2)
    return None
