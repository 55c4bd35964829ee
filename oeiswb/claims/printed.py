"""Formulas as a paper prints them: expressions that may also call sequences and take sums."""

import ast
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from oeiswb.core import limits
from oeiswb.core.errors import TooLargeError, UndefinedTermError
from oeiswb.core.integers import expect_steps
from oeiswb.expr.compiling import Compiled, Number, Step

_BUDGET = 5  # times the limit on the steps of one term
_USAGE = {"sum": "sum(term, k, first, last)", "last": "last(condition, k)"}


class Printed(Compiled):
    """An expression with `sum(term, k, first, last)`, `last(condition, k)` and named sequences.

    `last` tries k = 1, 2, 3, ... and gives the k before the first at which the condition fails.

    >>> Printed("last(sum(h(m), m, 1, r) < i, r)", ("i",), {"h": lambda m: m})(11)
    4
    """

    def __init__(
        self, text: str, variables: tuple[str, ...], sequences: Mapping[str, Callable[[int], int]]
    ) -> None:
        self._sequences = sequences
        self._steps = 0
        super().__init__(text, variables)

    def _compile(self, node: ast.expr, depth: int) -> Step:
        match node:
            case ast.Call(func=ast.Name(id=name), args=[index], keywords=[]) if (
                name in self._sequences
            ):
                sequence, position = self._sequences[name], self._whole(index, depth)
                return lambda values: sequence(position(values))
            case ast.Call(
                func=ast.Name(id="sum"), args=[term, ast.Name(id=k), first, last], keywords=[]
            ):
                low, high = self._whole(first, depth), self._whole(last, depth)
                total = self._loop(_sum, term, k, depth)
                return lambda values: total(values, low(values), high(values))
            case ast.Call(func=ast.Name(id="last"), args=[test, ast.Name(id=k)], keywords=[]):
                return self._loop(_last, test, k, depth)
            case ast.Call(func=ast.Name(id=name)) if name in _USAGE:
                self._refuse(node.col_offset, f"write {_USAGE[name]}.")
        return super()._compile(node, depth)

    def _whole(self, node: ast.expr, depth: int) -> Callable[[Sequence[Any]], int]:
        step = self._compile(node, depth + 1)

        def whole(values: Sequence[Any]) -> int:
            value = step(values)
            if value.denominator != 1:
                raise UndefinedTermError(f"{ast.unparse(node)} is not an integer.")
            return value.numerator

        return whole

    def _loop(
        self, loop: Callable[..., Number], body: ast.expr, bound: str, depth: int
    ) -> Callable[..., Number]:
        """Compile a loop that runs once for each value of its ends and of the body's variables."""
        outer = self._variables
        self._variables = (bound, *outer)  # first, so that it hides an outer one of that name
        step = self._compile(body, depth + 1)
        self._variables = outer
        free = {part.id for part in ast.walk(body) if isinstance(part, ast.Name)} - {bound}
        places = [place for place, name in enumerate(outer) if name in free]
        known: dict[tuple[int, ...], Number] = {}

        def recall(values: Sequence[Any], *ends: int) -> Number:
            key = (*[values[place] for place in places], *ends)
            if key not in known:
                before = known.get((*key[:-1], ends[1] - 1)) if ends else None
                term = partial(self._loop_once, step, values)
                if before is not None and ends[0] <= ends[1]:  # the last sum, and one more term
                    known[key] = before + term(ends[1])
                else:
                    known[key] = loop(term, *ends)
            return known[key]

        return recall

    def _loop_once(self, body: Step, values: Sequence[Any], k: int) -> Number:
        """Go once round a loop. All of a formula's loops, for all its terms, share one budget."""
        self._steps += 1
        if self._steps % 4096 == 0 and self._steps > _BUDGET * limits.current().steps:
            raise TooLargeError(
                f"the formula's sums would take more than {_BUDGET * limits.current().steps:,} "
                "steps in all. Lower `count`, or raise the limit with --max-steps."
            )
        return body((k, *values))


def _sum(term: Callable[[int], Number], low: int, high: int) -> Number:
    expect_steps(high - low, "a sum")
    return sum(map(term, range(low, high + 1)))


def _last(test: Callable[[int], Number]) -> int:
    k = 1
    while test(k):
        expect_steps(k, "finding where the condition of last() fails")
        k += 1
    return k - 1
