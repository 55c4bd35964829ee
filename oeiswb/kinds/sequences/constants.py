"""The closed form of a constant, found from its digits by integer relations."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import Any

from flint import arb, ctx, fmpz, fmpz_mat

from oeiswb.algebra.constants import real_value
from oeiswb.kinds.sequences.writing import number, over, times
from oeiswb.recipes.polynomials import polynomial_text
from oeiswb.recipes.tree import call
from oeiswb.search.evidence.costs import expression_cost
from oeiswb.search.guessers import Guesser
from oeiswb.search.kind import Proposal
from oeiswb.search.views.sequence_views import DIGITS, SequenceView

_MOST_DIGITS = 100
_GUARD_DIGITS = 40
_SURPLUS_BITS = 24  # by which the digits must outweigh a relation's coefficients
_SCALES = (1, 0, -1, 2, -2)  # digits before the point
_LARGEST_ROOT = 24
_SCALE_BITS = 0.5  # for each step down the list of scales
_LARGEST_BASE = 30
_PRIMES = ("2", "3", "5", "7", "11", "13")
# Sets of constants of which a number may be a rational combination.
_SUMMANDS = (
    ("pi", "pi^2", "1/pi", "1/pi^2", "pi^3", "pi^4"),
    ("pi", "pi^2", "log(2)", "log(3)", "log(2)^2", "pi*sqrt(3)", "zeta(3)", "euler", "log(pi)"),
    ("e", "1/e", "e^2", "1/e^2", "pi", "sqrt(e)", "sin(1)", "cos(1)"),
    ("sqrt(2)", "sqrt(3)", "sqrt(5)", "sqrt(6)", "sqrt(7)", "sqrt(10)", "sqrt(15)", "pi"),
    (
        "pi",
        "pi*sqrt(2)",
        "pi*sqrt(3)",
        "pi*sqrt(5)",
        "sqrt(2)",
        "sqrt(3)",
        "sqrt(3)/pi",
        "sqrt(2)/pi",
    ),
    (*(f"log({p})" for p in _PRIMES), "1/log(2)", "1/log(10)"),
)
# Constants of which a number may be a product of rational powers.
_FACTORS = ("pi", "e", "euler", "log(2)", "zeta(3)", "gamma(1/4)", "gamma(1/3)")
# Each outer function, as a text to fill, and its inverse.
_OUTER: dict[str, Callable[[arb], arb]] = {
    "log({})": arb.exp,
    "exp({})": arb.log,
    "atan({})": arb.tan,
    "asin({})": arb.sin,
    "acos({})": arb.cos,
    "tan({})": arb.atan,
    "sin({})": arb.asin,
    "cos({})": arb.acos,
    "sin(pi*{})": lambda x: x.asin() / arb.pi(),
    "tan(pi*{})": lambda x: x.atan() / arb.pi(),
    "pi*{}": lambda x: x / arb.pi(),
    "{}/pi": lambda x: x * arb.pi(),
}


def _relation(numbers: Sequence[Any]) -> list[int] | None:
    """Find small integers c, with c_0 > 0, such that the sum of c_k * numbers[k] is about 0.

    With b good bits, the rows (unit vector k, 2^b * numbers[k]) span a lattice in which such a
    relation is a very short vector. LLL reduction finds it.
    """
    numbers = list(map(arb, numbers))
    if not all(x.is_finite() for x in numbers):
        return None
    mantissa, exponent = max(x.rad() for x in numbers).man_exp()
    bits = -int(exponent) - mantissa.bit_length()
    if bits < _SURPLUS_BITS:
        return None
    rows = [
        [
            *(int(j == k) for j in range(len(numbers))),
            (x.mid() * 2**bits).mid().floor().unique_fmpz(),
        ]
        for k, x in enumerate(numbers)
    ]
    *found, _ = map(int, fmpz_mat(rows).lll().tolist()[0])
    if not found[0] or len(numbers) * max(map(abs, found)).bit_length() + _SURPLUS_BITS > bits:
        return None
    return [c if found[0] > 0 else -c for c in found]


def _fraction(x: arb) -> str | None:
    found = _relation([x, 1])
    return number(Fraction(-found[1], found[0])) if found and found[1] else None


def _quadratic(x: arb) -> str | None:
    """Write a number as a fraction, or with one square root."""
    if text := _fraction(x):
        return text
    if not (found := _relation([x * x, x, 1])) or not found[2]:
        return None
    a, b, c = found
    discriminant = b * b - 4 * a * c
    if discriminant <= 0 or discriminant.bit_length() > 64:
        return None
    outside = 1
    for p, e in fmpz(discriminant).factor():
        outside *= int(p) ** (e // 2)
    root = Fraction(outside if 2 * a * x + b > 0 else -outside, 2 * a)
    parts = {"": Fraction(-b, 2 * a), f"sqrt({discriminant // outside**2})": root}
    return polynomial_text(dict(sorted(parts.items(), key=lambda part: part[1] < 0)))


def _radical(x: arb) -> str | None:
    """Write a number as a quadratic one, or as the square root of that."""
    if text := _quadratic(x):
        return text
    return f"sqrt({text})" if x > 0 and (text := _quadratic(x * x)) else None


def _sums(x: arb) -> Iterator[str]:
    for names in _SUMMANDS:
        if found := _relation([x, 1, *map(real_value, names)]):
            parts = {
                name: Fraction(-c, found[0])
                for name, c in zip(("", *names), found[1:], strict=True)
            }
            ordered = sorted(parts.items(), key=lambda part: (part[1] < 0, not part[0]))
            yield polynomial_text(dict(ordered)).replace("*1/", "/")


def _products(x: arb) -> Iterator[str]:
    for names in ((*_PRIMES, *_FACTORS[:2]), (*_PRIMES[:3], *_FACTORS)):
        if found := _relation([x.log(), *(arb(real_value(name)).log() for name in names)]):
            exponents = {n: Fraction(-c, found[0]) for n, c in zip(names, found[1:], strict=True)}
            yield over(
                *(_powers({n: s * e for n, e in exponents.items() if s * e > 0}) for s in (1, -1))
            )


def _powers(exponents: Mapping[str, Fraction]) -> str:
    """Write a product of powers, with the primes gathered into one number and one root.

    >>> _powers({"2": Fraction(3, 2), "3": Fraction(1, 2), "pi": Fraction(2)})
    '2*sqrt(6)*pi^2'
    """
    whole, radicands, named = 1, dict[Fraction, int](), {}
    for name, e in exponents.items():
        if name.isdigit():
            whole *= int(name) ** int(e)
            if part := e % 1:
                unit = Fraction(1, part.denominator)
                radicands[unit] = radicands.get(unit, 1) * int(name) ** part.numerator
        else:
            named[name] = e
    factors = (
        {1: name, Fraction(1, 2): f"sqrt({name})"}.get(e, f"{name}^{e if e % 1 == 0 else f'({e})'}")
        for name, e in [*((str(base), e) for e, base in radicands.items()), *named.items()]
    )
    return times(str(whole) * (whole != 1), *factors)


def _under(outer: str, x: arb) -> Iterator[str]:
    if text := _radical(_OUTER[outer](x)):
        text = f"({text})" if "pi" in outer and " " in text else text
        yield outer.format(text).replace("pi*1/", "pi/")


def _roots(x: arb) -> Iterator[str]:
    for k in range(3, _LARGEST_ROOT + 1):
        if radicand := _fraction(x**k):
            yield f"{radicand if radicand.isdigit() else f'({radicand})'}^(1/{k})"


def _logarithms(x: arb) -> Iterator[str]:
    for base in range(2, _LARGEST_BASE + 1):
        if text := _fraction(arb(base) ** x):
            yield f"log({text})/log({base})"


_FORMS: list[Callable[[arb], Iterable[str | None]]] = [
    lambda x: [_quadratic(x)],
    _roots,
    lambda x: [_radical(x)],
    partial(_under, "log({})"),
    _products,
    _sums,
    lambda x: (text for outer in _OUTER for text in _under(outer, x)),
    _logarithms,
    lambda x: (f"1/({text})" for text in _sums(1 / x)),
]
_AT_ANY_SCALE = (_products, _sums, _FORMS[-1])  # a factor 10 hardly hides these


def _closed_form(form: Callable[[arb], Iterable[str | None]], mantissa: arb) -> str | None:
    """Write a number between 0.1 and 1, times some power of 10, as shortly as a form allows."""
    if form in _AT_ANY_SCALE and not any(form(mantissa * 10)):
        return None
    found = [
        (expression_cost(text) + _SCALE_BITS * rank, text)
        for rank, k in enumerate(_SCALES)
        for text in form(mantissa * arb(10) ** k)
        if text
    ]
    return min(found)[1] if found else None


class Constants(Guesser):
    """The terms are the digits of a number that LLL relates to a few well-known constants.

    It may be a fraction, a radical, a rational combination of constants such as pi, e and log(2),
    a product of their powers, a logarithm to some base, or exp, log or a trigonometric function
    of a radical.
    """

    name = "constant"
    words = "decimal expansions of radicals, logarithms, and numbers made from pi and e"
    effort = 41.0
    fewest_terms = 12
    views = (DIGITS,)
    shortens = True
    examples = ("A016714", "A188734", "A155682", "A019794", "A195696", "A011054", "A021626")
    misses = {"A006752": "Catalan's constant is not among those that are tried"}

    def rules(self, view: SequenceView, hint: None) -> Iterator[Proposal]:
        known = view.terms[:_MOST_DIGITS]
        for form in _FORMS:
            with ctx.workdps(len(known) + _GUARD_DIGITS):
                text = _closed_form(form, arb(int("".join(map(str, known))), 1) / 10 ** len(known))
            if text:
                remark = "The digits do not tell where the decimal point is."
                yield Proposal(call("digits", text), remark=remark)
