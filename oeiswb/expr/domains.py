"""What the evaluator computes with: here exact numbers, and elsewhere series and real balls."""

import operator
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from typing import Any, Literal, TypeAlias

from oeiswb.core.errors import UndefinedTermError
from oeiswb.expr import rationals
from oeiswb.expr.functions import Function
from oeiswb.expr.rationals import IrrationalError, as_integer

Operation: TypeAlias = Callable[[Any, Any], Any]

# The real constants, each with its name in FLINT. A variable of the same name hides one.
CONSTANTS = {"pi": "pi", "e": "const_e", "euler": "const_euler"}
COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}
ARITHMETIC: dict[str, Operation] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": rationals.divide,
    "mod": operator.mod,
    "^": rationals.power,
}
RATIONAL = (int, Fraction)


class Domain:
    """The integers and the fractions."""

    def constant(self, name: str) -> Any:
        """Return one of the `CONSTANTS`."""
        raise IrrationalError(f"{name} is not rational.")

    def operation(self, op: str) -> Operation:
        """Return an operation of `ARITHMETIC`, or one of the `COMPARISONS`."""
        return ARITHMETIC.get(op) or COMPARISONS[op]

    def function(self, function: Function) -> Callable[..., Any]:
        """Return what a function does to values."""
        call, what = function.call, f"an argument of {function.name}"
        if function.rational:
            return call
        return lambda *args: call(*[x if type(x) is int else as_integer(x, what) for x in args])


class Extension(Domain):
    """The fractions, and other values that FLINT provides. What is rational stays exact."""

    noun: str  # for one of the other values

    def lifted(self, value: Any) -> Any:
        """Return a value in a form that FLINT takes."""
        raise NotImplementedError

    def power(self, base: Any, exponent: Any) -> Any:
        """Raise to a power, where `rationals.power` cannot."""
        raise NotImplementedError

    def method(self, function: Function) -> Callable[..., Any] | None:
        """Return what a function does to the other values, if they have it."""
        raise NotImplementedError

    def other_operation(self, op: str) -> Operation | None:
        """Return what an operation does to the other values, if they have it."""
        if op == "^":
            return self.power
        if op not in ("+", "-", "*", "/"):
            return None
        apply = operator.truediv if op == "/" else ARITHMETIC[op]
        return lambda x, y: apply(self.lifted(x), self.lifted(y))

    def operation(self, op: str) -> Operation:
        return self._either(op, super().operation(op), self.other_operation(op))

    def function(self, function: Function) -> Callable[..., Any]:
        method = self.method(function)
        other = method and (lambda *args: method(*map(self.lifted, args)))
        return self._either(function.name, super().function(function), other)

    def irrational(self, error: IrrationalError) -> None:
        """Raise the error of an exact computation, unless one of the other values can serve."""
        raise error

    def _either(
        self, name: str, exact: Callable[..., Any], other: Callable[..., Any] | None
    ) -> Callable[..., Any]:
        def apply(*args: Any) -> Any:
            if all(isinstance(value, RATIONAL) for value in args):
                try:
                    return exact(*args)
                except IrrationalError as error:
                    self.irrational(error)
            if other is None:
                raise UndefinedTermError(f"{name} has no value for {self.noun}.")
            try:
                return other(*args)
            except ValueError as error:  # FLINT's, as for the logarithm of x
                raise UndefinedTermError(f"{str(error).rstrip('.')}.") from None

        return apply


DomainName: TypeAlias = Literal["exact", "series", "real"]


@cache
def domain(name: DomainName) -> Domain:
    """Return a domain. FLINT is loaded only for one that needs it."""
    if name == "series":
        from oeiswb.expr.series import Series

        return Series()
    if name == "real":
        from oeiswb.expr.reals import Reals

        return Reals()
    return Domain()
