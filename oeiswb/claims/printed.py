"""Formulas as a paper prints them: expressions that may also call sequences and take sums."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any

from oeiswb.core import limits
from oeiswb.core.integers import expect_steps
from oeiswb.expr.budget import Budget, spend
from oeiswb.expr.compiler import Compiler, NotComputableError, Step, exact_or_real
from oeiswb.expr.expressions import Expression, Number
from oeiswb.expr.languages import Language
from oeiswb.expr.tree import Expr, Node, variables

_BUDGET = 5  # times the limit on the steps of one term


class _Remembering(Compiler):
    """Runs each loop once for each value of its ends and of the variables in its term."""

    def compiled(self, expr: Expr) -> Step:
        match expr:
            case Node("sum", (term, str(k), first, last)):
                low, high = (self.integer(end, "an end of sum") for end in (first, last))
                total = self._remembered(_sum, term, k)
                return lambda values: total(values, low(values), high(values))
            case Node("last", (test, str(k))):
                return self._remembered(_last, test, k)
            case Node(name, (_, _)) if name in self.sequences:
                raise NotComputableError(f"{name} takes one index.")
        return super().compiled(expr)

    def _remembered(
        self, loop: Callable[..., Number], body: Expr, bound: str
    ) -> Callable[..., Number]:
        step, free = self.within(bound).compiled(body), variables(body) - {bound}
        places = [place for place, name in enumerate(self.variables) if name in free]
        known: dict[tuple[int, ...], Number] = {}

        def recall(values: Sequence[Any], *ends: int) -> Number:
            def term(k: int) -> Any:
                spend(1, 1, "a sum")
                return step((k, *values))

            key = (*[values[place] for place in places], *ends)
            if key not in known:
                before = known.get((*key[:-1], ends[1] - 1)) if ends else None
                if before is not None and ends[0] <= ends[1]:  # the last sum, and one more term
                    known[key] = before + term(ends[1])
                else:
                    known[key] = loop(term, *ends)
            return known[key]

        return recall


class Printed(Expression):
    """An expression with `sum(term, k, first, last)`, `last(condition, k)` and named sequences.

    `last` tries k = 1, 2, 3, ... and gives the k before the first at which the condition fails.
    All of a formula's loops, for all its terms, share one budget.

    >>> Printed("last(sum(h(m), m, 1, r) < i, r)", ("i",), {"h": lambda m: m})(11)
    4
    """

    def __init__(
        self, text: str, variables: tuple[str, ...], sequences: Mapping[str, Callable[[int], int]]
    ) -> None:
        language = Language(variables, tuple(sequences))
        super().__init__(text, language._replace(binders=(*language.binders, "last")))
        self._sequences = tuple(sequences.values())
        self._budget = Budget(_BUDGET * limits.current().steps)
        _ = self._step  # so that bad input shows before any work

    @cached_property
    def _step(self) -> Step:
        compiler = _Remembering(self.language.variables, self.language.sequences)
        step = exact_or_real(compiler, self.tree)
        return lambda values: self._budget.run(step, (*values, self._sequences))


def _sum(term: Callable[[int], Number], low: int, high: int) -> Number:
    expect_steps(high - low, "a sum")
    return sum(map(term, range(low, high + 1)))


def _last(test: Callable[[int], Number]) -> int:
    k = 1
    while test(k):
        expect_steps(k, "finding where the condition of last() fails")
        k += 1
    return k - 1
