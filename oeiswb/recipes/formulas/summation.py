"""Replacing a power series such as Sum_{j>=0} 2^j*x^j by its closed form.

The closed form is derived: `tails` reads a recurrence off the tree of the coefficient, and
`closed_series` solves it. Where that cannot be done, the sum stays as it is.
"""

from collections.abc import Callable, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

from oeiswb.core.errors import NO_VALUE
from oeiswb.expr.simplify import simplified
from oeiswb.expr.tree import (
    INFINITY,
    Expr,
    Node,
    NotAFormula,
    node,
    operators,
    rewritten,
    size,
    variables,
)
from oeiswb.expr.values import Evaluator
from oeiswb.recipes.formulas.annihilators import NoRule
from oeiswb.recipes.formulas.clauses import Clause
from oeiswb.recipes.formulas.closed_series import binomial_series, exponentials, rational_function
from oeiswb.recipes.formulas.tails import POINTWISE, Tail

_MOST_FIRST_TERMS = 200  # a recurrence that holds only later leaves a long polynomial
_LARGEST_RESULT = 60  # nodes and leaves: a longer closed form reads no better than the sum


def _needed(term: Expr, clauses: Mapping[str, Clause]) -> tuple[Clause, ...]:
    """Return the clauses that a term calls, and those that they call."""
    trees, needed = [term], dict[str, Clause]()
    for tree in trees:
        for name in operators(tree):
            if name in clauses and name not in needed:
                needed[name] = clauses[name]
                trees.append(clauses[name].body)
    return tuple(needed.values())


def _values(
    coefficient: Expr, index: str, first: int, clauses: tuple[Clause, ...], length: int
) -> list[Fraction]:
    if length > _MOST_FIRST_TERMS:
        raise NoRule
    functions: dict[str, Callable[..., Any]] = {}
    evaluator = Evaluator(functions)

    def function(clause: Clause) -> Callable[[int], Any]:
        return cache(lambda n: evaluator.number(clause.body, n=n) if n >= clause.starts[0] else 0)

    functions |= {clause.name: function(clause) for clause in clauses}
    return [evaluator.number(coefficient if j >= first else 0, **{index: j}) for j in range(length)]


@lru_cache(maxsize=1024)
def _closed(coefficient: Expr, index: str, first: int, clauses: tuple[Clause, ...]) -> Expr | None:
    ops = {op for tree in (coefficient, *(c.body for c in clauses)) for op in operators(tree)}
    ops -= {clause.name for clause in clauses if len(clause.starts) == 1}
    if not ops <= POINTWISE:  # it has a sum, a table, an entry, or something that is only described
        return None
    times_factorial = simplified(node("*", coefficient, node("factorial", index)))
    ways: list[tuple[Expr, Callable[[Tail, Expr], Any], Callable[..., Expr]]] = [
        (coefficient, Tail.annihilator, rational_function),
        (times_factorial, Tail.annihilator, exponentials),
        (coefficient, Tail.ratio, binomial_series),
    ]
    for term, derive, solve in ways:
        # An identity that does not apply, or a first term that has no value, leaves the sum.
        with suppress(NotAFormula, *NO_VALUE, RecursionError):
            tail = Tail(index, first, {clause.name: clause for clause in clauses})
            rule = derive(tail, tail.eventually(term))
            found = simplified(
                solve(rule, tail.start, lambda n: _values(coefficient, index, first, clauses, n))
            )
            return found if size(found) <= _LARGEST_RESULT else None
    return None


def summed(expr: Expr, clauses: Mapping[str, Clause]) -> Expr:
    """Close the power series in a tree that have a closed form. They may call the `clauses`.

    >>> from oeiswb.expr.printers.text import written
    >>> from oeiswb.expr.tree import parsed
    >>> written(summed(parsed("sum(factorial(j-1)*x^j/factorial(j), j, 1, oo)"), {}))
    '-log(1 - x)'
    >>> written(summed(parsed("sum((2^j - 1)*x^j/factorial(j), j, 0, oo)"), {}))
    'exp(2*x) - exp(x)'
    """

    def close(part: Expr) -> Expr:
        match part:
            case Node("sum", (term, str(j), int(first), last)) if last == INFINITY and first >= 0:
                coefficient = simplified(node("/", term, node("^", "x", j)))
                if variables(coefficient) <= {j}:
                    found = _closed(coefficient, j, first, _needed(coefficient, clauses))
                    return part if found is None else found
        return part

    result = rewritten(expr, close) if "sum" in operators(expr) else expr
    return expr if result == expr else simplified(result)
