"""The functions of power series and of real numbers.

Each has an exact value only at a few points, as exp has at 0. A drafted program has them for its
own class of series, in `drafts/series_helpers.py`.
"""

from collections.abc import Callable
from fractions import Fraction
from operator import methodcaller
from typing import Any

from oeiswb.core.errors import UndefinedTermError
from oeiswb.expr.functions.combinatorial import factorial
from oeiswb.expr.functions.record import record
from oeiswb.expr.rationals import IrrationalError, Number, flint, root, shown
from oeiswb.expr.series import composed, series_power


def _analytic(name: str, call: Callable[..., Number], *arity: int, **facts: Any) -> None:
    facts = {"sympy": name, "real": methodcaller(name), **facts}
    record(name, call, *arity, rational=True, whole=False, analytic=True, **facts)


def _transcendental(name: str, point: int, value: int, formula: str = "", **facts: Any) -> None:
    """Record a function that is rational at one point. `formula` is its value in Python, at f."""

    def call(x: Number) -> Number:
        if x != point:
            raise IrrationalError(f"{name}({shown(x)}) is not rational.")
        return value

    python = f"\ndef {name}(f):\n    return {formula}"
    _analytic(name, call, **{"series": methodcaller(name), "python": python, **facts})


def _lambert(series: Any) -> Any:
    """W is the inverse of x*exp(x)."""
    x = flint().fmpq_series([0, 1], prec=series.prec)
    return composed((x * x.exp()).reversion(), series)


def _gamma(x: Number) -> Number:
    if x.denominator > 1:
        raise IrrationalError(f"gamma({shown(x)}) is not rational.")
    return factorial(x.numerator - 1)


def _zeta(x: Number) -> Number:
    raise IrrationalError(f"zeta({shown(x)}) has no exact value.")


def _no_inverse(_: Number) -> Number:
    raise UndefinedTermError("a constant series has no inverse.")


_analytic(
    "sqrt",
    lambda x: root(x, 2),
    series=lambda f: series_power(f, Fraction(1, 2)),
    latex=r"\sqrt{{{}}}",
    python="""
    def sqrt(f):
        return as_series(f)**Fraction(1, 2)""",
)
_transcendental(
    "exp",
    0,
    1,
    python="""
    def exp(f):
        h = integral(cache(lambda: diff(f, X)*h), 1)
        return h""",
)
_transcendental("log", 1, 0, "integral(cache(lambda: diff(f, X)/f), 0)", spellings="ln")
_transcendental("sin", 0, 0, "sine_and_cosine(f)[0]")
_transcendental("cos", 0, 1, "sine_and_cosine(f)[1]")
_transcendental("tan", 0, 0, "sin(f)/cos(f)")
_transcendental("sec", 0, 1, "1/cos(f)", series=lambda f: 1 / f.cos())
_transcendental("sinh", 0, 0, "(exp(f) - exp(-f))/2")
_transcendental("cosh", 0, 1, "(exp(f) + exp(-f))/2")
_transcendental("tanh", 0, 0, "sinh(f)/cosh(f)")
_transcendental("sech", 0, 1, "1/cosh(f)", series=lambda f: 1 / f.cosh())
for _name, _slope in (
    ("asin", "sqrt(1 - f*f)"),
    ("atan", "(1 + f*f)"),
    ("asinh", "sqrt(1 + f*f)"),
    ("atanh", "(1 - f*f)"),
):
    _formula = f"integral(cache(lambda: diff(f, X)/{_slope}), 0)"
    _transcendental(_name, 0, 0, _formula, oeis=f"arc{_name[1:]}")
_transcendental("acos", 1, 0, oeis="arccos", series=None, python="")
_transcendental(
    "lambertw",
    0,
    0,
    "revert(X*exp(X))(f)",
    series=_lambert,
    oeis="LambertW",
    spellings="ProductLog",
    sympy="LambertW",
)
_analytic("gamma", _gamma, oeis="Gamma", latex=r"\Gamma")
_analytic("zeta", _zeta, latex=r"\zeta")
_analytic(
    "diff",
    lambda constant, x: 0,
    2,
    series=lambda f, x: f.derivative(),
    real=None,
    sympy="Derivative",
    python="""
    def diff(f, x):
        return Series(lambda n: (n + 1)*as_series(f)[n + 1])""",
)
_analytic(
    "revert",
    _no_inverse,
    series=methodcaller("reversion"),
    real=None,
    oeis="Series_Reversion",
    spellings="serreverse InverseSeries",
    sympy="",
    python='''
    def revert(f):
        """Lagrange's inversion formula."""
        return Series(lambda n: Fraction((f.shifted(-1)**-n)[n - 1], n) if n else 0)''',
)
