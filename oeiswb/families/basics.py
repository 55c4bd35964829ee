"""Sequences from formulas and rules, and term-by-term arithmetic on others."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import count

from oeiswb.core.catalogue import define
from oeiswb.core.errors import InputError, UndefinedTermError
from oeiswb.core.integers import at_least, brief, checked, divide
from oeiswb.core.sequence import Finite, Seq
from oeiswb.core.stream import Stream
from oeiswb.expr.expressions import Number, as_function
from oeiswb.expr.parameters import RecurrenceRule, TermRule, compiled

_INTEGER = re.compile(r"-?[1-9][0-9]{0,99}")
_MULTIPLE = re.compile(r"(-?)(?:([1-9][0-9]{0,99})\*)?a\(n-([1-9][0-9]{0,8})\)")


def _listed(terms: Seq, what: str) -> list[int]:
    if not isinstance(terms, Finite):
        raise InputError(f"{what} must be a list such as [0, 1].")
    return list(terms.terms)


def earlier_terms(terms: Sequence[Number]) -> Callable[..., Number]:
    """Return the `a` that a recurrence calls. The list of terms may go on growing."""

    def earlier(n: int, *column: int) -> Number:
        if column:
            raise InputError("In a recurrence, a takes one index. For T(n, k), use `triangle`.")
        if not 1 <= n <= len(terms):
            raise UndefinedTermError(
                f"a({brief(n)}) is not among the {len(terms)} earlier terms. "
                "Give more starting terms."
            )
        return terms[n - 1]

    return earlier


def _any_step(rule: RecurrenceRule, terms: list[int]) -> Callable[[int], int]:
    step, earlier = compiled(rule, "RecurrenceRule"), (earlier_terms(terms),)
    return lambda n: step(n, earlier)


def _linear_step(rule: str, terms: list[int]) -> Callable[[int], int] | None:
    """Return a quicker step for the commonest rules, such as "2*a(n-1) - a(n-3) + 5"."""
    parts = rule.replace(" - ", " + -").split(" + ")
    free = int(parts.pop()) if _INTEGER.fullmatch(parts[-1]) else 0
    found = filter(None, map(_MULTIPLE.fullmatch, parts))
    multiples = [(int(m[1] + (m[2] or "1")), int(m[3])) for m in found]
    if not 0 < len(multiples) == len(parts) or max(k for _, k in multiples) > len(terms):
        return None
    return lambda _: checked(sum([c * terms[-k] for c, k in multiples], free))


@define("sequence", symbols="{rule}", words="the values of {rule}", example='formula("n^2 + 1")')
def formula(rule: TermRule) -> Seq:
    """Make the sequence whose term n is given by an expression, for n = 1, 2, 3, ...

    >>> formula("n^2 + 1").take(4)
    [2, 5, 10, 17]
    """
    return Seq(as_function(rule, "n"))


@define(
    "sequence",
    symbols="starting({start}, {rule})",
    words="a(n) = {rule}, starting with {start}",
    example='recurrence("a(n-1) + 2*a(n-2)", [0, 1])',
    cost=9,
)
def recurrence(rule: RecurrenceRule, start: Seq) -> Seq:
    """Continue the terms in `start` by a rule in n and earlier terms. The first term is a(1).

    >>> recurrence("(4*n - 6)*a(n-1)/n", [1]).take(6)
    [1, 1, 2, 5, 14, 42]
    """
    terms = _listed(start, "The start of a recurrence")
    step = _linear_step(str(rule), terms) or _any_step(rule, terms)

    def generate() -> Iterator[int]:
        yield from terms[:]
        for n in count(len(terms) + 1):
            terms.append(step(n))
            yield terms[-1]

    return Stream(generate)


@define(
    "sequence",
    symbols="{a}(n + {k})",
    words="{a} without its first {k} term(s)",
    example="drop(A000045, 1)",
    cost=0.5,
)
def drop(a: Seq, k: int) -> Seq:
    """Leave out the first k terms.

    >>> drop([0, 1, 1, 2], 1).take(3)
    [1, 1, 2]
    """
    k = at_least(0, k, "The number of terms to drop")
    return Seq(lambda n: a(n + k))


@define(
    "sequence",
    symbols="starting({start}, {a}(n - {length}))",
    words="{start}, followed by {a}",
    example="prepend([1], euler(A000012))",
    cost=2,
)
def prepend(start: Seq, a: Seq) -> Seq:
    """Put some terms in front, such as the leading 1 that a generating function has.

    >>> prepend([1], [2, 3, 5]).take(4)
    [1, 2, 3, 5]
    """
    terms = _listed(start, "The first argument of prepend")
    return Seq(lambda n: terms[n - 1] if n <= len(terms) else a(n - len(terms)))


@define(
    "sequence",
    symbols="({c}*{a}(n) + {d})/{over}",
    words="{a}, times {c}, plus {d}, divided by {over}",
    example="affine(A000045, 2, 3)",
    neutral={"c": 1, "d": 0, "over": 1},
    cost=0,
)
def affine(a: Seq, c: int, d: int, *, over: int = 1) -> Seq:
    """Replace each term x by (c*x + d)/over.

    >>> affine([1, 1, 2, 3], 2, 3).take(4)
    [5, 5, 7, 9]
    """
    over = at_least(1, over, "over")
    return Seq(lambda n: checked(divide(c * a(n) + d, over)))


@define(
    "sequence",
    symbols="{a}(n) + {b}(n)",
    words="the termwise sum of {a} and {b}",
    example="add(A000040, A000045)",
    cost=3,
)
def add(a: Seq, b: Seq) -> Seq:
    """Add term by term.

    >>> add([2, 3, 5], [1, 1, 2]).take(3)
    [3, 4, 7]
    """
    return Seq(lambda n: checked(a(n) + b(n)))


@define(
    "sequence",
    symbols="{a}(n) - {b}(n)",
    words="{a} minus {b}, termwise",
    example="subtract(A000040, A000027)",
    cost=4,
)
def subtract(a: Seq, b: Seq) -> Seq:
    """Subtract term by term.

    >>> subtract([2, 3, 5], [1, 2, 3]).take(3)
    [1, 1, 2]
    """
    return Seq(lambda n: checked(a(n) - b(n)))


@define(
    "sequence",
    symbols="{a}(n)*{b}(n)",
    words="the termwise product of {a} and {b}",
    example="multiply(A000040, A000027)",
    cost=3,
)
def multiply(a: Seq, b: Seq) -> Seq:
    """Multiply term by term.

    >>> multiply([2, 3, 5], [1, 2, 3]).take(3)
    [2, 6, 15]
    """
    return Seq(lambda n: checked(a(n) * b(n)))
