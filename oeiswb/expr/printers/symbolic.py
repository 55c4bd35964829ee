"""Printing a tree as a SymPy expression. No text is parsed: the objects are built directly."""

import operator
from collections.abc import Callable
from functools import cache
from typing import Any

import sympy

from oeiswb.expr.functions import FUNCTIONS
from oeiswb.expr.printers.text import NAMES
from oeiswb.expr.tree import INFINITY, SERIES_VARIABLES, Expr, Node, is_test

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
_OWN_NAMES = "floor binomial factorial fibonacci lucas catalan totient mobius primepi sign"
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "neg": operator.neg,
    "mod": sympy.Mod,
    "abs": sympy.Abs,
    "ceil": sympy.ceiling,
    "min": sympy.Min,
    "max": sympy.Max,
    "sigma": sympy.divisor_sigma,
    "tau": lambda n: sympy.divisor_sigma(n, 0),
    "isqrt": lambda n: sympy.floor(sympy.sqrt(n)),
    "diff": sympy.Derivative,
    "sum": lambda term, *limits: sympy.Sum(term, limits),
    "prod": lambda term, *limits: sympy.Product(term, limits),
    "sumdiv": lambda term, d, n: sympy.Sum(
        sympy.Piecewise((term, sympy.Eq(sympy.Mod(n, d), 0)), (0, True)), (d, 1, n)
    ),
    "coeff": lambda series, x, m: (
        sympy.Subs(sympy.Derivative(series, (x, m)), x, 0) / sympy.factorial(m)
    ),
    **{name: getattr(sympy, name) for name in f"{_OWN_NAMES} sqrt exp log sin cos tan".split()},
}


@cache
def _function(name: str) -> Any:
    """Make a function that SymPy lacks. One that rules know takes its value at integers."""
    if name not in FUNCTIONS:
        return sympy.Function(NAMES.get(name, name))

    def value(_: type, *args: Any) -> int | None:
        return FUNCTIONS[name].call(*map(int, args)) if all(a.is_Integer for a in args) else None

    return type(name, (sympy.Function,), {"eval": classmethod(value)})


def _condition(test: Expr) -> Any:
    if not (isinstance(test, Node) and is_test(test)):
        return sympy.Ne(in_sympy(test), 0)
    return _TESTS[test.op](*map(_condition if test.op in ("and", "or") else in_sympy, test.args))


def in_sympy(expr: Expr) -> Any:
    """Convert a tree. Its indexes are symbols with `integer=True`.

    >>> from oeiswb.expr.tree import parsed
    >>> in_sympy(parsed("sum(binomial(n, k), k, 0, n//2)"))
    Sum(binomial(n, k), (k, 0, floor(n/2)))
    """
    match expr:
        case int():
            return sympy.Integer(expr)
        case str() if expr == INFINITY:
            return sympy.oo
        case str():
            return sympy.Symbol(expr, **({} if expr in SERIES_VARIABLES else {"integer": True}))
        case Node("cases", args):
            pairs = zip(map(in_sympy, args[1::2]), map(_condition, args[::2]), strict=False)
            return sympy.Piecewise(*pairs, (in_sympy(args[-1]), True))
        case Node("item", (index, *options)):
            chosen = in_sympy(index)
            return sympy.Piecewise(
                *((in_sympy(x), sympy.Eq(chosen, m)) for m, x in enumerate(options))
            )
        case Node(name, ()):
            return sympy.Symbol(NAMES.get(name, name))
        case _ if is_test(expr):
            return sympy.Piecewise((1, _condition(expr)), (0, True))
    return (_FUNCTIONS.get(expr.op) or _function(expr.op))(*map(in_sympy, expr.args))
