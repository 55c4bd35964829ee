"""Sequences of fractions.

A recipe gives integers, so these list each fraction in lowest terms as two: 1, 3/2, 11/6, ... is
1, 1, 3, 2, 11, 6, ...
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from itertools import count
from typing import Any

from oeiswb.core.catalogue import define
from oeiswb.core.errors import InputError, UndefinedTermError
from oeiswb.core.integers import brief, to_text
from oeiswb.core.sequence import Finite, Seq
from oeiswb.core.stream import Stream
from oeiswb.expr.expressions import Expression, Number
from oeiswb.expr.parameters import RecurrenceRule, TermRule, compiled
from oeiswb.families.basics import earlier_terms


def _in_turn(value: Callable[[int], Number]) -> Seq:
    """List the numerator and the denominator of value(1), of value(2), and so on."""
    return Seq(lambda n: value((n + 1) // 2).as_integer_ratio()[1 - n % 2])


def _fraction(numerator: int, denominator: int) -> Fraction:
    if not denominator:
        raise UndefinedTermError(f"{brief(numerator)}/0 is a division by zero.")
    return Fraction(numerator, denominator)


def _paired(terms: tuple[int, ...] | list[int]) -> list[Number]:
    return list(map(_fraction, terms[::2], terms[1::2]))


@define(
    "sequence",
    symbols="fractions; a(n) = {a}(n)/{b}(n)",
    words="the fractions {a} over {b}, each as its numerator and its denominator",
    example="quotients(A000045, A000079)",
    cost=1,
)
def quotients(a: Seq, b: Seq) -> Seq:
    """List the fractions a(n)/b(n).

    >>> quotients([2, 8, 26], [1, 2, 6]).take(6)
    [2, 1, 4, 1, 13, 3]
    """
    return _in_turn(lambda n: _fraction(a(n), b(n)))


@define(
    "sequence",
    symbols="fractions; a(n) = {rule}",
    words="the fractions {rule}, each as its numerator and its denominator",
    example='fraction_formula("n/(n + 2)")',
)
def fraction_formula(rule: TermRule) -> Seq:
    """List the fractions that an expression gives for n = 1, 2, 3, ...

    >>> fraction_formula("n/(n + 2)").take(6)
    [1, 3, 1, 2, 3, 5]
    """
    if not isinstance(rule, str | Expression):
        raise InputError('fraction_formula needs an expression in quotes, such as "1/n".')
    return _in_turn(compiled(rule, "TermRule").fraction)


def _written(value: Number) -> str:
    return "/".join(map(to_text, value.as_integer_ratio()[: 1 + (value.denominator > 1)]))


def _recurrence_symbols(arguments: Mapping[str, Any]) -> str:
    first = _paired(arguments["start"].terms)
    cases = "".join(f"{_written(value)} if n == {n} else " for n, value in enumerate(first, 1))
    return f"fractions; a(n) = {cases}{{rule}}"


@define(
    "sequence",
    symbols=_recurrence_symbols,
    words="the fractions a(n) = {rule}, each as its numerator and its denominator, from {start}",
    example='fraction_recurrence("a(n-1) + 1/n", [1, 1])',
    cost=9,
)
def fraction_recurrence(rule: RecurrenceRule, start: Seq) -> Seq:
    """Continue the fractions in `start`, listed in the same way, by a rule. The first is a(1).

    >>> fraction_recurrence("a(n-1) + 1/n", [1, 1]).take(8)
    [1, 1, 3, 2, 11, 6, 25, 12]
    """
    if not isinstance(start, Finite):
        raise InputError("Start with numerators and denominators in turn, such as [1, 2] for 1/2.")
    step, values = compiled(rule, "RecurrenceRule"), _paired(list(start.terms))

    def generate() -> Iterator[int]:
        if len(start.terms) % 2:
            raise UndefinedTermError("the last starting numerator has no denominator.")
        for n in count(1):
            if n > len(values):
                values.append(step.fraction(n, (earlier_terms(values),)))
            yield from values[n - 1].as_integer_ratio()

    return Stream(generate)
