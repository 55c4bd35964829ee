"""Replacing a power series such as Sum_{j>=0} 2^j*x^j by its closed form.

The closed form is fitted to the first coefficients. So it is sought only for terms of which those
tell the whole story: ones built from arithmetic, factorials and recurrences, in which no case or
period begins late.
"""

from collections.abc import Callable, Mapping
from functools import cache, lru_cache
from typing import Any

from oeiswb.core.errors import OeiswbError
from oeiswb.expr.simplify import simplified
from oeiswb.expr.tree import (
    INFINITY,
    TESTS,
    Expr,
    Node,
    node,
    operators,
    rewritten,
    size,
    variables,
    walk,
)
from oeiswb.expr.values import Evaluator
from oeiswb.recipes.formulas.clauses import Clause
from oeiswb.recipes.formulas.closed_series import COEFFICIENTS, closed_form

_SMOOTH = {"+", "-", "*", "/", "^", "neg", "cases"}
_SMOOTH |= {"factorial", "binomial", "catalan", "fibonacci", "lucas"}
_STEPPED = {*TESTS, "mod", "floor", "ceil", "item", "min", "max"}
_LATEST_STEP = 12
_STARTS = range(6)
_LARGEST_RESULT = 60  # nodes and leaves


def _needed(term: Expr, clauses: Mapping[str, Clause]) -> tuple[Clause, ...] | None:
    """Return the clauses that a term calls, or None if any of it is not plain."""
    trees, needed = [term], dict[str, Clause]()
    for tree in trees:
        for part in (part for part in walk(tree) if isinstance(part, Node)):
            if part.op in clauses and len(clauses[part.op].starts) == 1:
                trees += [] if part.op in needed else [clauses[part.op].body]
                needed[part.op] = clauses[part.op]
            elif part.op in _STEPPED or part.op == "binomial":
                if any(isinstance(leaf, int) and abs(leaf) > _LATEST_STEP for leaf in walk(part)):
                    return None
            elif part.op not in _SMOOTH:
                return None
    return tuple(needed.values())


@lru_cache(maxsize=1024)
def _closed(coefficient: Expr, index: str, first: int, clauses: tuple[Clause, ...]) -> Expr | None:
    functions: dict[str, Callable[..., Any]] = {}
    evaluator = Evaluator(functions)

    def function(clause: Clause) -> Callable[[int], Any]:
        return cache(lambda n: evaluator.number(clause.body, n=n) if n >= clause.starts[0] else 0)

    functions |= {clause.name: function(clause) for clause in clauses}
    try:
        values = [
            evaluator.number(coefficient if j >= first else 0, **{index: j})
            for j in range(COEFFICIENTS)
        ]
    except (OeiswbError, RecursionError):
        return None
    found = closed_form(values)
    return found if found is not None and size(found) <= _LARGEST_RESULT else None


def summed(expr: Expr, clauses: Mapping[str, Clause]) -> Expr:
    """Close the power series in a tree that have a closed form. They may call the `clauses`.

    >>> from oeiswb.expr.printers.text import written
    >>> from oeiswb.expr.tree import parsed
    >>> written(summed(parsed("sum(factorial(j-1)*x^j/factorial(j), j, 1, oo)"), {}))
    '-log(1 - x)'
    """

    def close(part: Expr) -> Expr:
        match part:
            case Node("sum", (term, str(j), int(first), last)) if (
                last == INFINITY and first in _STARTS
            ):
                coefficient = simplified(node("/", term, node("^", "x", j)))
                needed = _needed(coefficient, clauses)
                if needed is not None and variables(coefficient) <= {j}:
                    found = _closed(coefficient, j, first, needed)
                    return part if found is None else found
        return part

    result = rewritten(expr, close) if "sum" in operators(expr) else expr
    return expr if result == expr else simplified(result)
