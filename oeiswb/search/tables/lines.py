"""The sequences inside a table's formula: its edges, its factors and its series.

Each is known to a dozen terms or so, and is named as cheaply as possible: by a closed form, by
another plain rule, or by an entry.
"""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from oeiswb.expr.expressions import Expression
from oeiswb.expr.parameters import SOURCE_LETTERS, compiled
from oeiswb.expr.printers.rule import rewritten
from oeiswb.recipes.polynomials import polynomial_text
from oeiswb.recipes.tree import Call, Listed, Recipe, call
from oeiswb.search.evidence.costs import constant_cost, expression_cost
from oeiswb.search.evidence.prices import ENDLESS_BITS
from oeiswb.search.finder import Finder
from oeiswb.search.plain_rules import plain_rule
from oeiswb.search.sources import Fit

_FEWEST = 4  # terms that can point to a named sequence or to an entry
_MOST = 30
_PLAIN_ENOUGH = 14.0  # bits: no entry is sought for a line whose rule costs less
_NAMED = (
    "factorial(n)",
    "catalan(n)",
    "fibonacci(n)",
    "lucas(n)",
    "binomial(2*n,n)",
    "binomial(2*n+1,n)",
    "binomial(n,n//2)",
    "factorial(2*n)/(2^n*factorial(n))",
    "factorial(2*n)/factorial(n)",
    "2^n*factorial(n)",
    "factorial(n)^2",
    "factorial(2*n)",
    "factorial(2*n+1)",
    "n*factorial(n)",
    "n^n",
    "(n+1)^n",
    "(n+1)^(n-1)",
    "n*2^n",
    "fibonacci(2*n)",
    "fibonacci(2*n+1)",
    "fibonacci(n)^2",
    "binomial(3*n,n)",
    "binomial(3*n,n)/(2*n+1)",
    "2^binomial(n,2)",
    "prime(n+1)",
    "totient(n+1)",
    "mobius(n+1)",
    "sigma(n+1)",
    "tau(n+1)",
)


def at(rule: str, index: str) -> str:
    """Put an index for n in a rule, and bracket the whole.

    >>> at("2*n+1", "n-k")
    '(2*(n-k)+1)'
    """
    return "(" + re.sub(r"\bn\b", f"({index})", rule) + ")"


class Line(NamedTuple):
    """A sequence from n = 0. After the terms of its `head` it is a `rule` in n.

    The rule may call its `source` as a(...). The `cost` of the whole is in bits.
    """

    rule: str
    cost: float
    head: tuple[int, ...] = ()
    source: Recipe | None = None

    @property
    def whole_rule(self) -> str:
        """Return a rule that also gives the head."""
        return "".join(f"{term} if n == {n} else " for n, term in enumerate(self.head)) + self.rule

    def recipe(self) -> Recipe:
        """Return the line as a recipe of its own, which counts by position from 1."""
        if self.source is None:
            tail: Recipe = call("formula", rewritten(self.rule, n=f"n-1+{len(self.head)}"))
        else:
            rule, start = compiled(self.rule, "TableRule"), len(self.head)
            first, second = (rule.fraction(n, 0, (None, lambda _: 1)) for n in (start, start + 1))
            tail = self.source if first == second else call("alternate", self.source)
            if first != 1:
                tail = call("affine", tail, first.numerator, 0, over=first.denominator)
        return call("prepend", Listed(self.head), tail) if self.head else tail


class Sources(list[Recipe]):
    """The sources of a table's rule, which calls them a, b, c, ..."""

    def term(self, line: Line, index: str, whole: bool = True) -> str:
        """Write a line's term at an index. Unless `whole`, the index lies beyond its head."""
        rule = line.whole_rule if whole else line.rule
        if line.source is None and "/" in index and len(re.findall(r"\bn\b", rule)) > 1:
            return f"{self.letter(line.recipe())}({index})"  # a long index is written only once
        if line.source is not None:
            rule = re.sub(r"\ba\(", f"{self.letter(line.source)}(", rule)
        return at(rule, index)

    def letter(self, source: Recipe) -> str:
        """Return the letter of a source, which is added if it is new."""
        if source not in self:
            self.append(source)
        return SOURCE_LETTERS[self.index(source)]


def _times(scale: Fraction, rule: str) -> str:
    return polynomial_text({f"({rule})": scale}) if scale != 1 else rule


def _shape(terms: Sequence[int]) -> tuple[Fraction, ...]:
    """Return what some terms have in common with their multiples."""
    unit = next((term for term in terms if term), 1)
    return tuple(Fraction(term, unit) for term in terms[:_FEWEST])


@cache
def _named() -> dict[tuple[Fraction, ...], list[tuple[str, list[int]]]]:
    """Return the named sequences, shifted and with alternating signs, by their first terms."""
    known: dict[tuple[Fraction, ...], list[tuple[str, list[int]]]] = {}
    for text in _NAMED:
        values = list(map(compiled(text, "RowRule"), range(_MOST + 3)))
        for shift in range(4):
            rule, terms = at(text, f"n+{shift}") if shift else text, values[shift:]
            signed = [(-1) ** n * term for n, term in enumerate(terms)]
            known.setdefault(_shape(terms), []).append((rule, terms))
            known.setdefault(_shape(signed), []).append((f"(-1)^n*{rule}", signed))
    return known


def _by_name(terms: Sequence[int]) -> Iterator[Line]:
    for skipped in range(min(2, len(terms) - _FEWEST - 1) + 1):
        tail = terms[skipped:]
        for rule, values in _named().get(_shape(tail), ()):
            scale = next(Fraction(x, y) for x, y in zip(tail, values, strict=False) if y)
            if all(x == scale * y for x, y in zip(tail, values, strict=False)):
                text = _times(scale, at(rule, f"n-{skipped}") if skipped else rule)
                yield _line(text, tuple(terms[:skipped]))
                return


def _line(
    rule: str, head: tuple[int, ...] = (), source: Recipe | None = None, cost: float = 0
) -> Line:
    cost += sum(2 + constant_cost(term, 0) for term in head)
    return Line(rule, cost + (0 if source else expression_cost(rewritten(rule))), head, source)


def _by_rule(terms: Sequence[int]) -> Iterator[Line]:
    if guess := plain_rule(terms):
        match guess.recipe:
            case Call("formula", (Expression() as rule,)):
                yield _line(at(rule.text, "n+1"))
            case Call("prepend", (Listed(head), Call("formula", (Expression() as rule,)))):
                yield _line(at(rule.text, f"n+1-{len(head)}"), head)
            case recipe:
                yield _line("a(n)", (), recipe, guess.cost)


def _by_entry(finder: Finder, terms: Sequence[int], scaled: bool) -> Iterator[Line]:
    """Look the terms up as they stand, then without their signs, then without their first."""
    fits: tuple[Fit, ...] = ("exact", "scale") if scaled else ("exact",)
    for skipped in range(2 if len(terms) > _FEWEST + 1 else 1):
        tail = terms[skipped:]
        signed = [(-1) ** n * term for n, term in enumerate(terms)][skipped:]
        readings = [("", tail)]
        if min(tail) < 0:
            readings += [("(-1)^n*", signed), ("-(-1)^n*", [-x for x in signed])]
            readings += [("-", [-x for x in tail])]
            readings.sort(key=lambda reading: min(reading[1]) < 0)
        for fit in fits:
            for sign, values in readings[:2]:
                for source in finder.find(dict(enumerate(values, 1)), fit, most=2)[:1]:
                    scale, index = Fraction(source.scale), f"n-{skipped}" if skipped else "n"
                    cost = source.cost + constant_cost(scale, 1) + 2 * bool(sign) + ENDLESS_BITS
                    rule = sign + _times(scale, f"a({index})")
                    yield _line(rule, tuple(terms[:skipped]), source.recipe, cost)
                    return


def line_for(finder: Finder, terms: Sequence[int], scaled: bool = False) -> Line | None:
    """Name some first terms as cheaply as possible. If `scaled`, an entry's multiples count too."""
    terms = tuple(terms[:_MOST])
    if len(set(terms)) == 1 and len(terms) > 1:
        return _line(str(terms[0]))

    def cheapest() -> Line | None:
        lines = [*_by_rule(terms), *_by_name(terms)]
        if len(terms) >= _FEWEST and all(line.cost > _PLAIN_ENOUGH for line in lines):
            lines += _by_entry(finder, terms, scaled)
        return min(lines, key=lambda line: line.cost, default=None)

    return finder.target.kept((Line, terms, scaled), cheapest)
