"""A rule as a value: what a recipe has between quotes, such as "i + 2*j - 2"."""

import operator
from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from oeiswb.core.errors import UndefinedTermError
from oeiswb.expr import compiling
from oeiswb.expr.closed_forms import closed_form
from oeiswb.expr.compiling import MAX_LENGTH as MAX_LENGTH
from oeiswb.expr.compiling import ExpressionError as ExpressionError
from oeiswb.expr.compiling import Number as Number
from oeiswb.expr.tree import Expr, operators, parsed


class Language(NamedTuple):
    """The variables that a rule may use, and the sequences that it may call."""

    variables: tuple[str, ...]
    sequences: tuple[str, ...] = ()
    closed_form: str = ""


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
        """The rule as a tree."""
        if not isinstance(self.source, str):
            return self.source
        self.checked()
        return parsed(self.source)

    @cached_property
    def called(self) -> frozenset[str]:
        """The sequences that the rule calls."""
        return frozenset(self.language.sequences).intersection(operators(self.tree))

    @cached_property
    def _compiled(self) -> Any:
        if self.language.closed_form:
            return closed_form(self.text, self.language.closed_form)
        return compiling.Compiled(self.text, self.language.variables, self.language.sequences)

    def checked(self) -> "Expression":
        """Return the expression, or raise an `ExpressionError` if it is not in its language."""
        _ = self._compiled
        return self

    def __call__(self, *values: Any) -> int:
        result: int = self._compiled(*values)
        return result

    def fraction(self, *values: Any) -> Number:
        """Return the value, which here need not be an integer."""
        result: Number = self._compiled.fraction(*values)
        return result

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
