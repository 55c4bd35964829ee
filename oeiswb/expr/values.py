"""Computing from a tree, exactly. This is how a formula that is only text gets checked."""

import operator
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

from flint import ctx, fmpq, fmpq_series, fmpz

from oeiswb.core.errors import OeiswbError, UndefinedTermError
from oeiswb.core.integers import checked, expect_steps, power, to_int, to_text
from oeiswb.expr.functions import FUNCTIONS
from oeiswb.expr.simplify import COMPARISONS
from oeiswb.expr.tree import INFINITY, Expr, Node, binding

_SPARE_COEFFICIENTS = 8  # dividing by x^m, or taking m derivatives, loses the last m
_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "mod": operator.mod}
_METHODS = {"revert": "reversion", "diff": "derivative"}
_METHODS |= {name: name for name in ("exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh")}


def _integer(value: Any) -> int:
    if isinstance(value, fmpq_series) or value.denominator != 1:
        raise UndefinedTermError("an index is not an integer.")
    return int(value.numerator)


def _in_flint(value: Any) -> Any:
    return fmpq(value.numerator, value.denominator) if isinstance(value, Fraction) else value


def coefficient(series: Any, m: int) -> Fraction:
    """Return the coefficient of x^m of a series, or of a constant."""
    if not isinstance(series, fmpq_series):
        return Fraction(series if m == 0 else 0)
    if m >= series.prec:
        raise UndefinedTermError("a series is not known so far.")
    value = series[m] if m >= 0 else fmpq(0)
    return Fraction(int(value.p), int(value.q))


def _root(value: Fraction, degree: int) -> Fraction:
    root = Fraction(*(int(fmpz(abs(part)).root(degree)) for part in value.as_integer_ratio()))
    if root**degree != value:
        raise UndefinedTermError("a root is not rational.")
    return root


def _power(base: Any, exponent: Any) -> Any:
    if isinstance(exponent, fmpq_series):
        return (exponent * base.log()).exp()
    if isinstance(base, fmpq_series):
        first = coefficient(base, 0)
        if first:  # (c*(1 + u))^e = c^e * exp(e*log(1 + u))
            unit = (base / _in_flint(first)).log() * _in_flint(exponent)
            return unit.exp() * _in_flint(_power(first, exponent))
        whole = _integer(exponent)
        return base ** min(whole, base.prec) if whole >= 0 else 1 / base**-whole
    if exponent.denominator > 1:
        expect_steps(exponent.denominator, "a root")
        base = _root(Fraction(base), exponent.denominator)
    top, bottom = (power(part, abs(exponent.numerator)) for part in base.as_integer_ratio())
    return Fraction(top, bottom) if exponent >= 0 else Fraction(bottom, top)


@contextmanager
def _undefined() -> Iterator[None]:
    """Report alike an unknown name, a division by zero, a series where a number belongs, ..."""
    try:
        yield
    except OeiswbError:
        raise
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as error:
        raise UndefinedTermError(f"the formula has no value: {error}") from None


class Evaluator:
    """Computes trees, with `functions` for the names that rules lack.

    The limit on steps holds for all of its work together.

    >>> from oeiswb.expr.tree import parsed
    >>> Evaluator().number(parsed("coeff((1 - sqrt(1 - 4*x))/(2*x), x, n)"), n=5)
    Fraction(42, 1)
    """

    def __init__(self, functions: Mapping[str, Callable[..., Any]] | None = None) -> None:
        self._functions = {} if functions is None else functions
        self._steps = 0

    def number(self, expr: Expr, **values: Any) -> Fraction:
        """Return a tree's value. One that has none raises an `OeiswbError`."""
        with _undefined():
            return Fraction(self.value(expr, values))

    def coefficients(self, expr: Expr, length: int, **values: Any) -> list[Fraction]:
        """Return the first coefficients of a series in x."""
        with _undefined():
            series = self.value(expr, values | {"x": unknown(length)})
            return [coefficient(series, m) for m in range(length)]

    def value(self, expr: Expr, values: Mapping[str, Any]) -> Any:
        """Return an integer, a fraction or a series."""
        if not isinstance(expr, Node):
            return values[expr] if isinstance(expr, str) else expr
        self._steps += 1
        expect_steps(self._steps, "checking a formula")
        match expr:
            case Node("cases", args):
                pairs = zip(args[::2], args[1::2], strict=False)
                return self.value(
                    next((v for t, v in pairs if self.value(t, values)), args[-1]), values
                )
            case Node("and" | "or" as op, parts):
                return int((all if op == "and" else any)(self.value(p, values) for p in parts))
            case Node("item", (index, *options)):
                chosen = _integer(self.value(index, values))
                return self.value(dict(enumerate(options))[chosen], values)
            case Node("coeff", (series, str(x), exponent)):
                m = _integer(self.value(exponent, values))
                return coefficient(self.value(series, {**values, x: unknown(m + 1)}), m)
            case Node("sum" | "prod" | "sumdiv" | "prodpe"):
                return self._loop(expr, values)
            case Node("iterate", (Node(function), times, start)):
                result = self.value(start, values)
                for _ in range(_integer(self.value(times, values))):
                    result = self.value(Node(function, (_integer(result),)), values)
                return result
        return self._applied(expr.op, [self.value(part, values) for part in expr.args])

    def _loop(self, expr: Node, values: Mapping[str, Any]) -> Any:
        term, names, ends = binding(expr)
        last = values["x"].prec if ends[-1] == INFINITY else _integer(self.value(ends[-1], values))
        expect_steps(last, "checking a formula")
        indexes: Any = ((m,) for m in range(1, last + 1) if last % m == 0)
        if expr.op == "prodpe":
            indexes = ((int(p), e) for p, e in fmpz(last).factor())
        elif len(ends) == 2:
            indexes = ((m,) for m in range(_integer(self.value(ends[0], values)), last + 1))
        op, result = ("+", 0) if expr.op.startswith("sum") else ("*", 1)
        for index in indexes:
            self._steps += 1
            inner = {**values, **dict(zip(names, index, strict=True))}
            result = self._applied(op, [result, self.value(term, inner)])
        return result

    def _applied(self, op: str, args: list[Any]) -> Any:
        series = any(isinstance(arg, fmpq_series) for arg in args)
        if op in self._functions:
            return self._functions[op](*(args if series else map(_integer, args)))
        if op in ("^", "sqrt"):
            return _power(args[0], args[1] if op == "^" else Fraction(1, 2))
        if op in _METHODS:
            return getattr(args[0], _METHODS[op])()
        args = list(map(_in_flint, args)) if series else args
        if op in _ARITHMETIC:
            result = _ARITHMETIC[op](*args)
            if not series:
                checked(max(abs(result.numerator), result.denominator))
            return result
        match op, args:
            case "/", [top, bottom]:
                return top / bottom if series else Fraction(top) / bottom
            case "neg", [value]:
                return -value
            case "numerator" | "denominator", [value]:
                return getattr(value, op)
            case "concatenation", [x, y]:
                return to_int(to_text(_integer(x)) + to_text(_integer(y)))
            case _ if op in COMPARISONS:
                return int(COMPARISONS[op](*args))
        function = FUNCTIONS[op]
        return function.call(*(args if function.rational else map(_integer, args)))


def unknown(length: int) -> Any:
    """Return x, as a series that is exact enough to give so many coefficients."""
    expect_steps(length**2, "expanding a series")
    precision = max(length, 0) + _SPARE_COEFFICIENTS
    ctx.cap = max(ctx.cap, precision)  # FLINT cuts every result at the smaller of the two
    return fmpq_series([0, 1], prec=precision)
