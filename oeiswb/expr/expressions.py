"""A rule as a value: what a recipe has between quotes, such as "i + 2*j - 2"."""

import operator
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from typing import Any

from oeiswb.core.errors import UndefinedTermError, quoted
from oeiswb.core.integers import brief, checked
from oeiswb.expr.compiler import Compiler, Step, exact_or_real
from oeiswb.expr.languages import Language
from oeiswb.expr.parser import MAX_LENGTH as MAX_LENGTH
from oeiswb.expr.parser import ExpressionError as ExpressionError
from oeiswb.expr.parser import Parser
from oeiswb.expr.rationals import Number as Number
from oeiswb.expr.rationals import as_integer, bounded
from oeiswb.expr.tree import Expr, Node, operators, walk

_SHORT_TREE = 64  # with so few parts, and numbers of so few bits, its text is within every limit


class Expression:
    """A tree, with the language that it is in. `/` is exact, and the result must be an integer.

    It is made from text or from a tree, and the other is worked out when it is first wanted.
    Text stays as it was typed. Two expressions are equal if they are written alike.

    It may call its language's sequences, as `a(n - 1)` or `T(n - 1, k)`, and then takes
    a tuple of those functions as its last argument.

    >>> expression("n*(n + 1)/2", ("n",))(10**10)
    50000000005000000000
    >>> expression("sum(a(j)*a(n - j), j, 0, n)", ("n",), ("a",))(3, (abs,))
    4
    >>> from oeiswb.expr.tree import parsed
    >>> print(expression(parsed("n ^ 2"), ("n",)))
    n^2
    """

    __match_args__ = ("tree",)

    def __init__(self, source: Expr, language: Language) -> None:
        self.source, self.language = source, language

    @cached_property
    def text(self) -> str:
        """The rule as a recipe writes it."""
        if isinstance(self.source, str):
            return self.source
        from oeiswb.expr.printers.rule import RULE  # a look-up prints no tree

        return RULE.written(self.source)

    @cached_property
    def tree(self) -> Expr:
        """The rule as a tree. One that is not in its language raises an `ExpressionError`."""
        if isinstance(self.source, str):
            tree = Parser(self.source).tree()
        elif _may_be_too_long(tree := self.source):
            Parser(self.text).tree()  # a recipe must be one that can be read back
        for part, reason in self.language.faults(tree):
            Parser(self.text).refuse(part, reason)
        return tree

    @cached_property
    def called(self) -> frozenset[str]:
        """The sequences that the rule calls."""
        return frozenset(self.language.sequences).intersection(operators(self.tree))

    def checked(self) -> "Expression":
        """Return the expression, or raise an `ExpressionError` if it is not in its language."""
        _ = self.tree
        return self

    @cached_property
    def _step(self) -> Step:
        variables, sequences, value, _ = self.language
        tree = self.tree
        if value == "number":
            return exact_or_real(Compiler(variables, sequences), tree)
        if value == "constant":
            return Compiler(variables, sequences, "real").compiled(tree)
        if value == "equation" and isinstance(tree, Node):
            tree = Node("-", tree.args)
        return Compiler(variables, sequences, "series", variables[0]).compiled(tree)

    def __call__(self, *values: Any) -> int:
        try:
            result = self._step(values)
            return checked(result if type(result) is int else as_integer(result, "its value"))
        except (ZeroDivisionError, UndefinedTermError) as error:
            raise self._undefined(values, error) from None

    def fraction(self, *values: Any) -> Number:
        """Return the value, which here need not be an integer."""
        return bounded(self.value(*values))

    def value(self, *values: Any) -> Any:
        """Return the value, which may be a series or a real ball if the language has those.

        That of an equation is its left side less its right. What is plainly rational stays exact.
        """
        try:
            return self._step(values)
        except (ZeroDivisionError, UndefinedTermError) as error:
            raise self._undefined(values, error) from None

    def _undefined(self, values: Sequence[Any], error: Exception) -> UndefinedTermError:
        given = zip(self.language.variables, values, strict=False)
        where = ", ".join(f"{name} = {brief(x)}" for name, x in given if isinstance(x, int))
        reason = "division by zero." if isinstance(error, ZeroDivisionError) else error
        return UndefinedTermError(f"in {quoted(self.text)}{where and ' at '}{where}: {reason}")

    @property
    def label(self) -> str:
        """The rule in quotes, as it stands in a recipe."""
        return f'"{self.text}"'

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"Expression({self.text!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Expression) and self.text == other.text

    def __hash__(self) -> int:
        return hash(self.text)

    def __reduce__(self) -> tuple[Any, ...]:
        return in_language, (self.source, self.language)


def _may_be_too_long(tree: Expr) -> bool:
    parts = list(walk(tree))
    bits = (part.bit_length() for part in parts if isinstance(part, int))
    return max(len(parts), max(bits, default=0)) > _SHORT_TREE


@lru_cache(maxsize=4096)
def in_language(source: Expr, language: Language) -> Expression:
    """Return the expression of a text or a tree. One that comes up again is compiled only once."""
    return Expression(source, language)


def expression(
    source: Expr | Expression, variables: tuple[str, ...], sequences: tuple[str, ...] = ()
) -> Expression:
    """Return a rule as a function of some variables, or say what is wrong with it."""
    source = source.source if isinstance(source, Expression) else source
    return in_language(source, Language(variables, sequences)).checked()


def as_function(rule: Expr | Callable[..., int], *variables: str) -> Callable[..., int]:
    """Accept an expression, or a Python function whose results are then checked."""
    if isinstance(rule, Expression) or not callable(rule):
        return expression(rule, variables)

    def call(*values: int) -> int:
        result = rule(*values)
        try:
            return operator.index(result)
        except TypeError:
            raise UndefinedTermError(f"the function gave {result!r}, not an integer.") from None

    return call
