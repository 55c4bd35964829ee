"""Guessing a multiplicative function's rule at the prime powers p^e.

The ansatz is a(p^e) = c_1 f_1(p, e) + c_2 f_2(p, e) + c_3 f_3(p, e), with each f among a hundred
familiar shapes. The primes themselves may have another rule, and so may one or two small primes.

>>> from oeiswb.expr.tree import size
>>> totients = [1, 1, 2, 2, 4, 2, 6, 4, 6, 4, 10, 4, 12, 6, 8, 8, 16, 6, 18, 8, 12, 10, 22, 8, 20]
>>> search = PrimePowerSearch(lambda rules: min(rules, key=size, default=None), spare=2)
>>> next(search.rules(totients)) == parsed("(p - 1)*p^(e - 1)")
True
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import islice
from math import prod

import numpy as np
from flint import fmpz

from oeiswb.core.vectors import Vector
from oeiswb.expr.parameters import compiled
from oeiswb.expr.polynomial_trees import Number, expanded, linear_combination, power, product
from oeiswb.expr.tree import Expr, node, parsed, substituted
from oeiswb.guess.combinations import combined, residues_of, sparse_choices

PrimePower = tuple[int, int]
Values = Mapping[PrimePower, int]

_MOST_TERMS = 128
_MOST_DEGREE = 12  # of a(p) as a polynomial in p
_MOST_TRIED = 6
# Primes that may have rules of their own.
_EXCEPTIONS = ((), (2,), (3,), (5,), (7,), (2, 3), (2, 5))
_SHAPES = (
    *("1", "p^e", "e", "p^(e-1)", "p", "(-1)^e", "e^2", "2^e", "e//2", "e*p^e", "e*p^(e-1)"),
    *("p^(e+1)", "p^2", "e*p", "e^3", "3^e", "p^(e//2)", "p^((e+1)//2)", "p^(e%2)", "e//3"),
    *("p^(2*(e//2))", "p^(2*((e-1)//2)+1)", "p^(e%3)", "p^(e//3)", "p^((e+2)//3)", "p^min(e, 2)"),
    *("(-p)^e", "(-1)^e*e", "(-1)^e*p", "(p^e - (-1)^e)/(p + 1)", "(p^(e+1) + (-1)^e)/(p + 1)"),
    *("(p^(e+1) - 1)/(p - 1)", "(p^e - 1)/(p - 1)", "(p^(2*(e//2)+2) - 1)/(p^2 - 1)"),
    *("p^e*(p^(e+1) - 1)/(p - 1)", "(p^(2*e+1) + 1)/(p + 1)", "(p^(2*e+1) - 1)/(p - 1)"),
    *("p^(2*e-1)", "p^(3*e-1)", "p^(3*e-2)", "e*p^(2*e)", "tau(e)", "sigma(e)", "factorial(e)"),
)
_SHAPES_IN_HIGHER_POWERS = ("p^(e-2)", "e*p^(e-2)", "p^(2*e-3)", "p^(2*e-4)")  # for e > 1


def _power_of_p(slope: int, shift: int) -> Expr:
    return power("p", expanded([shift, slope], "e"))


@cache
def _shapes() -> list[Expr]:
    sum_of_powers = parsed("(p^(k*e+k) - 1)/(p^k - 1)")
    return [
        *map(parsed, _SHAPES),
        *(_power_of_p(k, shift) for k in range(2, 7) for shift in (0, -k)),
        *(substituted(sum_of_powers, {"k": k}) for k in range(2, _MOST_DEGREE + 1)),
    ]


@cache
def _factored(n: int) -> tuple[PrimePower, ...]:
    return tuple((int(p), e) for p, e in fmpz(n).factor())


@cache
def _prime_powers() -> list[PrimePower]:
    factored = map(_factored, range(2, _MOST_TERMS + 1))
    return [own[0] for own in factored if len(own) == 1]


def is_multiplicative(terms: Sequence[int]) -> bool:
    """Tell whether the first a(n), from a(1), are the products of their a(p^e)."""
    return all(
        terms[n - 1] == prod(terms[p**e - 1] for p, e in _factored(n))
        for n in range(6, min(len(terms), _MOST_TERMS) + 1)
    )


@lru_cache(1024)
def _column(shape: Expr) -> tuple[dict[PrimePower, Number], Vector]:
    """Return a shape's value at every prime power, and the residues of those."""
    rule = compiled(shape, "PrimePowerRule")
    values = {(p, e): rule.fraction(p, e) for p, e in _prime_powers()}
    return values, residues_of([list(values.values())])


def _combination(shapes: Sequence[Expr], values: Values) -> Expr | None:
    """Write some values in these shapes: positive multiples first, and a constant after others."""
    columns = {shape: [_column(shape)[0][key] for key in values] for shape in shapes}
    if not (found := combined(columns, list(values.values()))):
        return None
    ordered = sorted(found.multiples.items(), key=lambda part: (part[1] < 0, part[0] == 1))
    return linear_combination(dict(ordered))


def _cases(variable: str, value: int, there: Expr | None, elsewhere: Expr | None) -> Expr | None:
    if there is None or elsewhere is None:
        return None
    return node("cases", node("==", variable, value), there, elsewhere)


@dataclass(frozen=True)
class PrimePowerSearch:
    """The search for a rule in p and e, each part of which must predict `spare` values.

    Of the trees that fit a part, the caller may `choose` one, or refuse them all. A search that is
    not `thorough` takes two shapes at most, and no exceptional prime but 2.
    """

    choose: Callable[[Iterable[Expr]], Expr | None]
    spare: int
    thorough: bool = True

    def rules(self, terms: Sequence[int]) -> Iterator[Expr]:
        """Yield rules that hold at the prime powers, given the terms from a(1) on."""
        values = {(p, e): terms[p**e - 1] for p, e in _prime_powers() if p**e <= len(terms)}
        for primes in _EXCEPTIONS if self.thorough else _EXCEPTIONS[:2]:
            usual = {key: value for key, value in values.items() if key[0] not in primes}
            if (general := self._general(usual)) is None:
                continue
            rule: Expr | None = general
            for p in reversed(primes):
                own = {key: value for key, value in values.items() if key[0] == p}
                if (rule := _cases("p", p, self._special(p, own, general), rule)) is None:
                    break
            if rule is not None:
                yield rule

    def _sparse(self, shapes: Sequence[Expr], values: Values, most: int) -> Expr | None:
        """Write some values as a combination of at most so many shapes."""
        if most < 1:
            return None
        if not any(values.values()):
            return 0
        rows = [_prime_powers().index(key) for key in values]
        matrix = np.hstack([_column(shape)[1] for shape in shapes])[rows]
        for size in sorted({min(most, 2), most}):
            choices = islice(sparse_choices(matrix, list(values.values()), size), _MOST_TRIED)
            rules = (_combination([shapes[k] for k in choice], values) for choice in choices)
            if (best := self.choose(rule for rule in rules if rule is not None)) is not None:
                return best
        return None

    def _general(self, values: Values) -> Expr | None:
        """Find one rule for all these prime powers, or one for primes and one for the others."""
        primes = {key: value for key, value in values.items() if key[1] == 1}
        higher = {key: value for key, value in values.items() if key[1] > 1}
        degree = min(_MOST_DEGREE, len(primes) - self.spare - 1)
        at_primes = _combination([power("p", k) for k in reversed(range(degree + 1))], primes)
        if at_primes is None:
            return None
        own = [power(at_primes, "e")]
        own += [product(at_primes, _power_of_p(k, -k)) for k in range(1, 7)]
        if isinstance(at_primes, int) and 2 < at_primes < _MOST_TERMS:
            own.append(node("binomial", node("+", "e", at_primes - 1), at_primes - 1))
        most = min(3 if self.thorough else 2, len(higher) - self.spare)
        if (rule := self._sparse([*_shapes(), *own], values, most)) is not None:
            return rule
        shapes = [*_shapes(), *map(parsed, _SHAPES_IN_HIGHER_POWERS)]
        rule = self._sparse(shapes, higher, min(most, len(higher) - self.spare - 1))
        return _cases("e", 1, at_primes, rule)

    def _special(self, p: int, values: Values, general: Expr) -> Expr | None:
        """Find the rule at one exceptional prime."""
        if set(values.values()) in ({0}, {1}):
            return max(values.values())
        shapes: list[Expr] = [1, power(p, "e"), "e", power(p, node("-", "e", 1))]
        shapes += [power(base, "e") for base in (-1, p**2, p**3)] + [product("e", power(p, "e"))]
        most = min(3, max(1, len(values) - self.spare)) if len(values) > 1 else 0
        if (rule := self._sparse([*shapes, general], values, most)) is not None:
            return rule
        (_, first), *higher = values.items()
        rule = self._sparse(shapes, dict(higher), min(2, len(higher) - self.spare))
        return _cases("e", 1, first, rule)
