"""The named functions that an expression may call. Each refuses a huge result before the work."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import cache, reduce
from operator import and_, or_, xor
from typing import Any, NamedTuple

from oeiswb.core.errors import TooLargeError
from oeiswb.core.integers import at_least, brief, checked, expect_bits, expect_steps

MAX_FACTORED_DIGITS = 20
MAX_PRIMALITY_DIGITS = 1000


class Function(NamedTuple):
    """A function, how many arguments it takes, and whether they may be fractions."""

    call: Callable[..., Any]
    fewest: int = 1
    most: int = 1
    rational: bool = False


@cache
def _sympy() -> Any:
    import sympy  # half a second, so only when a function needs it

    return sympy


def factorial(n: int) -> int:
    n = at_least(0, n, "The argument of factorial")
    expect_bits(math.lgamma(min(n, 1 << 60) + 1) / math.log(2) - 1)
    return checked(math.factorial(n))


def binomial(n: int, k: int) -> int:
    if k < 0 or 0 <= n < k:
        return 0
    if n < 0:
        return (-1 if k % 2 else 1) * binomial(k - n - 1, k)
    k = min(k, n - k)
    if k:
        expect_bits(min(k, 1 << 60) * (math.log2(n) - math.log2(k)))
    return checked(math.comb(n, k))


def fibonacci(n: int) -> int:
    expect_bits(min(abs(n), 1 << 60) * 0.69 - 2)
    return checked(int(_sympy().fibonacci(n)))


def prime(n: int) -> int:
    expect_steps(at_least(1, n, "The argument of prime"), f"prime({brief(n)})")
    return int(_sympy().sieve[n])


def primepi(n: int) -> int:
    expect_steps(n // 16, f"primepi({brief(n)})")
    return int(_sympy().sieve.search(n)[0]) if n >= 2 else 0


def isprime(n: int) -> int:
    if n >= 10**MAX_PRIMALITY_DIGITS:
        raise TooLargeError(f"isprime is limited to {MAX_PRIMALITY_DIGITS:,} digits.")
    return int(_sympy().isprime(n))


def _factoring(name: str, in_sympy: str) -> Function:
    def call(n: int) -> int:
        if at_least(1, n, f"The argument of {name}") >= 10**MAX_FACTORED_DIGITS:
            raise TooLargeError(
                f"{name} must factor its argument, which is limited to "
                f"{MAX_FACTORED_DIGITS} digits."
            )
        return int(getattr(_sympy(), in_sympy)(n))

    return Function(call)


def _folded(operation: Callable[[int, int], int]) -> Function:
    return Function(lambda *values: reduce(lambda x, y: checked(operation(x, y)), values), 2, 16)


def _sign(x: int | Fraction) -> int:
    return (x > 0) - (x < 0)


FUNCTIONS = {
    "abs": Function(abs, rational=True),
    "floor": Function(math.floor, rational=True),
    "ceil": Function(math.ceil, rational=True),
    "sign": Function(_sign, rational=True),
    "min": Function(min, 2, 16, rational=True),
    "max": Function(max, 2, 16, rational=True),
    "gcd": _folded(math.gcd),
    "lcm": _folded(math.lcm),
    "bitand": _folded(and_),
    "bitor": _folded(or_),
    "xor": _folded(xor),
    "isqrt": Function(lambda n: math.isqrt(at_least(0, n, "The argument of isqrt"))),
    "binomial": Function(binomial, 2, 2),
    "factorial": Function(factorial),
    "fibonacci": Function(fibonacci),
    "prime": Function(prime),
    "primepi": Function(primepi),
    "isprime": Function(isprime),
    "totient": _factoring("totient", "totient"),
    "sigma": _factoring("sigma", "divisor_sigma"),
    "tau": _factoring("tau", "divisor_count"),
    "mobius": _factoring("mobius", "mobius"),
}
