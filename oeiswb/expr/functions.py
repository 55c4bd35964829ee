"""The named functions that an expression may call. Each refuses a huge result before the work."""

import math
from bisect import bisect_right
from collections.abc import Callable
from fractions import Fraction
from functools import cache, reduce
from itertools import compress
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
def _flint() -> Any:
    from flint import fmpz

    return fmpz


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
    value = int(_flint().fib_ui(abs(n)))
    return checked(-value if n < 0 and n % 2 == 0 else value)


def lucas(n: int) -> int:
    """Return L(n) = F(n-1) + F(n+1), which is 2, 1, 3, 4, 7, ... from n = 0."""
    return checked(fibonacci(n - 1) + fibonacci(n + 1))


def catalan(n: int) -> int:
    """Return binomial(2n, n)/(n + 1), or 0 for a negative n."""
    return binomial(2 * n, n) // (n + 1) if n >= 0 else 0


def _in_triangle(name: str, n: int, k: int) -> bool:
    """Tell whether 0 <= k <= n, and refuse a row that is too far down to compute."""
    if 0 <= k <= n:
        expect_steps(n * n, f"{name}({brief(n)}, {brief(k)})")
    return 0 <= k <= n


def stirling1(n: int, k: int) -> int:
    """Return the coefficient of x^k in x(x-1)...(x-n+1), with its sign.

    >>> [stirling1(4, k) for k in range(5)]
    [0, -6, 11, -6, 1]
    """
    return checked(int(_flint().stirling_s1(n, k))) if _in_triangle("stirling1", n, k) else 0


def stirling2(n: int, k: int) -> int:
    """Count the partitions of a set of n elements into k blocks.

    >>> [stirling2(4, k) for k in range(5)]
    [0, 1, 7, 6, 1]
    """
    return checked(int(_flint().stirling_s2(n, k))) if _in_triangle("stirling2", n, k) else 0


def eulerian(n: int, k: int) -> int:
    """Count the permutations of n elements with k descents, as A173018 does.

    That is Sum_{j=0..k} (-1)^j * binomial(n+1, j) * (k+1-j)^n.

    >>> [eulerian(4, k) for k in range(5)]
    [1, 11, 11, 1, 0]
    """
    if not _in_triangle("eulerian", n, k):
        return 0
    return checked(sum((-1) ** j * math.comb(n + 1, j) * (k + 1 - j) ** n for j in range(k + 1)))


def hammingweight(n: int) -> int:
    """Count the ones among the binary digits of n."""
    return at_least(0, n, "The argument of hammingweight").bit_count()


def valuation(n: int, base: int) -> int:
    """Return the largest e such that base^e divides n.

    >>> valuation(48, 2)
    4
    """
    n, base = at_least(1, abs(n), "The size of n in valuation"), at_least(2, base, "A base")
    exponent = 0
    while n % base == 0:
        n, exponent = n // base, exponent + 1
    return exponent


def digitsum(n: int, base: int = 10) -> int:
    """Add up the digits of n.

    >>> digitsum(1729), digitsum(8, 3)
    (19, 4)
    """
    n, base = at_least(0, n, "The argument of digitsum"), at_least(2, base, "A base")
    total = 0
    while n:
        n, digit = divmod(n, base)
        total += digit
    return total


@cache
def _primes_below(limit: int) -> list[int]:
    """Run the sieve of Eratosthenes. Callers ask for powers of 2, so few lists are kept."""
    sieve = bytearray([0, 0]) + bytearray([1]) * (limit - 2)
    for p in range(2, math.isqrt(limit) + 1):
        if sieve[p]:
            sieve[p * p :: p] = bytes(len(range(p * p, limit, p)))
    return list(compress(range(limit), sieve))


def prime(n: int) -> int:
    expect_steps(at_least(1, n, "The argument of prime"), f"prime({brief(n)})")
    bound = n * (math.log(n) + math.log(math.log(n))) if n >= 6 else 11  # Rosser's
    return _primes_below(1 << int(bound).bit_length())[n - 1]


def primepi(n: int) -> int:
    expect_steps(n // 16, f"primepi({brief(n)})")
    return bisect_right(_primes_below(1 << n.bit_length()), n) if n >= 2 else 0


def isprime(n: int) -> int:
    if n >= 10**MAX_PRIMALITY_DIGITS:
        raise TooLargeError(f"isprime is limited to {MAX_PRIMALITY_DIGITS:,} digits.")
    return int(n > 1 and _flint()(n).is_probable_prime())  # Baillie-PSW: a proof below 2^64


def _factoring(name: str, in_flint: str, *parameters: int) -> Function:
    def call(n: int) -> int:
        if at_least(1, n, f"The argument of {name}") >= 10**MAX_FACTORED_DIGITS:
            raise TooLargeError(
                f"{name} must factor its argument, which is limited to "
                f"{MAX_FACTORED_DIGITS} digits."
            )
        return int(getattr(_flint()(n), in_flint)(*parameters))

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
    "lucas": Function(lucas),
    "catalan": Function(catalan),
    "stirling1": Function(stirling1, 2, 2),
    "stirling2": Function(stirling2, 2, 2),
    "eulerian": Function(eulerian, 2, 2),
    "hammingweight": Function(hammingweight),
    "valuation": Function(valuation, 2, 2),
    "digitsum": Function(digitsum, 1, 2),
    "prime": Function(prime),
    "primepi": Function(primepi),
    "isprime": Function(isprime),
    "totient": _factoring("totient", "euler_phi"),
    "sigma": _factoring("sigma", "divisor_sigma", 1),
    "tau": _factoring("tau", "divisor_sigma", 0),
    "mobius": _factoring("mobius", "moebius_mu"),
}
