"""What the evaluator computes with: exact numbers, power series, or real or complex balls."""

import operator
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from typing import Any, Literal, TypeAlias

from oeiswb.core.errors import UndefinedTermError
from oeiswb.expr import rationals
from oeiswb.expr.functions import Function
from oeiswb.expr.functions.elementary import sign_of_ball
from oeiswb.expr.rationals import IrrationalError, as_integer, flint
from oeiswb.expr.series import series_power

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
_RATIONAL_TYPES = frozenset(RATIONAL)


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
        if function.most == 1:
            return lambda x: call(x if type(x) is int else as_integer(x, what))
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
            if _RATIONAL_TYPES.issuperset(map(type, args)):
                try:
                    return exact(*args)
                except IrrationalError as error:
                    self.irrational(error)
            if other is None:
                raise UndefinedTermError(f"{name} has no value for {self.noun}.")
            try:
                return other(*args)
            except UndefinedTermError:
                raise
            except ValueError as error:  # FLINT's, as for the logarithm of x
                raise UndefinedTermError(f"{str(error).rstrip('.')}.") from None

        return apply


class Series(Extension):
    """The fractions and the power series."""

    noun = "a power series"

    def lifted(self, value: Any) -> Any:
        return flint().fmpq(*value.as_integer_ratio()) if type(value) is Fraction else value

    def power(self, base: Any, exponent: Any) -> Any:
        return series_power(base, exponent)

    def method(self, function: Function) -> Callable[..., Any] | None:
        return function.series


class Reals(Extension):
    """The fractions, and balls at FLINT's working precision."""

    noun = "a real number"

    def constant(self, name: str) -> Any:
        return getattr(flint().arb, CONSTANTS[name])()

    def lifted(self, value: Any) -> Any:
        return (
            flint().arb(value.numerator) / value.denominator
            if isinstance(value, RATIONAL)
            else value
        )

    def power(self, base: Any, exponent: Any) -> Any:
        return self.lifted(base) ** self.lifted(exponent)

    def method(self, function: Function) -> Callable[..., Any] | None:
        return function.real

    def other_operation(self, op: str) -> Operation | None:
        if op in COMPARISONS:
            return lambda x, y: COMPARISONS[op](sign_of_ball(self.lifted(x) - self.lifted(y)), 0)
        return super().other_operation(op)

    def irrational(self, error: IrrationalError) -> None:
        """Go on with a ball."""


class Complexes(Reals):
    """The fractions, and complex balls. They have the analytic functions, and no order."""

    noun = "a complex number"

    def lifted(self, value: Any) -> Any:
        return flint().acb(super().lifted(value))

    def method(self, function: Function) -> Callable[..., Any] | None:
        if function.name == "abs":
            return abs
        return function.real if function.analytic else None

    def other_operation(self, op: str) -> Operation | None:
        return Extension.other_operation(self, op)


DomainName: TypeAlias = Literal["exact", "series", "real", "complex"]
DOMAINS: dict[DomainName, Domain] = {
    "exact": Domain(),
    "series": Series(),
    "real": Reals(),
    "complex": Complexes(),
}


@cache
def operation(domain: DomainName, op: str) -> Operation:
    """Return an operation of a domain, which is made only once."""
    return DOMAINS[domain].operation(op)
