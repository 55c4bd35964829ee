"""Lists of all the numbers that pass a test, such as the primes that are 3 modulo 8."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, product
from math import gcd, isqrt

import numpy as np

from oeiswb.core.vectors import Vector
from oeiswb.expr.functions import FUNCTIONS, isprime
from oeiswb.expr.parameters import compiled
from oeiswb.kinds.sequences.writing import expanded
from oeiswb.recipes.polynomials import gives
from oeiswb.recipes.tree import Listed, Recipe, call
from oeiswb.search.evidence.costs import expression_cost
from oeiswb.search.guessers import AHEAD, Guesser
from oeiswb.search.kind import Proposal
from oeiswb.search.views.sequence_views import INCREASING, SequenceView

_LARGEST = 100_000  # term that a test is sought on
_MOST_TERMS = 80
_FEWEST_CHECKED = 10
_EXCEPTIONS = 2  # first terms that need not pass
_LARGEST_MODULUS = 200
_SEEN_IN_EACH_CLASS = 4  # terms, on average, before a class without any is taken to have none
_MOST_TESTS = 6
_MOST_RIVALS = 1000
_CHOICE_BITS = 6.0  # for choosing a test, beyond what its text costs
_COUNTED = ("tau", "mobius", "hammingweight", "digitsum")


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


def _prime_tests(terms: Sequence[int]) -> Iterator[str]:
    """Yield the polynomials f, linear or of one higher power, for which all f(term) are prime."""
    primes = _Primes(_LARGEST)
    slopes, shifts = (own.ravel() for own in np.mgrid[1:121, -120:121])
    for exponent in (1, 2, 3, 4):
        small = (exponent == 1) | (slopes <= 24 // exponent)
        b, c = slopes[small], shifts[small]
        for term in terms[:_FEWEST_CHECKED]:
            if term**exponent < 1 << 50:
                keep = primes.among(values := b * term**exponent + c)
                for p in (2, 3, 5, 7, 11, 13):
                    keep &= (values % p != 0) | (values == p)
                b, c = b[keep], c[keep]
        for slope, shift in zip(b.tolist(), c.tolist(), strict=True):
            if all(isprime(slope * term**exponent + shift) for term in terms):
                yield f"isprime({expanded([shift, *[0] * (exponent - 1), slope], 'n')})"
    for c, b in product((1, -1), (1, -1)):
        if all(isprime(term * (term + b) + c) for term in terms):
            yield f"isprime({expanded([c, b, 1], 'n')})"
    for divisor in range(2, 13):
        if len({term % divisor for term in terms}) == 1:
            for shift in range(-(terms[0] % divisor) - 2 * divisor, 2 * divisor, divisor):
                if all(isprime((term + shift) // divisor) for term in terms):
                    form = f"({expanded([shift, 1], 'n')})" if shift else "n"
                    yield f"n % {divisor} == {terms[0] % divisor} and isprime({form}/{divisor})"


def _tests(terms: Sequence[int]) -> Iterator[str]:
    """Yield the tests that all these positive terms pass."""
    yield from _prime_tests(terms)
    if not any(map(isprime, terms)):
        yield "not isprime(n)"
    for name in _COUNTED:
        values = set(map(FUNCTIONS[name].call, terms))
        if len(values) == 1:
            yield f"{name}(n) == {min(values)}"
        elif name == "mobius" and 0 not in values:
            yield "mobius(n) != 0"
    for name in ("sigma", "totient", "tau", "hammingweight", "digitsum"):
        own = list(map(FUNCTIONS[name].call, terms))
        common = gcd(*(value - own[0] for value in own))
        if 1 < common <= _LARGEST_MODULUS:
            yield f"{name}(n) % {common} == {own[0] % common}"
        if len(set(own)) > 1 and all(map(isprime, own)):
            yield f"isprime({name}(n))"
        if all(term % value == 0 for term, value in zip(terms, own, strict=True)):
            yield f"n % {name}(n) == 0"
    for base in range(3, 10):
        if len(values := {FUNCTIONS["digitsum"].call(term, base) for term in terms}) == 1:
            yield f"digitsum(n, {base}) == {min(values)}"


def _classes(members: Vector, others: Vector) -> str | None:
    """Return a test on the residues to the least modulus that parts these numbers from those."""
    for modulus in range(2, _LARGEST_MODULUS + 1):
        inside = np.bincount(members % modulus, minlength=modulus) > 0
        if inside.sum() * _SEEN_IN_EACH_CLASS > len(members) or inside[others[:50] % modulus].any():
            continue
        if not inside[others % modulus].any():
            kept, left = np.flatnonzero(inside), np.unique(others % modulus)
            if len(left) < len(kept):
                return " and ".join(f"n % {modulus} != {r}" for r in left)
            either = " or ".join(f"n % {modulus} == {r}" for r in kept)
            return f"({either})" if len(kept) > 1 else either
    return None


class Sieves(Guesser):
    """The terms are all the n that pass one or two tests, and lie in some residue classes.

    A test says that b*n^k + c or (n + c)/b is prime, or that tau, mobius, sigma, totient or a sum
    of digits has some value or residue. The twin primes pass isprime(n) and isprime(n + 2).
    """

    name = "sieve"
    words = "the numbers that pass tests of primality, residues, divisors or digit sums"
    effort = 54.0
    fewest_terms = _FEWEST_CHECKED + _EXCEPTIONS
    views = (INCREASING,)
    after_entries = True
    examples = ("A142662", "A108726", "A174100", "A126330", "A066502", "A215280")
    misses = {"A005101": "no test compares sigma(n) with 2*n"}

    def rules(self, view: SequenceView, hint: None) -> Iterator[Proposal]:
        terms = [term for term in view.terms[:_MOST_TERMS] if term <= _LARGEST]
        if len(terms) < self.fewest_terms:
            return
        later = terms[_EXCEPTIONS:]
        tests = sorted(set(_tests(later)), key=lambda test: (expression_cost(test), test))
        missing = _rivals(later, primes="isprime(n)" in tests)
        passing = {test: _passing(test, missing) for test in tests[:_MOST_TESTS]}
        choices = [own for size in (1, 2, 3) for own in combinations(passing, size)]
        found = []
        for chosen in choices if missing else ():
            others = np.array(missing)[np.logical_and.reduce([passing[test] for test in chosen])]
            if not len(others):
                found.append(chosen)
            elif len(chosen) < 3 and (classes := _classes(np.array(later), others)):
                found.append((classes, *chosen))
        for chosen in sorted(found, key=lambda own: expression_cost(" and ".join(own)))[:2]:
            test = " and ".join(chosen)
            yield Proposal(_listing(view, test), doubt=_CHOICE_BITS * len(chosen), ahead=AHEAD)


def _rivals(terms: Sequence[int], primes: bool) -> list[int]:
    """Return some numbers between the terms that a test must refuse. The judge tries them all."""
    between = np.setdiff1d(np.arange(terms[0], terms[-1]), terms)
    rivals = between[:_MOST_RIVALS]
    if primes:
        rivals = np.union1d(rivals, between[_Primes(terms[-1]).among(between)][:_MOST_RIVALS])
    return list(map(int, rivals))


def _passing(test: str, candidates: Sequence[int]) -> Vector:
    rule = compiled(test, "TermRule")
    return np.array([rule(n) for n in candidates], bool)


def _listing(view: SequenceView, test: str) -> Recipe:
    """Begin the list as early as the terms allow, and put any exceptions in front."""
    terms = view.terms
    n = terms[_EXCEPTIONS]
    while n > 0 and gives(f"1 if {test} else 0", n - 1, int(n - 1 in terms[:_EXCEPTIONS])):
        n -= 1
    before = tuple(term for term in terms[:_EXCEPTIONS] if term < n)
    n = max(n, 1) if terms[0] else n
    recipe = call("numbers", test) if n == 1 else call("numbers", test, n)
    return call("prepend", Listed(before), recipe) if before else recipe
