"""Primes, and the functions that factor their argument."""

import math
from bisect import bisect_right
from functools import cache
from itertools import compress
from typing import Any

from oeiswb.core.errors import TooLargeError
from oeiswb.core.integers import at_least, brief, checked, expect_bits, expect_steps
from oeiswb.expr.functions.record import record, recorded
from oeiswb.expr.rationals import flint
from oeiswb.expr.tree import node

MAX_FACTORED_DIGITS = 20
MAX_PRIMALITY_DIGITS = 1000


@recorded(
    2,
    spellings="IntegerExponent",
    variants={"multiplicity": lambda base, n: node("valuation", n, base)},
    python="""
    def valuation(n, base):
        return next(e for e in count() if n % base**(e + 1))""",
)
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


@cache
def _primes_below(limit: int) -> list[int]:
    """Run the sieve of Eratosthenes. Callers ask for powers of 2, so few lists are kept."""
    sieve = bytearray([0, 0]) + bytearray([1]) * (limit - 2)
    for p in range(2, math.isqrt(limit) + 1):
        if sieve[p]:
            sieve[p * p :: p] = bytes(len(range(p * p, limit, p)))
    return list(compress(range(limit), sieve))


@recorded(
    spellings="ithprime",
    python="""
    def prime(n):
        limit = 64
        while len(primes_below(limit)) < n:
            limit *= 2
        return primes_below(limit)[n - 1]""",
)
def prime(n: int) -> int:
    """Return the n-th prime."""
    expect_steps(at_least(1, n, "The argument of prime"), f"prime({brief(n)})")
    bound = n * (math.log(n) + math.log(math.log(n))) if n >= 6 else 11  # Rosser's
    return _primes_below(1 << int(bound).bit_length())[n - 1]


@recorded(
    spellings="pi",
    latex=r"\pi",
    sympy="primepi",
    python="""
    def primepi(n):
        return bisect_right(primes_below(2 << n.bit_length()), n) if n > 0 else 0""",
)
def primepi(n: int) -> int:
    """Count the primes up to n."""
    expect_steps(n // 16, f"primepi({brief(n)})")
    return bisect_right(_primes_below(1 << n.bit_length()), n) if n >= 2 else 0


@recorded(
    spellings="PrimeQ",
    python='''
    def isprime(n):
        """Miller-Rabin. These bases decide every n below 3*10^24; above, a prime is probable."""
        bases = primes_below(100)
        if n < 2 or any(n % p == 0 for p in bases):
            return int(n in bases)
        twos = valuation(n - 1, 2)
        odd = (pow(base, (n - 1) >> twos, n) for base in bases)
        return int(all(x == 1 or any(pow(x, 2**k, n) == n - 1 for k in range(twos)) for x in odd))
    ''',
)
def isprime(n: int) -> int:
    """Return 1 for a prime, and 0 for any other integer."""
    if n >= 10**MAX_PRIMALITY_DIGITS:
        raise TooLargeError(f"isprime is limited to {MAX_PRIMALITY_DIGITS:,} digits.")
    return int(n > 1 and flint().fmpz(n).is_probable_prime())  # Baillie-PSW: a proof below 2^64


def factorable(n: int, name: str) -> Any:
    """Hand FLINT a number that the function of this name has to factor."""
    if at_least(1, n, f"The argument of {name}") >= 10**MAX_FACTORED_DIGITS:
        raise TooLargeError(
            f"{name} must factor its argument, which is limited to {MAX_FACTORED_DIGITS} digits."
        )
    return flint().fmpz(n)


record(
    "totient",
    lambda n: int(factorable(n, "totient").euler_phi()),
    oeis="phi",
    spellings="EulerPhi",
    latex=r"\varphi",
    sympy="totient",
    python="""
    def totient(n):
        return prod(p**(e - 1)*(p - 1) for p, e in factors(n))""",
)


@recorded(
    1,
    2,
    spellings="divisor_sigma",
    variants={"DivisorSigma": lambda k, n: node("sigma", n, k)},
    latex=r"\sigma",
    sympy="divisor_sigma",
    python="""
    def sigma(n, k=1):
        return prod(sum(p**(k*j) for j in range(e + 1)) for p, e in factors(n))""",
)
def sigma(n: int, k: int = 1) -> int:
    """Add up the k-th powers of the divisors of n."""
    number = factorable(n, "sigma")
    if k != 1:
        expect_bits(min(at_least(0, k, "The power in sigma"), 1 << 60) * math.log2(n))
    return checked(int(number.divisor_sigma(k))) if n > 1 else 1


record(
    "tau",
    lambda n: int(factorable(n, "tau").divisor_sigma(0)),
    spellings="numdiv divisor_count",
    latex=r"\tau",
    sympy=lambda sympy, n: sympy.divisor_sigma(n, 0),
    python="""
    def tau(n):
        return prod(e + 1 for p, e in factors(n))""",
)
record(
    "mobius",
    lambda n: int(factorable(n, "mobius").moebius_mu()),
    oeis="mu",
    spellings="moebius MoebiusMu",
    latex=r"\mu",
    sympy="mobius",
    python="""
    def mobius(n):
        return prod(-1 if e == 1 else 0 for p, e in factors(n))""",
)
record(
    "omega",
    lambda n: len(factorable(n, "omega").factor()),
    spellings="PrimeNu",
    latex=r"\omega",
    sympy="primenu",
    python="""
    def omega(n):
        return len(factors(n))""",
)
record(
    "bigomega",
    lambda n: sum(e for _, e in factorable(n, "bigomega").factor()),
    spellings="PrimeOmega",
    latex=r"\Omega",
    sympy="primeomega",
    python="""
    def bigomega(n):
        return sum(e for p, e in factors(n))""",
)


@recorded(
    2,
    spellings="KroneckerSymbol kronecker_symbol",
    python="""
    def kronecker(a, n):
        if n == 0:
            return int(abs(a) == 1)
        def at_prime(p):
            if p == 2:
                return [0, 1, 0, -1, 0, -1, 0, 1][a % 8]
            return (pow(a, p // 2, p) + 1) % p - 1
        return (-1 if max(a, n) < 0 else 1)*prod(at_prime(p)**e for p, e in factors(abs(n)))""",
)
def kronecker(a: int, n: int) -> int:
    """Return the Kronecker symbol (a/n), which extends Jacobi's to every n.

    >>> [kronecker(-4, n) for n in range(6)]
    [0, 1, 0, -1, 0, 1]
    """
    if n == 0:
        return int(abs(a) == 1)
    twos = valuation(n, 2)
    at_two: int = (0, 1, 0, -1, 0, -1, 0, 1)[a % 8] ** twos
    return (-1 if max(a, n) < 0 else 1) * at_two * int(flint().fmpz(a).jacobi(abs(n) >> twos))
