"""Closed forms of power series, such as "1/sqrt(1 - 4*x)", and of constants, such as "pi^2/6".

They are read like integer expressions. What their names and functions mean is left to a `Domain`.
"""

import ast
import operator
from collections.abc import Callable, Collection
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple, Protocol

from oeiswb.core.errors import InputError, UndefinedTermError, did_you_mean, quoted
from oeiswb.expr.compiling import BINARY, MAX_TREE_DEPTH, Compiled, Number

_ELEMENTARY = ("sqrt", "exp", "log", "sin", "cos", "tan")
_ARITHMETIC: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


class Language(NamedTuple):
    """The `names` and `functions` that a text may use, and whether it is an `equation`."""

    names: tuple[str, ...]
    functions: Collection[str]
    equation: bool = False


LANGUAGES = {
    "SeriesRule": Language(("x",), _ELEMENTARY),
    "SeriesFactor": Language(("x", "k"), _ELEMENTARY),
    "SeriesEquation": Language(("x", "A"), (*_ELEMENTARY, "diff"), equation=True),
    "Constant": Language(
        ("pi", "e", "euler"), (*_ELEMENTARY, "asin", "acos", "atan", "gamma", "zeta")
    ),
}


class Domain(Protocol):
    """The things that a closed form is computed with."""

    def named(self, name: str) -> Any: ...
    def number(self, value: Number) -> Any: ...
    def power(self, base: Any, exponent: Any) -> Any: ...
    def applied(self, function: str, argument: Any) -> Any: ...


class ClosedForm(Compiled):
    """A text in one of the LANGUAGES. The value of an equation is its left side less its right."""

    def __init__(self, text: str, language: str) -> None:
        self._language = LANGUAGES[language]
        super().__init__(text, self._language.names)

    def value(self, domain: Domain) -> Any:
        """Compute in a domain. A part that is plainly rational stays an exact fraction."""
        try:
            return self._step([domain])
        except (ZeroDivisionError, ValueError, UndefinedTermError) as error:
            if isinstance(error, InputError):
                raise
            reason = "division by zero" if isinstance(error, ZeroDivisionError) else error
            raise UndefinedTermError(f"in {quoted(self.text)}: {reason}.") from None

    def _compile(self, node: ast.expr, depth: int) -> Callable[[Any], Any]:  # noqa: RET503
        names, functions, equation = self._language
        if depth > MAX_TREE_DEPTH:
            self._refuse(node.col_offset, "the expression is nested too deeply.")

        def part(child: ast.expr) -> Callable[[Any], Any]:
            return self._compile(child, depth + 1)

        match node:
            case ast.Compare(ops=[ast.Eq()], comparators=[right]) if equation and not depth:
                return _joined(ast.Sub, part(node.left), part(right))
            case _ if equation and not depth:
                self._refuse(0, "this must be an equation, such as A == 1 + x*A^2.")
            case ast.Constant():
                return super()._compile(node, depth)
            case ast.Name(id=name) if name in names:
                return lambda domains: domains[0].named(name)
            case ast.UnaryOp(op=ast.USub()):
                return _joined(ast.Sub, lambda _: 0, part(node.operand))
            case ast.BinOp() if type(node.op) in (*_ARITHMETIC, ast.Pow):
                return _joined(type(node.op), part(node.left), part(node.right))
            case ast.Call(func=ast.Name(id=name), args=[first, *more], keywords=[]) if (
                name in functions and list(map(ast.unparse, more)) == ["x"] * (name == "diff")
            ):
                inner = part(first)
                return lambda domains: domains[0].applied(name, lifted(domains[0], inner(domains)))
            case _:
                word = self._python[node.col_offset : node.end_col_offset]
                calls = ("diff(A, x)" if name == "diff" else f"{name}()" for name in functions)
                self._refuse(
                    node.col_offset,
                    f"{quoted(word)} is not allowed. Use + - * / ^, {', '.join([*names, *calls])}."
                    + did_you_mean(word.partition("(")[0], [*names, *functions]),
                )


def lifted(domain: Domain, value: Any) -> Any:
    """Return a value as a member of the domain, even if it is rational."""
    return domain.number(value) if isinstance(value, int | Fraction) else value


def _joined(
    operation: type, left: Callable[[Any], Any], right: Callable[[Any], Any]
) -> Callable[[Any], Any]:
    def step(domains: Any) -> Any:
        (domain,), x, y = domains, left(domains), right(domains)
        rational = isinstance(x, int | Fraction) and isinstance(y, int | Fraction)
        if rational and (operation is not ast.Pow or y.denominator == 1):
            return BINARY[operation](x, y)
        if operation is ast.Pow:
            return domain.power(lifted(domain, x), y)
        return _ARITHMETIC[operation](lifted(domain, x), lifted(domain, y))

    return step


@lru_cache(maxsize=1024)
def closed_form(rule: object, language: str) -> ClosedForm:
    """Read a rule in one of the LANGUAGES."""
    return ClosedForm(str(rule), language)
