"""The sequences inside a table's formula: its edges, its factors and its series.

Each is known to a dozen terms or so, and is named as cheaply as possible: by a closed form, by
another plain rule, or by an entry.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from oeiswb.expr.expressions import Expression
from oeiswb.expr.parameters import SOURCE_LETTERS, compiled
from oeiswb.expr.polynomial_trees import (
    linear_combination,
    product,
    sum_of,
)
from oeiswb.expr.simplify import simplified
from oeiswb.expr.tree import (
    Expr,
    Node,
    node,
    operators,
    parsed,
    rewritten,
    substituted,
    walk,
)
from oeiswb.recipes.tree import Call, Listed, Recipe, call
from oeiswb.search.evidence.costs import constant_cost, expression_cost
from oeiswb.search.evidence.prices import ENDLESS_BITS
from oeiswb.search.evidence.prices.tables import HEAD_TERM_BITS, PLAIN_LINE_BITS, SIGN_BITS
from oeiswb.search.finder import Finder
from oeiswb.search.plain_rules import plain_rule
from oeiswb.search.sources import Fit

_FEWEST = 4  # terms that can point to a named sequence or to an entry
_MOST = 30
_ALTERNATING = parsed("(-1)^n")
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


def _shifted(rule: Expr, shift: int) -> Expr:
    """Put n + shift for n."""
    return substituted(rule, {"n": sum_of("n", shift)}) if shift else rule


class Line(NamedTuple):
    """A sequence from n = 0. After the terms of its `head` it is a `rule` in n.

    The rule may call its `source` as a(...). The `cost` of the whole is in bits.
    """

    rule: Expr
    cost: float
    head: tuple[int, ...] = ()
    source: Recipe | None = None

    @property
    def whole_rule(self) -> Expr:
        """Return a rule that also gives the head."""
        rule = self.rule
        for n, term in reversed(list(enumerate(self.head))):
            rule = node("cases", node("==", "n", n), term, rule)
        return rule

    def recipe(self) -> Recipe:
        """Return the line as a recipe of its own, which counts by position from 1."""
        if self.source is None:
            tail: Recipe = call("formula", simplified(_shifted(self.rule, len(self.head) - 1)))
        else:
            rule, start = compiled(self.rule, "TableRule"), len(self.head)
            first, second = (rule.fraction(n, 0, (None, lambda _: 1)) for n in (start, start + 1))
            tail = self.source if first == second else call("alternate", self.source)
            if first != 1:
                tail = call("affine", tail, first.numerator, 0, over=first.denominator)
        return call("prepend", Listed(self.head), tail) if self.head else tail


class Sources(list[Recipe]):
    """The sources of a table's rule, which calls them a, b, c, ..."""

    def term(self, line: Line, index: Expr, whole: bool = True) -> Expr:
        """Write a line's term at an index. Unless `whole`, the index lies beyond its head."""
        rule = line.whole_rule if whole else line.rule
        if line.source is None and "/" in operators(index) and list(walk(rule)).count("n") > 1:
            return node(self.letter(line.recipe()), index)  # a long index is written only once
        if line.source is not None:
            rule = _calling(self.letter(line.source), rule)
        return substituted(rule, {"n": index})

    def letter(self, source: Recipe) -> str:
        """Return the letter of a source, which is added if it is new."""
        if source not in self:
            self.append(source)
        return SOURCE_LETTERS[self.index(source)]


def _calling(letter: str, rule: Expr) -> Expr:
    """Give another letter to the source a of a rule."""

    def renamed(part: Expr) -> Expr:
        return Node(letter, part.args) if isinstance(part, Node) and part.op == "a" else part

    return rewritten(rule, renamed)


def _shape(terms: Sequence[int]) -> tuple[Fraction, ...]:
    """Return what some terms have in common with their multiples."""
    unit = next((term for term in terms if term), 1)
    return tuple(Fraction(term, unit) for term in terms[:_FEWEST])


@cache
def _named() -> dict[tuple[Fraction, ...], list[tuple[Expr, list[int]]]]:
    """Return the named sequences, shifted and with alternating signs, by their first terms."""
    known: dict[tuple[Fraction, ...], list[tuple[Expr, list[int]]]] = {}
    for text in _NAMED:
        values = list(map(compiled(text, "RowRule"), range(_MOST + 3)))
        for shift in range(4):
            rule, terms = _shifted(parsed(text), shift), values[shift:]
            signed = [(-1) ** n * term for n, term in enumerate(terms)]
            known.setdefault(_shape(terms), []).append((rule, terms))
            known.setdefault(_shape(signed), []).append((product(_ALTERNATING, rule), signed))
    return known


def _by_name(terms: Sequence[int]) -> Iterator[Line]:
    for skipped in range(min(2, len(terms) - _FEWEST - 1) + 1):
        tail = terms[skipped:]
        for rule, values in _named().get(_shape(tail), ()):
            scale = next(Fraction(x, y) for x, y in zip(tail, values, strict=False) if y)
            if all(x == scale * y for x, y in zip(tail, values, strict=False)):
                multiple = linear_combination({_shifted(rule, -skipped): scale})
                yield _line(multiple, tuple(terms[:skipped]))
                return


def _line(
    rule: Expr, head: tuple[int, ...] = (), source: Recipe | None = None, cost: float = 0
) -> Line:
    cost += sum(HEAD_TERM_BITS + constant_cost(term, 0) for term in head)
    return Line(rule, cost + (0 if source else expression_cost(simplified(rule))), head, source)


def _by_rule(terms: Sequence[int]) -> Iterator[Line]:
    if guess := plain_rule(terms):
        match guess.recipe:
            case Call("formula", (Expression(rule),)):
                yield _line(_shifted(rule, 1))
            case Call("prepend", (Listed(head), Call("formula", (Expression(rule),)))):
                yield _line(_shifted(rule, 1 - len(head)), head)
            case recipe:
                yield _line(node("a", "n"), (), recipe, guess.cost)


def _by_entry(finder: Finder, terms: Sequence[int], scaled: bool) -> Iterator[Line]:
    """Look the terms up as they stand, then without their signs, then without their first."""
    fits: tuple[Fit, ...] = ("exact", "scale") if scaled else ("exact",)
    for skipped in range(2 if len(terms) > _FEWEST + 1 else 1):
        tail = terms[skipped:]
        signed = [(-1) ** n * term for n, term in enumerate(terms)][skipped:]
        readings: list[tuple[Expr, Sequence[int]]] = [(1, tail)]
        if min(tail) < 0:
            readings += [(_ALTERNATING, signed), (node("neg", _ALTERNATING), [-x for x in signed])]
            readings += [(-1, [-x for x in tail])]
            readings.sort(key=lambda reading: min(reading[1]) < 0)
        for fit in fits:
            for sign, values in readings[:2]:
                for source in finder.find(dict(enumerate(values, 1)), fit, most=2)[:1]:
                    scale, term = Fraction(source.scale), node("a", sum_of("n", -skipped))
                    cost = source.cost + constant_cost(scale, 1) + ENDLESS_BITS
                    cost += SIGN_BITS * (sign != 1)
                    rule = product(sign, linear_combination({term: scale}))
                    yield _line(rule, tuple(terms[:skipped]), source.recipe, cost)
                    return


def line_for(finder: Finder, terms: Sequence[int], scaled: bool = False) -> Line | None:
    """Name some first terms as cheaply as possible. If `scaled`, an entry's multiples count too."""
    terms = tuple(terms[:_MOST])
    if len(set(terms)) == 1 and len(terms) > 1:
        return _line(terms[0])

    def cheapest() -> Line | None:
        lines = [*_by_rule(terms), *_by_name(terms)]
        if len(terms) >= _FEWEST and all(line.cost > PLAIN_LINE_BITS for line in lines):
            lines += _by_entry(finder, terms, scaled)
        return min(lines, key=lambda line: line.cost, default=None)

    return finder.target.kept((Line, terms, scaled), cheapest)
