"""What else can be said of a linear recurrence: its generating function and its closed form."""

from collections.abc import Sequence
from fractions import Fraction
from math import isqrt, prod

from flint import fmpz_poly

from oeiswb.expr.expressions import Number
from oeiswb.expr.functions import fibonacci
from oeiswb.guess.nullspace import first_relation
from oeiswb.kinds.sequences.writing import (
    bracketed,
    expanded,
    factored,
    integers,
    over,
    power,
    times,
    without_common_factor,
)
from oeiswb.recipes.polynomials import polynomial_text
from oeiswb.recipes.tree import Recipe, call

_SHORT = 70  # characters in a closed form that is worth stating
_LONGEST_SERIES = 400
_WIDEST_SHIFT = 8
_GOLDEN = fmpz_poly([1, -1, -1])


def quotient(
    terms: Sequence[int], denominator: fmpz_poly, length: int
) -> tuple[fmpz_poly, fmpz_poly]:
    """Return the numerator and denominator, cancelled, of a series with this denominator.

    The recurrence that the denominator stands for holds after `length` terms.
    """
    numerator = fmpz_poly(list(terms[:length])).mul_low(denominator, length)
    top, bottom = without_common_factor([numerator, denominator])
    return (top, bottom) if bottom[0] > 0 else (-top, -bottom)


def _binomial_factors(denominator: fmpz_poly) -> tuple[fmpz_poly, str]:
    """Take out the factors 1 - x^k, the longest first. Return the rest, and those factors."""
    texts = []
    for k in range(denominator.degree(), 0, -1):
        factor, exponent = fmpz_poly([1, *[0] * (k - 1), -1]), 0
        while not denominator % factor:
            denominator, exponent = denominator // factor, exponent + 1
        texts.append(power(f"(1 - {power('x', k)})", exponent))
    return denominator, times(*reversed(texts))


def generating_function(top: fmpz_poly, bottom: fmpz_poly) -> str:
    """Write a quotient of polynomials in x, each factored.

    >>> generating_function(fmpz_poly([0, 1]), fmpz_poly([1, -3, 2]))
    'x/((1 - x)*(1 - 2*x))'
    >>> generating_function(fmpz_poly([1]), fmpz_poly([1, -1, -1, 1]))
    '1/((1 - x)*(1 - x^2))'
    """
    rest, binomials = _binomial_factors(bottom)
    parts = [
        power(bracketed(expanded(integers(part * part[0]), "x")), exponent)
        for part, exponent in sorted(rest.factor()[1], key=lambda p: (p[0].degree(), str(p[0])))
    ]
    return over(factored(top, "x"), times(binomials, *parts))


def _exponential(base: int, exponent: str) -> str:
    return "" if base == 1 else f"{bracketed(str(base))}^{bracketed(exponent)}"


def _shift(root: int, multiples: Sequence[Fraction]) -> int:
    """Return the s for which some multiples of root^n are simplest as multiples of root^(n+s).

    >>> _shift(3, [Fraction(2, 9)]), _shift(2, [Fraction(12), Fraction(4)])
    (-2, 2)
    """

    def size(shift: int) -> int:
        return sum(abs(prod((c / Fraction(root) ** shift).as_integer_ratio())) for c in multiples)

    return min(sorted(range(-_WIDEST_SHIFT, _WIDEST_SHIFT + 1), key=abs), key=size)


def closed_form(terms: Sequence[int], bottom: fmpz_poly, first: int) -> str | None:
    """Write terms whose first has the position `first` as a sum of powers times polynomials in n.

    A factor (1 - r*x)^m of the denominator gives r^n, n*r^n, ..., n^(m-1)*r^n. The factor
    1 - x - x^2 gives Fibonacci numbers. With other factors, or if it is long, return None.

    >>> closed_form([2, 8, 26, 80, 242], fmpz_poly([1, -4, 3]), 1)
    '3^n - 1'
    """
    places = range(first, first + min(len(terms), bottom.degree() + 2))
    columns: dict[tuple[int | str, int], list[Number]] = {}
    for part, multiplicity in sorted(bottom.factor()[1], key=lambda p: -abs(p[0][1])):
        part *= part[0]
        shapes: dict[int | str, list[Number]]
        if part == _GOLDEN and first >= 0:
            shapes = {
                f"fibonacci({index})": [fibonacci(n + shift) for n in places]
                for shift, index in enumerate(("n", "n + 1"))
            }
        elif part.degree() == 1:
            root = -int(part[1])
            shapes = {root: [Fraction(root) ** n for n in places]}
        else:
            return None
        for shape, values in shapes.items():
            for k in reversed(range(multiplicity)):
                columns[shape, k] = [n**k * value for n, value in zip(places, values, strict=True)]
    found = first_relation([*columns.values(), terms[: len(places)]])
    if not found or len(found.coefficients) <= len(columns):
        return None
    *weights, scale = found.coefficients
    multiples = {key: Fraction(-c, scale) for key, c in zip(columns, weights, strict=True) if c}
    parts: dict[str, Number] = {}
    for (shape, k), c in multiples.items():
        if isinstance(shape, int):
            shift = _shift(shape, [c for (other, _), c in multiples.items() if other == shape])
            shape, c = _exponential(shape, expanded([shift, 1], "n")), c / Fraction(shape) ** shift
        parts[times(power("n", k), shape)] = c
    text = polynomial_text(parts)
    return text if len(text) <= _SHORT else None


def binet_form(terms: Sequence[int], bottom: fmpz_poly) -> str | None:
    """Write terms from n = 0 in the two real, irrational roots of a recurrence of order 2.

    With a(n) = p*a(n-1) + q*a(n-2), the roots r and s are (p +- sqrt(p^2 + 4*q))/2, and
    a(n) = a(0)*(r^n + s^n)/2 + (a(1) - p*a(0)/2)*(r^n - s^n)/(r - s).

    >>> binet_form([0, 1, 2], fmpz_poly([1, -2, -1]))
    '(r^n - s^n)/(r - s), where r, s = 1 +- sqrt(2)'
    """
    p, q = -int(bottom[1]), -int(bottom[2])
    discriminant = p * p + 4 * q
    if bottom.degree() != 2 or discriminant <= 0 or isqrt(discriminant) ** 2 == discriminant:
        return None
    roots = f"({p} +- sqrt({discriminant}))/2"
    if p % 2 == 0:
        roots = f"{p // 2} +- sqrt({discriminant // 4})".removeprefix("0 ")
    weights = {
        "(r^n + s^n)": Fraction(terms[0], 2),
        "(r^n - s^n)/(r - s)": terms[1] - Fraction(p * terms[0], 2),
    }
    text = f"{polynomial_text(weights)}, where r, s = {roots}"
    return text if len(text) <= _SHORT + len(roots) else None


def restatements(terms: Sequence[int], bottom: fmpz_poly, length: int) -> tuple[Recipe, ...]:
    """Return the generating function, given its denominator, unless it is too long to read."""
    series = generating_function(*quotient(terms, bottom, length))
    return (call("gf_terms", series),) if len(series) <= _LONGEST_SERIES else ()
