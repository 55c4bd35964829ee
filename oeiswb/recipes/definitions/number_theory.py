"""Sequences given by their values at prime powers, or by a test that their terms pass."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from math import prod

from oeiswb.core.catalogue import define
from oeiswb.core.errors import TooLargeError
from oeiswb.core.integers import checked, expect_steps
from oeiswb.core.sequence import Seq
from oeiswb.core.stream import Stream
from oeiswb.expr.expressions import as_function
from oeiswb.expr.functions import MAX_FACTORED_DIGITS
from oeiswb.expr.parameters import PrimePowerRule, TermRule, compiled


@define(
    "sequence",
    symbols="prodpe({rule}(p, e), p, e, n)",
    words="the multiplicative sequence with a(p^e) = {rule}",
    example='multiplicative("p^e + 1")',
)
def multiplicative(rule: PrimePowerRule) -> Seq:
    """Multiply a rule in p and e over the prime powers p^e that exactly divide n.

    >>> multiplicative("e + 1").take(8)
    [1, 2, 2, 3, 2, 4, 2, 4]
    """
    from flint import fmpz

    value = compiled(rule, "PrimePowerRule")

    def term(n: int) -> int:
        if n >= 10**MAX_FACTORED_DIGITS:
            raise TooLargeError(f"factoring is limited to {MAX_FACTORED_DIGITS} digits.")
        return checked(prod(value(int(p), e) for p, e in fmpz(n).factor()))

    return Seq(term)


@define(
    "sequence",
    symbols="nth({test}(k), k, {first}, n)",
    words="the numbers n >= {first} with {test}",
    example='numbers("n % 4 == 3 and isprime(n)")',
    cost=5,
)
def numbers(test: TermRule, first: int = 1) -> Seq:
    """List the integers n from `first` on for which a test holds.

    >>> numbers("isprime(n^2 + 1)").take(5)
    [1, 2, 4, 6, 10]
    """
    passes = as_function(test, "n")

    def generate() -> Iterator[int]:
        last = first
        for n in count(first):
            if passes(n):
                yield (last := n)
            elif n % 1024 == 0:
                expect_steps(64 * (n - last), f"finding the next n with {test}")

    return Stream(generate)
