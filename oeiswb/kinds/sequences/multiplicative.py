"""Multiplicative sequences, stated by their values at the prime powers."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cache, lru_cache
from itertools import islice
from math import prod

import numpy as np
from flint import fmpz

from oeiswb.core.vectors import Vector
from oeiswb.expr.expressions import Number
from oeiswb.expr.parameters import compiled
from oeiswb.guess.combinations import combined, residues_of, sparse_choices
from oeiswb.kinds.sequences.writing import power, times
from oeiswb.recipes.polynomials import polynomial_text
from oeiswb.recipes.tree import call
from oeiswb.search.evidence.costs import expression_cost
from oeiswb.search.guessers import AHEAD, Guesser
from oeiswb.search.kind import Lead, Proposal
from oeiswb.search.views.sequence_views import FROM_ONE, SequenceView

PrimePower = tuple[int, int]

_MOST_TERMS = 128
_MOST_DEGREE = 12  # of a(p) as a polynomial in p
_SPARE = 2  # values that each part of a rule must predict
_MOST_TRIED = 6
_MOST_BITS = 45.0  # in a rule that few values confirm
# Primes that may have rules of their own.
_EXCEPTIONS = ((), (2,), (3,), (5,), (7,), (2, 3), (2, 5))
_SHAPES = [
    *("", "p^e", "e", "p^(e-1)", "p", "(-1)^e", "e^2", "2^e", "e//2", "e*p^e", "e*p^(e-1)"),
    *("p^(e+1)", "p^2", "e*p", "e^3", "3^e", "p^(e//2)", "p^((e+1)//2)", "p^(e%2)", "e//3"),
    *("p^(2*(e//2))", "p^(2*((e-1)//2)+1)", "p^(e%3)", "p^(e//3)", "p^((e+2)//3)", "p^min(e, 2)"),
    *("(-p)^e", "(-1)^e*e", "(-1)^e*p", "(p^e - (-1)^e)/(p + 1)", "(p^(e+1) + (-1)^e)/(p + 1)"),
    *("(p^(e+1) - 1)/(p - 1)", "(p^e - 1)/(p - 1)", "(p^(2*(e//2)+2) - 1)/(p^2 - 1)"),
    *("p^e*(p^(e+1) - 1)/(p - 1)", "(p^(2*e+1) + 1)/(p + 1)", "(p^(2*e+1) - 1)/(p - 1)"),
    *("p^(2*e-1)", "p^(3*e-1)", "p^(3*e-2)", "e*p^(2*e)", "tau(e)", "sigma(e)", "factorial(e)"),
    *(f"p^({k}*e{shift})" for k in range(2, 7) for shift in ("", f"-{k}")),
    *(f"(p^({k}*e+{k}) - 1)/(p^{k} - 1)" for k in range(2, _MOST_DEGREE + 1)),
]
_HIGHER_SHAPES = [*_SHAPES, "p^(e-2)", "e*p^(e-2)", "p^(2*e-3)", "p^(2*e-4)"]  # for e > 1


@lru_cache(1024)
def _factored(n: int) -> tuple[PrimePower, ...]:
    return tuple((int(p), e) for p, e in fmpz(n).factor())


@cache
def _prime_powers() -> list[PrimePower]:
    factored = map(_factored, range(2, _MOST_TERMS + 1))
    return [own[0] for own in factored if len(own) == 1]


@lru_cache(1024)
def _column(shape: str) -> tuple[dict[PrimePower, Number], Vector]:
    """Return a shape's value at every prime power, and the residues of those."""
    rule = compiled(shape or "1", "PrimePowerRule")
    values = {(p, e): rule.fraction(p, e) for p, e in _prime_powers()}
    return values, residues_of([list(values.values())])


def _written(shapes: Sequence[str], values: Mapping[PrimePower, int]) -> str | None:
    columns = {shape: [_column(shape)[0][key] for key in values] for shape in shapes}
    found = combined(columns, list(values.values()))
    if not found:
        return None
    # A quotient that is rounded needs brackets before it is multiplied.
    return polynomial_text(
        {
            f"({shape})" if shape.startswith("e//") and len(shapes) + abs(c) > 2 else shape: c
            for shape, c in sorted(found.multiples.items(), key=lambda p: (p[1] < 0, not p[0]))
        }
    )


def _sparse(shapes: Sequence[str], values: Mapping[PrimePower, int], most: int) -> str | None:
    """Write some values as the simplest combination of at most so many shapes."""
    if most < 1:
        return None
    rows = [_prime_powers().index(key) for key in values]
    matrix = np.hstack([_column(shape)[1] for shape in shapes])[rows]
    for size in sorted({min(most, 2), most}):
        choices = islice(sparse_choices(matrix, list(values.values()), size), _MOST_TRIED)
        texts = (_written([shapes[k] for k in choice], values) for choice in choices)
        best = min(
            filter(None, texts), key=expression_cost, default="0" * (not any(values.values()))
        )
        if best and expression_cost(best) <= _MOST_BITS:
            return best
    return None


def _general(values: Mapping[PrimePower, int], most: int) -> str | None:
    """Find one rule for all these prime powers, or one for the primes and one for the others."""
    primes = {key: value for key, value in values.items() if key[1] == 1}
    higher = {key: value for key, value in values.items() if key[1] > 1}
    degree = min(_MOST_DEGREE, len(primes) - _SPARE - 1)
    at_primes = _written([power("p", k) for k in reversed(range(degree + 1))], primes)
    if at_primes is None:
        return None
    f = at_primes if at_primes.isalnum() else f"({at_primes})"
    own = [f"{f}^e", *(times(f, f"p^({k}*e-{k})".replace("1*", "")) for k in range(1, 7))]
    if at_primes.isdigit() and 2 < (k := int(at_primes)) < _MOST_TERMS:
        own.append(f"binomial(e + {k - 1}, {k - 1})")
    most = min(most, len(higher) - _SPARE)
    if rule := _sparse([*_SHAPES, *own], values, most):
        return rule
    rule = _sparse(_HIGHER_SHAPES, higher, min(most, len(higher) - _SPARE - 1))
    return rule and f"{at_primes} if e == 1 else {rule}"


def _special(p: int, values: Mapping[PrimePower, int], general: str) -> str | None:
    """Find the rule at one exceptional prime."""
    shapes = ["", f"{p}^e", "e", f"{p}^(e-1)", "(-1)^e", f"{p * p}^e", f"{p**3}^e", f"e*{p}^e"]
    most = min(3, max(1, len(values) - _SPARE)) if len(values) > 1 else 0
    if not any(values.values()) or set(values.values()) == {1}:
        return str(max(values.values()))
    if rule := _sparse([*shapes, f"({general})"], values, most):
        return rule
    (_, first), *higher = values.items()
    rule = _sparse(shapes, dict(higher), min(2, len(higher) - _SPARE))
    return rule and f"({first} if e == 1 else {rule})"


class Multiplicative(Guesser):
    """a(m*n) = a(m)*a(n) for coprime m and n, and a(p^e) is a short sum of familiar shapes.

    The shapes are such as p^e, e, p^(e-1) and (p^(e+1) - 1)/(p - 1). Euler's totient has
    a(p^e) = p^e - p^(e-1). One or two small primes may have rules of their own.
    """

    name = "multiplicative"
    words = "multiplicative functions, by their values at prime powers"
    effort = 3.0
    fewest_terms = 16
    views = (FROM_ONE,)
    sweep_views = None
    examples = ("A000010", "A034448", "A167352", "A111218", "A000593")
    misses = {"A000594": "Ramanujan's tau(p) is no polynomial in p"}

    def leads(self, views: Sequence[SequenceView]) -> Iterator[Lead[SequenceView]]:
        for view in views:
            terms = view.terms[:_MOST_TERMS]
            if all(
                terms[n - 1] == prod(terms[p**e - 1] for p, e in _factored(n))
                for n in range(6, len(terms) + 1)
            ):
                yield Lead(view)

    def rules(self, view: SequenceView, hint: None) -> Iterator[Proposal]:
        terms, thorough = view.terms, self.context.thorough
        values = {(p, e): terms[p**e - 1] for p, e in _prime_powers() if p**e <= len(terms)}
        for primes in _EXCEPTIONS if thorough else _EXCEPTIONS[:2]:
            usual = {key: value for key, value in values.items() if key[0] not in primes}
            rule = general = _general(usual, 3 if thorough else 2)
            for p in reversed(primes):
                own = {key: value for key, value in values.items() if key[0] == p}
                special = rule and general and _special(p, own, general)
                rule = special and f"{special} if p == {p} else {rule}"
            if rule:
                remark = "Multiplicative, if the first term is a(1)." * view.direct
                yield Proposal(call("multiplicative", rule), ahead=AHEAD, remark=remark)
