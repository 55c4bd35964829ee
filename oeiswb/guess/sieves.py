"""Guessing the tests that pick some increasing terms out of all the numbers.

The ansatz is that n is a term if and only if it passes up to three tests. One of them may put n in
some residue classes. Each other says that b*n^k + c or (n + c)/b is prime, or that tau, mobius,
sigma, totient or a sum of digits has some value or residue.

>>> from oeiswb.expr.tree import parsed, size
>>> twins = [3, 5, 11, 17, 29, 41, 59, 71, 101, 107, 137, 149]
>>> all_of(next(sieves(twins, size))) == parsed("isprime(n) and isprime(n + 2)")
True
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, product
from math import gcd, isqrt

import numpy as np

from oeiswb.core.vectors import Vector
from oeiswb.expr.functions import FUNCTIONS, isprime
from oeiswb.expr.parameters import compiled
from oeiswb.expr.polynomial_trees import expanded
from oeiswb.expr.tree import Expr, Node, as_test, negated, node

_LARGEST = 100_000  # term that a test is sought on
_MOST_TERMS = 78
FEWEST_TERMS = 10
_LARGEST_MODULUS = 200
_SEEN_IN_EACH_CLASS = 4  # terms, on average, before a class without any is taken to have none
_MOST_TESTS = 6
_MOST_RIVALS = 1000
_COUNTED = ("tau", "mobius", "hammingweight", "digitsum")


def _joined(word: str, tests: Sequence[Expr]) -> Expr:
    if len(tests) == 1:
        return tests[0]
    lists = (t.args if isinstance(t, Node) and t.op == word else (as_test(t),) for t in tests)
    return Node(word, tuple(test for own in lists for test in own))


def all_of(tests: Sequence[Expr]) -> Expr:
    """Join some tests by "and"."""
    return _joined("and", tests)


def _leaves(dividend: Expr, divisor: Expr, remainder: int) -> Expr:
    return node("==", node("mod", dividend, divisor), remainder)


class _Primes:
    """A sieve of Eratosthenes, which tells of many numbers at once whether they are prime."""

    def __init__(self, largest: int) -> None:
        self._sieve = np.ones(largest + 2, bool)
        self._sieve[:2] = False
        for p in range(2, isqrt(largest + 1) + 1):
            if self._sieve[p]:
                self._sieve[p * p :: p] = False

    def among(self, values: Vector) -> Vector:
        """Return where the values are prime. Those past the sieve may be."""
        inside = (values >= 0) & (values < len(self._sieve))
        found: Vector = np.where(inside, self._sieve[values * inside], values > 0)
        return found


def _prime_tests(terms: Sequence[int]) -> Iterator[Expr]:
    """Yield the polynomials f, linear or of one higher power, for which all f(term) are prime."""
    primes = _Primes(_LARGEST)
    slopes, shifts = (own.ravel() for own in np.mgrid[1:121, -120:121])
    for exponent in (1, 2, 3, 4):
        small = (exponent == 1) | (slopes <= 24 // exponent)
        b, c = slopes[small], shifts[small]
        for term in terms[:FEWEST_TERMS]:
            if term**exponent < 1 << 50:
                keep = primes.among(values := b * term**exponent + c)
                for p in (2, 3, 5, 7, 11, 13):
                    keep &= (values % p != 0) | (values == p)
                b, c = b[keep], c[keep]
        for slope, shift in zip(b.tolist(), c.tolist(), strict=True):
            if all(isprime(slope * term**exponent + shift) for term in terms):
                yield node("isprime", expanded([shift, *[0] * (exponent - 1), slope]))
    for c, b in product((1, -1), (1, -1)):
        if all(isprime(term * (term + b) + c) for term in terms):
            yield node("isprime", expanded([c, b, 1]))
    for divisor in range(2, 13):
        if len({term % divisor for term in terms}) == 1:
            for shift in range(-(terms[0] % divisor) - 2 * divisor, 2 * divisor, divisor):
                if all(isprime((term + shift) // divisor) for term in terms):
                    is_prime = node("isprime", node("/", expanded([shift, 1]), divisor))
                    yield all_of([_leaves("n", divisor, terms[0] % divisor), is_prime])


def _tests(terms: Sequence[int]) -> Iterator[Expr]:
    """Yield the tests that all these positive terms pass."""
    yield from _prime_tests(terms)
    if not any(map(isprime, terms)):
        yield negated(node("isprime", "n"))
    for name in _COUNTED:
        values = set(map(FUNCTIONS[name].call, terms))
        if len(values) == 1:
            yield node("==", node(name, "n"), min(values))
        elif name == "mobius" and 0 not in values:
            yield node("!=", node(name, "n"), 0)
    for name in ("sigma", "totient", "tau", "hammingweight", "digitsum"):
        own = list(map(FUNCTIONS[name].call, terms))
        common = gcd(*(value - own[0] for value in own))
        if 1 < common <= _LARGEST_MODULUS:
            yield _leaves(node(name, "n"), common, own[0] % common)
        if len(set(own)) > 1 and all(map(isprime, own)):
            yield node("isprime", node(name, "n"))
        if all(term % value == 0 for term, value in zip(terms, own, strict=True)):
            yield _leaves("n", node(name, "n"), 0)
    for base in range(3, 10):
        if len(values := {FUNCTIONS["digitsum"].call(term, base) for term in terms}) == 1:
            yield node("==", node("digitsum", "n", base), min(values))


def _classes(members: Vector, others: Vector) -> Expr | None:
    """Return a test on the residues to the least modulus that parts these numbers from those."""
    for modulus in range(2, _LARGEST_MODULUS + 1):
        inside = np.bincount(members % modulus, minlength=modulus) > 0
        if inside.sum() * _SEEN_IN_EACH_CLASS > len(members) or inside[others[:50] % modulus].any():
            continue
        if not inside[others % modulus].any():
            kept, left = np.flatnonzero(inside), np.unique(others % modulus)
            if len(left) < len(kept):
                return all_of([negated(_leaves("n", modulus, r)) for r in left.tolist()])
            return _joined("or", [_leaves("n", modulus, r) for r in kept.tolist()])
    return None


def _rivals(terms: Sequence[int], primes: bool) -> list[int]:
    """Return some numbers between the terms that a test must refuse."""
    between = np.setdiff1d(np.arange(terms[0], terms[-1]), terms)
    rivals = between[:_MOST_RIVALS]
    if primes:
        rivals = np.union1d(rivals, between[_Primes(terms[-1]).among(between)][:_MOST_RIVALS])
    return list(map(int, rivals))


def _passing(test: Expr, candidates: Sequence[int]) -> Vector:
    rule = compiled(test, "TermRule")
    return np.array([rule(n) for n in candidates], bool)


def sieves(terms: Sequence[int], key: Callable[[Expr], float]) -> Iterator[tuple[Expr, ...]]:
    """Propose sets of tests that some positive terms pass, and that numbers between them fail.

    Only the few tests with the least `key` are combined. Neither all terms nor all the numbers
    between them are tried, so the caller must check.
    """
    terms = [term for term in terms[:_MOST_TERMS] if term <= _LARGEST]
    if len(terms) < FEWEST_TERMS:
        return
    tests = sorted(dict.fromkeys(_tests(terms)), key=key)
    if not (missing := _rivals(terms, primes=node("isprime", "n") in tests)):
        return
    passing = {test: _passing(test, missing) for test in tests[:_MOST_TESTS]}
    for chosen in (own for size in (1, 2, 3) for own in combinations(passing, size)):
        others = np.array(missing)[np.logical_and.reduce([passing[test] for test in chosen])]
        if not len(others):
            yield chosen
        elif len(chosen) < 3 and (classes := _classes(np.array(terms), others)):
            yield (classes, *chosen)
