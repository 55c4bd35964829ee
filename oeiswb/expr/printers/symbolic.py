"""Printing a tree as a SymPy expression. No text is parsed: the objects are built directly."""

import operator
from collections.abc import Callable
from functools import cache, partial
from typing import Any

import sympy

from oeiswb.expr.bounds import Scope
from oeiswb.expr.functions import FUNCTIONS
from oeiswb.expr.polynomial_trees import rational
from oeiswb.expr.tree import (
    INFINITY,
    SERIES_VARIABLES,
    Expr,
    Node,
    binding,
    is_test,
    node,
    plus,
    substituted,
)

_ANYWHERE = Scope()
_CONSTANTS = {"pi": sympy.pi, "e": sympy.E, "euler": sympy.EulerGamma}
_TESTS: dict[str, Any] = {
    "<": sympy.Lt,
    "<=": sympy.Le,
    ">": sympy.Gt,
    ">=": sympy.Ge,
    "==": sympy.Eq,
    "!=": sympy.Ne,
    "and": sympy.And,
    "or": sympy.Or,
}
_OPERATORS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "neg": operator.neg,
    "mod": sympy.Mod,
    "coeff": lambda series, x, m: (  # a limit, since the series may be written as 0/0 at x = 0
        sympy.Limit(sympy.Derivative(series, (x, m)), x, 0) / sympy.factorial(m)
    ),
}


@cache
def _function(name: str) -> Any:
    """Return SymPy's function. One that it lacks is made, and takes its value at numbers."""
    if name not in FUNCTIONS:
        return sympy.Function(name)
    function = FUNCTIONS[name]
    if callable(function.sympy):
        return partial(function.sympy, sympy)
    if function.sympy:
        return getattr(sympy, function.sympy)
    if function.series:
        return sympy.Function(function.oeis)

    def value(_: type, *args: Any) -> Any:
        if not all(a.is_Rational if function.rational else a.is_Integer for a in args):
            return None
        return sympy.Rational(function.call(*map(rational, args)))

    return type(name, (sympy.Function,), {"eval": classmethod(value)})


def _condition(test: Expr, scope: Scope) -> Any:
    if not (isinstance(test, Node) and is_test(test)):
        return sympy.Ne(in_sympy(test, scope), 0)
    convert = _condition if test.op in ("and", "or") else in_sympy
    return _TESTS[test.op](*(convert(part, scope) for part in test.args))


def _over_a_range(expr: Node) -> Expr:
    """Write a sum over divisors, or a product over prime powers, as one over all numbers to n."""
    term, (d, *exponent), (n,) = binding(expr)
    divides = node("==", node("mod", n, d), 0)
    if expr.op == "sumdiv":
        return node("sum", node("cases", divides, term, 0), d, 1, n)
    term = substituted(term, {exponent[0]: node("valuation", n, d)})
    return node("prod", node("cases", node("and", divides, node("isprime", d)), term, 1), d, 2, n)


def _sum_or_product(expr: Node, scope: Scope) -> Any:
    """Keep an empty sum at 0, and an empty product at 1.

    SymPy follows Karr: its sum from 4 to 1 is minus the sum from 2 to 3. So unless the range is
    sure not to run backwards, it ends no earlier than one place before its start.
    """
    term, (name,), (first, last) = binding(expr)
    within = scope.with_range(name, first, last)
    if last != INFINITY and not scope.proves(plus(node("-", last, first), 1)):
        last = node("max", last, plus(first, -1))
    limits = in_sympy(name, within), in_sympy(first, scope), in_sympy(last, scope)
    return (sympy.Sum if expr.op == "sum" else sympy.Product)(in_sympy(term, within), limits)


def in_sympy(expr: Expr, scope: Scope = _ANYWHERE) -> Any:
    """Convert a tree whose variables keep to a `scope`. Indexes are symbols with `integer=True`.

    >>> from oeiswb.expr.tree import parsed
    >>> in_sympy(parsed("sum(binomial(n, k), k, 0, n//2)"), Scope().with_range("n", 0, INFINITY))
    Sum(binomial(n, k), (k, 0, floor(n/2)))
    >>> in_sympy(parsed("sum(j, j, 4, n)"))
    Sum(j, (j, 4, Max(3, n)))
    """
    match expr:
        case int():
            return sympy.Integer(expr)
        case str() if expr == INFINITY:
            return sympy.oo
        case str() if expr in _CONSTANTS and all(name != expr for name, _, _ in scope.ranges):
            return _CONSTANTS[expr]
        case str():
            return sympy.Symbol(expr, **({} if expr in SERIES_VARIABLES else {"integer": True}))
        case Node("cases", args):
            pairs = zip(args[::2], args[1::2], strict=False)
            chosen = [(in_sympy(value, scope), _condition(test, scope)) for test, value in pairs]
            return sympy.Piecewise(*chosen, (in_sympy(args[-1], scope), True))
        case Node("item", (index, *options)):
            place = in_sympy(index, scope)
            return sympy.Piecewise(
                *((in_sympy(x, scope), sympy.Eq(place, m)) for m, x in enumerate(options))
            )
        case Node("sumdiv" | "prodpe"):
            return in_sympy(_over_a_range(expr), scope)
        case Node("sum" | "prod"):
            return _sum_or_product(expr, scope)
        case Node("catalan", (m,)) if not scope.proves(m):  # SymPy's is -1/2 at -1
            index = in_sympy(m, scope)
            return sympy.Piecewise((sympy.catalan(index), index >= 0), (0, True))
        case Node(name, ()):
            return sympy.Symbol(FUNCTIONS[name].oeis if name in FUNCTIONS else name)
        case _ if is_test(expr):
            return sympy.Piecewise((1, _condition(expr, scope)), (0, True))
    args = tuple(in_sympy(part, scope) for part in expr.args)
    return (_OPERATORS.get(expr.op) or _function(expr.op))(*args)
