"""A sequence whose rule calls others at any index, as a(n) = A000045(2*n) + a(n-1) does."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import count

from oeiswb.core.catalogue import define
from oeiswb.core.errors import InputError
from oeiswb.core.sequence import Seq
from oeiswb.core.stream import Stream
from oeiswb.expr.parameters import SOURCE_LETTERS, DerivedRule, compiled
from oeiswb.families.basics import earlier_terms
from oeiswb.families.rows import as_rows


def _by_position(source: Seq) -> Callable[..., int]:
    table = as_rows(source)
    return lambda n, k=None: source(n) if k is None else table.at(n, k)


@define(
    "sequence",
    symbols="{rule}",
    words="a(n) = {rule}",
    example='derived("b(2*n) + c(n)", A000040, A000045)',
    cost=9,
)
def derived(rule: DerivedRule, *sources: Seq) -> Seq:
    """Apply a rule in n that calls earlier terms as a, and the sources as b, c, d, ...

    With one index, each counts from 1. With two, a source is a triangle that counts from 0.

    >>> derived("b(1) if n == 1 else a(n-1)*b(n)", [2, 3, 5, 7]).take(4)
    [2, 6, 30, 210]
    """
    step = compiled(rule, "DerivedRule")
    if missing := sorted(step.called.intersection(SOURCE_LETTERS[len(sources) + 1 :])):
        raise InputError(
            f"The rule calls {missing[0]}, but has {len(sources)} source(s). List them after the "
            'rule, as in derived("b(n)*c(n)", A000040, A000045).'
        )
    terms: list[int] = []
    functions = (earlier_terms(terms), *map(_by_position, sources))
    if "a" not in step.called:
        return Seq(lambda n: step(n, functions))

    def generate() -> Iterator[int]:
        for n in count(1):
            terms.append(step(n, functions))
            yield terms[-1]

    return Stream(generate)
