"""Integer expressions such as "i + 2*j - 2".

Python's parser supplies the syntax tree. Only whitelisted nodes are turned into closures, and
nothing is ever executed as code.
"""

import ast
import operator
import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, NoReturn, TypeAlias

from oeiswb.core.errors import InputError, UndefinedTermError, did_you_mean, quoted
from oeiswb.core.integers import brief, checked, expect_steps, power
from oeiswb.core.limits import MAX_NESTING
from oeiswb.expr.functions import FUNCTIONS

MAX_LENGTH = 2000
MAX_TREE_DEPTH = 120  # a long sum is a deep tree, with no brackets at all
_SMALL = 1 << 60  # a value below this is held to the limit on digits only if it is the result

Number: TypeAlias = int | Fraction
Step: TypeAlias = Callable[[Sequence[Any]], Number]


class ExpressionError(InputError):
    """An expression cannot be read. `position` counts characters from 0."""

    def __init__(self, text: str, position: int, reason: str) -> None:
        super().__init__(f"In {quoted(text)} at position {position + 1}: {reason}")
        self.position, self.reason = position, reason


def _integer(value: Number, what: str) -> int:
    if type(value) is int:
        return value
    if value.denominator != 1:
        raise UndefinedTermError(
            f"{what} is {brief(value.numerator)}/{brief(value.denominator)}, not an integer. "
            "Use // or floor() to round."
        )
    return value.numerator


def _bounded(value: Number) -> Number:
    if isinstance(value, int):
        return checked(value)
    checked(value.denominator), checked(value.numerator)
    return value.numerator if value.denominator == 1 else value


def _divide(x: Number, y: Number) -> Number:
    quotient, remainder = divmod(x, y)
    return Fraction(x, y) if remainder else quotient


def _power(base: Number, exponent: Number) -> Number:
    if type(base) is int and exponent == 2 and -_SMALL < base < _SMALL:
        return base * base
    exponent = _integer(exponent, "an exponent")
    top, bottom = power(base.numerator, abs(exponent)), power(base.denominator, abs(exponent))
    if exponent < 0:
        top, bottom = bottom, top
    return top if bottom == 1 else Fraction(top, bottom)


BINARY: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: _divide,
    ast.FloorDiv: operator.floordiv,
    ast.Mod: operator.mod,
    ast.Pow: _power,
}
LOOPS: dict[str, tuple[Callable[[Any, Any], Any], int]] = {
    "sum": (operator.add, 0),
    "prod": (operator.mul, 1),
}
_UNARY: dict[type, Callable[[Any], Any]] = {
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
    ast.Not: lambda x: int(not x),
}
_COMPARISONS: dict[type, Callable[[Any, Any], bool]] = {
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
}


class Compiled:
    """A function of named integers. `/` is exact, and the result must be an integer.

    It may call the `sequences` that are named, as `a(n - 1)` or `T(n - 1, k)`, and then takes
    a tuple of those functions as its last argument.

    >>> Compiled("n*(n + 1)/2", ("n",))(10**10)
    50000000005000000000
    >>> Compiled("sum(a(j)*a(n - j), j, 0, n)", ("n",), ("a",))(3, (abs,))
    4
    """

    def __init__(
        self, text: str, variables: tuple[str, ...], sequences: tuple[str, ...] = ()
    ) -> None:
        self.text = text
        self._variables = variables
        self._callable = sequences
        self.called: set[str] = set()
        self._python = re.sub("[−–]", "-", re.sub(r"\s", " ", text)).replace("^", "**").lstrip()
        self.tree = self._parse()
        self._step = self._compile(self.tree, 0)

    def __call__(self, *values: Any) -> int:
        try:
            result = self._step(values)
            return checked(result if type(result) is int else _integer(result, "its value"))
        except (ZeroDivisionError, UndefinedTermError) as error:
            raise self._undefined(values, error) from None

    def fraction(self, *values: Any) -> Number:
        """Return the value, which here need not be an integer."""
        try:
            return _bounded(self._step(values))
        except (ZeroDivisionError, UndefinedTermError) as error:
            raise self._undefined(values, error) from None

    def _undefined(self, values: Sequence[Any], error: Exception) -> UndefinedTermError:
        where = ", ".join(
            f"{name} = {brief(value)}" for name, value in zip(self._variables, values, strict=False)
        )
        reason = "division by zero." if isinstance(error, ZeroDivisionError) else error
        return UndefinedTermError(f"in {quoted(self.text)} at {where}: {reason}")

    def _refuse(self, column: int, reason: str) -> NoReturn:
        """Raise an error at a column of the text that Python saw, where ^ is two characters."""
        position = len(self.text) - len(self.text.lstrip())
        while column > 0 and position < len(self.text):
            column -= 2 if self.text[position] == "^" else 1
            position += 1
        raise ExpressionError(self.text, position, reason)

    def _parse(self) -> ast.expr:
        if len(self.text) > MAX_LENGTH:
            self._refuse(0, f"an expression is limited to {MAX_LENGTH:,} characters.")
        depth = 0
        for column, character in enumerate(self._python):
            depth += (character == "(") - (character == ")")
            if depth > MAX_NESTING:
                self._refuse(column, f"nesting is limited to {MAX_NESTING} levels.")
        if odd := re.search(r"[^ -~]|[#\\'\"]|!(?!=)", self._python):
            hint = " Write factorial(n)." if odd[0] == "!" else ""
            self._refuse(odd.start(), f"{odd[0]!r} is not allowed in an expression.{hint}")
        if joined := re.search(r"\b[0-9]+(?=[A-Za-z(])", self._python):
            self._refuse(joined.end(), "an operator is missing. Write 2*n for 2n.")
        try:
            return ast.parse(self._python, mode="eval").body
        except SyntaxError as error:
            column = error.offset - 1 if error.offset else len(self._python)
            self._refuse(column, f"this is not an arithmetic expression ({error.msg}).")
        except (RecursionError, MemoryError):
            self._refuse(0, "the expression is nested too deeply.")

    def _compile(self, node: ast.expr, depth: int) -> Step:  # noqa: RET503  (_refuse raises)
        if depth > MAX_TREE_DEPTH:
            self._refuse(node.col_offset, "the expression is nested too deeply.")

        def part(child: ast.expr) -> Step:
            return self._compile(child, depth + 1)

        match node:
            case ast.Constant(value=int(value)) if not isinstance(value, bool):
                return lambda values: value
            case ast.Constant():
                self._refuse(node.col_offset, "only integers are allowed. Write 1/2 for 0.5.")
            case ast.Name(id=name) if name in self._variables:
                return operator.itemgetter(self._variables.index(name))
            case ast.Name(id=name):
                self._refuse(
                    node.col_offset,
                    f"unknown name {quoted(name)}; the variables here are "
                    f"{', '.join(self._variables)}.{did_you_mean(name, FUNCTIONS)}",
                )
            case ast.BinOp(
                ast.Name(id=name), ast.Add() | ast.Sub() as op, ast.Constant(int(c))
            ) if (
                name in self._variables and type(c) is int
            ):  # n - 1 and the like, which are most of the steps of a recurrence
                place, shift = self._variables.index(name), c if type(op) is ast.Add else -c
                return lambda values: values[place] + shift
            case ast.BinOp() if type(node.op) in BINARY:
                return _binary(BINARY[type(node.op)], part(node.left), part(node.right))
            case ast.UnaryOp() if type(node.op) in _UNARY:
                unary, operand = _UNARY[type(node.op)], part(node.operand)
                return lambda values: unary(operand(values))
            case ast.Compare() if all(type(op) in _COMPARISONS for op in node.ops):
                tests = [_COMPARISONS[type(op)] for op in node.ops]
                return _chain(tests, [part(side) for side in (node.left, *node.comparators)])
            case ast.BoolOp():
                join = all if isinstance(node.op, ast.And) else any
                clauses = [part(clause) for clause in node.values]
                return lambda values: int(join(clause(values) for clause in clauses))
            case ast.IfExp():
                test, yes, no = part(node.test), part(node.body), part(node.orelse)
                return lambda values: yes(values) if test(values) else no(values)
            case ast.Call(
                func=ast.Name(id="floor"), args=[ast.BinOp(op=ast.Div()) as ratio], keywords=[]
            ):  # the same value, without building a fraction
                return _binary(operator.floordiv, part(ratio.left), part(ratio.right))
            case ast.Call(
                func=ast.Name(id=name), args=[term, ast.Name(id=j), first, last], keywords=[]
            ) if name in LOOPS:
                ends, outer = (part(first), part(last)), self._variables
                self._variables = (j, *outer)  # first, so that it hides an outer one of that name
                body, self._variables = part(term), outer
                return _loop(name, body, *ends)
            case ast.Call(func=ast.Name(id=name)) if name in LOOPS:
                self._refuse(node.col_offset, f"write {name}(term, j, first, last).")
            case ast.Call(func=ast.Name(id=name), keywords=[]):
                return self._call(name, [part(argument) for argument in node.args], node)
            case _:
                self._refuse(
                    node.col_offset,
                    f"{quoted(self._python[node.col_offset : node.end_col_offset])} is not "
                    "allowed. Use + - * / // % ^, comparisons, if ... else, and the functions in "
                    "`oeiswb families`.",
                )

    def _call(self, name: str, arguments: list[Step], node: ast.expr) -> Step:
        if name in self._callable:
            if not 1 <= len(arguments) <= 2:
                self._refuse(node.col_offset, f"{name} takes an index, or a row and a column.")
            self.called.add(name)
            return _term_of(self._callable.index(name), *arguments)
        if name not in FUNCTIONS:
            hint = did_you_mean(name, FUNCTIONS) or " `oeiswb families` lists the functions."
            self._refuse(node.col_offset, f"unknown function {quoted(name)}.{hint}")
        f = FUNCTIONS[name]
        call, fewest, most, rational = f.call, f.fewest, f.most, f.rational
        if not fewest <= len(arguments) <= most:
            wanted = str(fewest) if fewest == most else f"{fewest} to {most}"
            self._refuse(node.col_offset, f"{name} takes {wanted} argument(s).")
        if rational:
            return lambda values: call(*[argument(values) for argument in arguments])
        what = f"an argument of {name}"
        return lambda values: call(*[_integer(argument(values), what) for argument in arguments])


def _term_of(place: int, first: Step, second: Step | None = None) -> Step:
    if second is None:
        return lambda values: values[-1][place](_integer(first(values), "an index"))
    return lambda values: values[-1][place](
        _integer(first(values), "a row"), _integer(second(values), "a column")
    )


def _loop(name: str, body: Step, first: Step, last: Step) -> Step:
    """Compile a sum or a product. An empty sum is 0, and an empty product is 1."""
    join, empty = LOOPS[name]

    def step(values: Sequence[Any]) -> Number:
        low, high = (_integer(end(values), f"an end of {name}") for end in (first, last))
        expect_steps(high - low, f"{name}(...)")
        total: Number = empty
        for j in range(low, high + 1):
            total = _bounded(join(total, body((j, *values))))
        return total

    return step


def _binary(apply: Callable[[Any, Any], Number], left: Step, right: Step) -> Step:
    def step(values: Sequence[Any]) -> Number:
        value = apply(left(values), right(values))
        return value if type(value) is int and -_SMALL < value < _SMALL else _bounded(value)

    return step


def _chain(tests: list[Callable[[Any, Any], bool]], sides: list[Step]) -> Step:
    if len(tests) == 1:  # the usual case, which is worth a quicker way
        (only,), (left, right) = tests, sides
        return lambda values: 1 if only(left(values), right(values)) else 0

    def compare(values: Sequence[Any]) -> int:
        known = [side(values) for side in sides]
        return int(all(test(known[k], known[k + 1]) for k, test in enumerate(tests)))

    return compare
