"""Rounding, comparing, and the functions of digits and bits."""

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from typing import Any

from oeiswb.core.errors import UndefinedTermError
from oeiswb.core.integers import at_least, checked, expect_bits, to_int, to_text
from oeiswb.expr.functions.record import record, recorded
from oeiswb.expr.tree import node

_MOST = 16  # arguments of a function that takes any number


class UnsettledError(UndefinedTermError):
    """A real number is not known closely enough to round it, or to tell its sign."""


def expect_real(x: Any) -> None:
    """Refuse a ball that holds no real number, or only such as have too many digits."""
    if not x.is_finite():
        raise UnsettledError("a value is not a real number, or is too large.")
    mantissa, exponent = x.abs_lower().man_exp()
    expect_bits(int(mantissa.bit_length() + exponent) - 1)


def _floor_of_ball(x: Any) -> int:
    expect_real(x)
    if (whole := x.floor().unique_fmpz()) is None:
        raise UnsettledError("a real number cannot be told from an integer.")
    return int(whole)


def sign_of_ball(x: Any) -> int:
    """Return the sign that every number in a ball has."""
    if not (x > 0 or x < 0 or x == 0):
        raise UnsettledError("two real numbers cannot be told apart.")
    return (x > 0) - (x < 0)  # type: ignore[no-any-return]


def _folded(operation: Callable[[Any, Any], Any]) -> Callable[..., Any]:
    return lambda *values: reduce(operation, values)


record("abs", abs, rational=True, whole=False, real=abs, latex=r"\left| {} \right|", sympy="Abs")
record(
    "floor",
    math.floor,
    rational=True,
    real=_floor_of_ball,
    variants={"Quotient": lambda x, y: node("floor", node("/", x, y))},
    latex=r"\left\lfloor {} \right\rfloor",
    sympy="floor",
)
record(
    "ceil",
    math.ceil,
    rational=True,
    real=lambda x: -_floor_of_ball(-x),
    oeis="ceiling",
    latex=r"\left\lceil {} \right\rceil",
    sympy="ceiling",
)
record(
    "round",
    lambda x: math.floor(x + Fraction(1, 2)),  # a half goes up, as in PARI
    rational=True,
    real=lambda x: _floor_of_ball((2 * x + 1) / 2),
    sympy=lambda sympy, x: sympy.floor(x + sympy.Rational(1, 2)),
    python="""
    def round(x):
        return (2*x + 1) // 2""",
)
record(
    "frac",
    lambda x: x % 1,
    rational=True,
    whole=False,
    real=lambda x: x - _floor_of_ball(x),
    sympy="frac",
    python="""
    def frac(x):
        return x % 1""",
)
record(
    "sign",
    lambda x: (x > 0) - (x < 0),
    rational=True,
    real=sign_of_ball,
    spellings="sgn signum",
    sympy="sign",
    python="""
    def sign(x):
        return (x > 0) - (x < 0)""",
)
for _name, _choice in (("min", min), ("max", max)):
    record(
        _name,
        _choice,
        2,
        _MOST,
        rational=True,
        whole=False,
        real=_folded(lambda x, y, method=_name: getattr(x, method)(y)),  # type: ignore[misc]
        sympy=_name.title(),
    )
for _name in ("numerator", "denominator"):
    record(
        _name,
        operator.attrgetter(_name),
        rational=True,
        spellings=_name[:5],
        python=f"""
        def {_name}(x):
            return x.{_name}""",
    )

record("gcd", math.gcd, 2, _MOST, spellings="igcd")
record("lcm", _folded(lambda x, y: checked(math.lcm(x, y))), 2, _MOST, spellings="ilcm")
for _name, _operation, _word, _sign in (
    ("bitand", operator.and_, "AND", "&"),
    ("bitor", operator.or_, "OR", "|"),
    ("xor", operator.xor, "XOR", "^"),
):
    record(
        _name,
        _folded(_operation),
        2,
        _MOST,
        spellings=f"bit{_word}",
        infix=_word,
        python=f"""
        def {_name}(*values):
            return reduce(lambda x, y: x {_sign} y, values)""",
    )


@recorded(
    spellings="sqrtint",
    form="floor(sqrt({}))",
    latex=r"\left\lfloor \sqrt{{{}}} \right\rfloor",
    sympy=lambda sympy, n: sympy.floor(sympy.sqrt(n)),
)
def isqrt(n: int) -> int:
    """Return the square root of n, rounded down."""
    return math.isqrt(at_least(0, n, "The argument of isqrt"))


@recorded(
    spellings="wt popcount",
    python="""
    def hammingweight(n):
        return bin(n).count("1")""",
)
def hammingweight(n: int) -> int:
    """Count the ones among the binary digits of n."""
    return at_least(0, n, "The argument of hammingweight").bit_count()


@recorded(
    1,
    2,
    spellings="sumdigits digsum",
    python="""
    def digitsum(n, base=10):
        total = 0
        while n:
            n, total = n // base, total + n % base
        return total""",
)
def digitsum(n: int, base: int = 10) -> int:
    """Add up the digits of n.

    >>> digitsum(1729), digitsum(8, 3)
    (19, 4)
    """
    n, base = at_least(0, n, "The argument of digitsum"), at_least(2, base, "A base")
    total = 0
    while n:
        n, digit = divmod(n, base)
        total += digit
    return total


@recorded(
    2,
    python="""
    def concatenation(x, y):
        shift = 10
        while shift <= y:
            shift *= 10
        return x*shift + y""",
)
def concatenation(x: int, y: int) -> int:
    """Write the decimal digits of x, and then those of y."""
    digits = (to_text(at_least(0, part, "An argument of concatenation")) for part in (x, y))
    return checked(to_int("".join(digits)))
