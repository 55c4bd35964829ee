"""Guessing a recurrence on a(2n) and a(2n+1), or in another base b up to 10.

The ansatz is a(b*q + r) = c a(q) + c' a(q+1) + c'' a(q-1) + ... + p(q), with a rule for each
residue r. In base 2 the rules may also give a(4q + r) from a(q), a(2q) and a(2q+1).

>>> ones = [bin(n).count("1") for n in range(32)]
>>> next(divide_and_conquer(ones, spare=4))[0].rule.terms(64)[-3:]
[5, 5, 6]
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np

from oeiswb.algebra.divide_and_conquer import DivideAndConquer, Part
from oeiswb.core.vectors import Vector
from oeiswb.guess.combinations import combined, residues_of
from oeiswb.guess.guesses import Guess
from oeiswb.guess.nullspace import independent_columns

_MOST_TERMS = 130
_LARGEST_DENOMINATOR = 4  # of a coefficient
# The base b, and the modulus m of the classes that have rules of their own.
_SCHEMES = ((2, 2), (3, 3), (4, 4), (10, 10), (2, 4), (5, 5), (6, 6), (7, 7), (8, 8), (9, 9))


def _parts(base: int, modulus: int, r: int) -> list[Part]:
    parts = [Part(0), Part(1, 0), Part(1)]
    if modulus > base:
        parts += [Part(base, shift) for shift in range(base + 1)]
    if base <= 4:
        parts += [Part(1, 1), Part(1, -1), Part(modulus, r - 1), Part(2)]
    return parts


class _Scheme:
    """The rules of one base and modulus, for terms whose first has the index `origin`."""

    def __init__(self, terms: Sequence[int], residues: Vector, origin: int, base: int, m: int):
        self._terms, self._residues, self._origin = terms, residues, origin
        self._base, self._modulus = base, m

    def rule(self, r: int, spare: int) -> tuple[dict[Part, Fraction], list[int]] | None:
        """Find the rule for the indexes m*q + r, and the terms that it is fitted to."""
        m, origin, parts = self._modulus, self._origin, _parts(self._base, self._modulus, r)
        first = 1 + (self._base <= 4) * (origin or m == 2)
        qs = np.arange(first, (len(self._terms) + origin - 1 - r) // m + 1)
        parts = parts[: max(0, len(qs) - spare)]
        if len(parts) < 2:
            return None
        places = [None if shift is None else slope * qs + shift - origin for slope, shift in parts]
        own = m * qs + r - origin
        screened = [
            qs**part.slope if at is None else self._residues[at]
            for part, at in zip(parts, places, strict=True)
        ]
        if len(parts) in independent_columns(np.stack([*screened, self._residues[own]], axis=1)):
            return None
        columns = {
            part: (qs**part.slope).tolist()
            if at is None
            else [self._terms[i] for i in map(int, at)]
            for part, at in zip(parts, places, strict=True)
        }
        found = combined(columns, [self._terms[i] for i in map(int, own)])
        if not found or any(c.denominator > _LARGEST_DENOMINATOR for c in found.multiples.values()):
            return None
        return found.multiples, own[: len(found.multiples) + 1].tolist()

    def guess(self, spare: int) -> Guess[DivideAndConquer] | None:
        """Find the rules of all the residues. One at least must use a term of a smaller index."""
        m, rules, fitted = self._modulus, [], []
        for r in range(m):
            if not (found := self.rule(r, spare)):
                return None
            rules.append(found[0])
            fitted += found[1]
        if not any(p.shift is not None and p.slope < m for rule in rules for p in rule):
            return None
        whole = DivideAndConquer(rules, self._origin)
        started = whole.started(self._terms, range(1, 2 * m + 2), checked=2 * m + 2)
        return Guess(started, sorted({*range(len(started.initial)), *fitted})) if started else None


def divide_and_conquer(terms: Sequence[int], spare: int) -> Iterator[list[Guess[DivideAndConquer]]]:
    """For each base that has any, yield the rules with the first term as a(0) and as a(1).

    Each residue class must have `spare` terms beyond those that fix its rule.
    """
    terms = terms[:_MOST_TERMS]
    (residues,) = residues_of([terms]).T
    for base, modulus in _SCHEMES:
        guesses = (
            _Scheme(terms, residues, origin, base, modulus).guess(spare) for origin in (0, 1)
        )
        if found := [guess for guess in guesses if guess]:
            yield found
