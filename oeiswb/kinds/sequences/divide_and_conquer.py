"""Recurrences on a(2n) and a(2n+1), or in another base: the k-regular sequences."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from oeiswb.core.vectors import Vector
from oeiswb.guess.combinations import combined, residues_of
from oeiswb.guess.nullspace import independent_columns
from oeiswb.kinds.sequences.writing import expanded, power
from oeiswb.recipes.polynomials import polynomial_text
from oeiswb.search.evidence.prices import ANSATZ_BITS
from oeiswb.search.guessers import AHEAD, Guesser
from oeiswb.search.kind import Proposal
from oeiswb.search.views.sequence_views import WHOLE, SequenceView

_MOST_TERMS = 130
_SPARE = 4  # terms of each residue class, beyond those that fix its rule
_LARGEST_DENOMINATOR = 4  # of a coefficient
# The base b, and the modulus m of the classes that have rules of their own.
_SCHEMES = ((2, 2), (3, 3), (4, 4), (10, 10), (2, 4), (5, 5), (6, 6), (7, 7), (8, 8), (9, 9))


class Part(NamedTuple):
    """What a rule may use for the index m*q + r: a(slope*q + shift), or else q^slope."""

    slope: int
    shift: int | None = None


def _parts(base: int, modulus: int, r: int) -> list[Part]:
    parts = [Part(0), Part(1, 0), Part(1)]
    if modulus > base:
        parts += [Part(base, shift) for shift in range(base + 1)]
    if base <= 4:
        parts += [Part(1, 1), Part(1, -1), Part(modulus, r - 1), Part(2)]
    return parts


def _in_n(slope: int, shift: int, modulus: int, r: int, origin: int) -> str:
    """Write slope*q + shift in the position n, given that the index n - 1 + origin is m*q + r."""
    ratio = Fraction(slope, modulus)
    return polynomial_text({"n": ratio, "": ratio * (origin - 1 - r) + shift})


class _Scheme:
    """The rules of one base and modulus, for terms whose first has the index `origin`."""

    def __init__(self, terms: Sequence[int], residues: Vector, origin: int, base: int, m: int):
        self._terms, self._residues, self._origin = terms, residues, origin
        self._base, self._modulus = base, m

    def rule(self, r: int) -> tuple[dict[Part, Fraction], list[int]] | None:
        """Find the rule for the indexes m*q + r, and the terms that it is fitted to."""
        m, origin, parts = self._modulus, self._origin, _parts(self._base, self._modulus, r)
        first = 1 + (self._base <= 4) * (origin or m == 2)
        qs = np.arange(first, (len(self._terms) + origin - 1 - r) // m + 1)
        parts = parts[: max(0, len(qs) - _SPARE)]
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
            str(k): (qs**part.slope).tolist()
            if at is None
            else [self._terms[i] for i in map(int, at)]
            for k, (part, at) in enumerate(zip(parts, places, strict=True))
        }
        found = combined(columns, [self._terms[i] for i in map(int, own)])
        if not found or any(c.denominator > _LARGEST_DENOMINATOR for c in found.multiples.values()):
            return None
        multiples = {parts[int(k)]: c for k, c in found.multiples.items()}
        return multiples, own[: len(multiples) + 1].tolist()

    def text(self, rules: Sequence[dict[Part, Fraction]]) -> str:
        """Write the rules of all the classes as one rule in the position n."""
        m, origin = self._modulus, self._origin
        index = "n" if origin else "(n - 1)"
        *others, constants = ({p: c for p, c in rule.items() if p != Part(0)} for rule in rules)
        steps = {
            rule.get(Part(0), 0) - r * rules[1].get(Part(0), 0) for r, rule in enumerate(rules)
        }
        alike = steps == {0} and all(own == constants for own in others)
        if alike and m > 2 and set(constants) == {Part(1, 0)}:  # a function of the digits
            earlier = f"a({index}//{m}{'' if origin else ' + 1'})"
            return polynomial_text(
                {earlier: constants[Part(1, 0)], f"({index} % {m})": rules[1].get(Part(0), 0)}
            )
        texts = [self._one(rule, r) for r, rule in enumerate(rules)]
        cases = (f"{text} if {index} % {m} == {r} else " for r, text in enumerate(texts[:-1]))
        return "".join(cases) + texts[-1]

    def remark(self, rules: Sequence[dict[Part, Fraction]]) -> str:
        """State the rules in the customary way."""

        def term(slope: int, shift: int) -> str:
            return f"a({expanded([shift, slope], 'n')})"

        sides = (
            {
                power("n", slope) if shift is None else term(slope, shift): c
                for (slope, shift), c in own
            }
            for own in (sorted(rule.items(), key=lambda p: p[0].shift is None) for rule in rules)
        )
        equations = (
            f"{term(self._modulus, r)} = {polynomial_text(s)}" for r, s in enumerate(sides)
        )
        return f"With a({self._origin}) for the first term: {'; '.join(equations)}."

    def _one(self, rule: dict[Part, Fraction], r: int) -> str:
        m, origin = self._modulus, self._origin
        named = {
            f"a({_in_n(slope, shift + 1 - origin, m, r, origin)})": c
            for (slope, shift), c in rule.items()
            if shift is not None
        }
        c0, c1, c2 = (rule.get(Part(e), Fraction(0)) for e in range(3))
        d = origin - 1 - r  # q = (n + d)/m
        powers = {"n^2": c2 / m**2, "n": 2 * d * c2 / m**2 + c1 / m}
        free = polynomial_text({**powers, "": c2 * d * d / m**2 + c1 * d / m + c0})
        if not named or free == "0":
            return polynomial_text(named) if named else free
        return f"{polynomial_text(named)} + {free}".replace("+ -", "- ")


class DivideAndConquer(Guesser):
    """a(b*n + r) = c a(n) + c' a(n+1) + c'' a(n-1) + ... + p(n), with a rule for each residue r.

    Stern's sequence has a(2n) = a(n) and a(2n+1) = a(n) + a(n+1). The base b is 2 to 10. In base 2
    the rules may also give a(4n + r) from a(n), a(2n) and a(2n+1).
    """

    name = "divide and conquer"
    words = "recurrences on a(2n) and a(2n+1), also in other bases"
    effort = 4.0
    fewest_terms = 16
    views = (WHOLE,)
    shortens = True
    examples = ("A002487", "A000120", "A007953", "A189820")
    misses = {"A000002": "the Kolakoski sequence is not known to be regular"}

    def rules(self, view: SequenceView, hint: None) -> Iterator[Proposal]:
        terms = view.terms[:_MOST_TERMS]
        (residues,) = residues_of([terms]).T
        for base, modulus in _SCHEMES:
            found = []
            for origin in (0, 1):
                scheme = _Scheme(terms, residues, origin, base, modulus)
                if proposal := self._proposal(view, scheme, modulus):
                    found.append(proposal)
            yield from sorted(
                found, key=lambda proposal: len(proposal.remark or str(proposal.recipe))
            )

    @staticmethod
    def _proposal(view: SequenceView, scheme: _Scheme, modulus: int) -> Proposal | None:
        rules, fitted = [], []
        for r in range(modulus):
            if not (found := scheme.rule(r)):
                return None
            rules.append(found[0])
            fitted += found[1]
        if not any(p.shift is not None and p.slope < modulus for rule in rules for p in rule):
            return None
        rule = scheme.text(rules)
        start = next(
            (k for k in range(1, 2 * modulus + 2) if view.continues(rule, k, 2 * modulus + 2)), None
        )
        if start is None:
            return None
        positions = view.positions({*range(start), *fitted})
        remark = scheme.remark(rules) if " if " in rule else ""
        recipe, price = view.recurrence(rule, start), ANSATZ_BITS + modulus
        return Proposal(recipe, positions, price, ahead=AHEAD, remark=remark)
