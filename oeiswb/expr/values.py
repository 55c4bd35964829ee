"""Computing from any tree, with named functions and on a budget. This is how text gets checked."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any

from oeiswb.core import limits
from oeiswb.core.errors import UndefinedTermError
from oeiswb.expr.budget import Budget
from oeiswb.expr.compiler import Compiler, Step, exact_or_real
from oeiswb.expr.loops import unknown
from oeiswb.expr.series import coefficient
from oeiswb.expr.tree import Expr, operators


@lru_cache(maxsize=1 << 10)
def _compiled(expr: Expr, variables: tuple[str, ...], called: tuple[str, ...], x: str) -> Step:
    if x:
        return Compiler(variables, called, "series", x).compiled(expr)
    return exact_or_real(Compiler(variables, called), expr)


class Evaluator:
    """Computes trees, with `functions` for the names that rules lack, such as a or A000045.

    All of its work together may take so many `steps`; by default, the current limit. A tree that
    has no value raises one of `NO_VALUE`, and one with an unknown name a `NotComputableError`.

    >>> from oeiswb.expr.tree import parsed
    >>> Evaluator().number(parsed("coeff((1 - sqrt(1 - 4*x))/(2*x), x, n)"), n=5)
    Fraction(42, 1)
    """

    def __init__(
        self, functions: Mapping[str, Callable[..., Any]] | None = None, steps: int | None = None
    ) -> None:
        self._functions = {} if functions is None else functions
        self._budget = Budget(limits.current().steps if steps is None else steps)

    def number(self, expr: Expr, /, **values: Any) -> Fraction:
        """Return a tree's value."""
        return Fraction(self._computed(expr, values, ""))

    def coefficients(self, expr: Expr, length: int, /, **values: Any) -> list[Fraction]:
        """Return the first coefficients of a series in x."""
        series = self.value(expr, values | {"x": unknown(length)})
        return [Fraction(coefficient(series, m)) for m in range(length)]

    def value(self, expr: Expr, values: Mapping[str, Any]) -> Any:
        """Return an integer or a fraction, or a series if one of the values is a series."""
        series = (name for name, x in values.items() if not isinstance(x, int | Fraction))
        return self._computed(expr, values, next(series, ""))

    def _computed(self, expr: Expr, values: Mapping[str, Any], x: str) -> Any:
        names = operators(expr)
        self._budget.spend(len(names))
        called = tuple(name for name in dict.fromkeys(names) if name in self._functions)
        step = _compiled(expr, tuple(values), called, x)
        functions = [partial(self._called, name) for name in called]
        try:
            return self._budget.run(step, (*values.values(), functions))
        except ZeroDivisionError:
            raise UndefinedTermError("the formula divides by zero.") from None

    def _called(self, name: str, *args: Any) -> Any:
        """Call a function, to which a line of an entry may give any arguments at all."""
        try:
            value = self._functions[name](*args)
        except (AttributeError, LookupError, TypeError) as error:
            raise UndefinedTermError(f"{name} has no value there: {error}") from None
        if isinstance(value, float):
            raise UndefinedTermError(f"{name} has no exact value there.")
        return value
