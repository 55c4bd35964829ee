"""Sequences made of the terms of others: mapped, paired, picked out or taken in turn."""

from __future__ import annotations

from oeiswb.core.catalogue import define
from oeiswb.core.integers import at_least
from oeiswb.core.sequence import Seq
from oeiswb.expr.expressions import as_function
from oeiswb.expr.parameters import PairRule, ValueRule, compiled


@define(
    "sequence",
    symbols="{rule}({a}(n))",
    words="each term x of {a} becomes {rule}",
    example='mapped(A000045, "x % 3")',
    cost=2,
)
def mapped(a: Seq, rule: ValueRule) -> Seq:
    """Replace each term x by a rule in x.

    >>> mapped([0, 1, 1, 2], "11^x").take(4)
    [1, 11, 11, 121]
    """
    function = compiled(rule, "ValueRule")
    return Seq(lambda n: function(a(n)))


@define(
    "sequence",
    symbols="{rule}({a}(n), {b}(n))",
    words="{rule}, for each term x of {a} and the same term y of {b}",
    example='paired(A000108, A000040, "x // y")',
    cost=3,
)
def paired(a: Seq, b: Seq, rule: PairRule) -> Seq:
    """Apply a rule in x and y to two sequences, term by term.

    >>> paired([10, 20, 30], [3, 3, 7], "x // y").take(3)
    [3, 6, 4]
    """
    function = as_function(rule, "x", "y")
    return Seq(lambda n: function(a(n), b(n)))


@define(
    "sequence",
    symbols="{a}({b}(n))",
    words="the terms of {a} at the positions {b}",
    example="terms_at(A000045, A000040)",
)
def terms_at(a: Seq, b: Seq) -> Seq:
    """Take the terms of `a` at the positions that `b` lists, counted from 1.

    >>> terms_at([10, 20, 30, 40, 50], [2, 3, 5]).take(3)
    [20, 30, 50]
    """
    return Seq(lambda n: a(at_least(1, b(n), "A position")))


@define(
    "sequence",
    symbols="[{all}][(n-1) % {count}]((n-1)//{count} + 1)",
    words="the terms of {all} in turn",
    example="interleave(A000040, A000045)",
    cost=3,
)
def interleave(a: Seq, b: Seq, *more: Seq) -> Seq:
    """Take a term from each sequence in turn.

    >>> interleave([1, 2, 3], [10, 20, 30]).take(6)
    [1, 10, 2, 20, 3, 30]
    """
    parts = (a, b, *more)
    return Seq(lambda n: parts[(n - 1) % len(parts)]((n - 1) // len(parts) + 1))
