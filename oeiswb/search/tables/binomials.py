"""Writing a product of factorials as a person would: with binomial coefficients.

Three factorials u!/(v! w!) with u = v + w make a binomial. Since (u+1)! = (u+1) u!, any constant
may be added to u and v at the price of linear factors, and the constants are chosen to leave few.
"""

from collections import Counter
from fractions import Fraction
from itertools import product as pairs
from math import gcd
from typing import NamedTuple, TypeAlias

from oeiswb.expr.parameters import compiled
from oeiswb.recipes.polynomials import polynomial_text

# The linear form a*n + b*k + c.
Form: TypeAlias = tuple[int, int, int]
Direction: TypeAlias = tuple[int, int]

_SHIFTS = (0, 1, -1, 2, -2, 3, 4)


class Product(NamedTuple):
    """The exponent of each factorial, and the exponent of each linear form, which is one too."""

    factorials: dict[Form, int]
    powers: dict[Form, Form]


class _Part(NamedTuple):
    """A power of binomial(top, bottom), or of top! if there is no bottom."""

    top: Form
    bottom: Form | None
    exponent: int

    def factorials(self) -> list[tuple[Form, int]]:
        if self.bottom is None:
            return [(self.top, self.exponent)]
        (a, b, c), (x, y, z) = self.top, self.bottom
        below = (self.bottom, (a - x, b - y, c - z))
        return [(self.top, self.exponent), *((form, -self.exponent) for form in below)]

    def shifted(self) -> list["_Part"]:
        """Return this part with every choice of constants."""
        top, bottom = self.top[:2], self.bottom and self.bottom[:2]
        return [
            _Part((*top, u), bottom and (*bottom, v), self.exponent)
            for u, v in pairs(_SHIFTS, _SHIFTS if bottom else (0,))
        ]


def _text(form: Form) -> str:
    return polynomial_text(dict(zip(("n", "k", ""), form, strict=True)))


def _parts(factorials: dict[Form, int]) -> list[_Part]:
    """Group the factorials into binomials, widest first, without regard to constants."""
    left = Counter({form[:2]: exponent for form, exponent in factorials.items()})
    parts = []
    for sign in (1, -1):
        for top in sorted(left, key=lambda d: (-2 * d[0] - d[1], d)):
            for bottom in sorted(left, key=lambda d: (abs(d[0]), abs(d[1]))):
                rest = (top[0] - bottom[0], top[1] - bottom[1])
                below = min(-sign * left[bottom], -sign * left[rest]) // (1 + (rest == bottom))
                if (times := min(sign * left[top], below)) > 0:
                    parts += [_Part((*top, 0), (*bottom, 0), sign)] * times
                    for direction, change in ((top, -1), (bottom, 1), (rest, 1)):
                        left[direction] += change * sign * times
    for direction, exponent in left.items():
        parts += [_Part((*direction, 0), None, 1 if exponent > 0 else -1)] * abs(exponent)
    return parts


def _add(linear: dict[Form, int], factorials: list[tuple[Form, int]], sign: int) -> None:
    """Multiply by (L+c)!/L! for each factorial (L+c)!, as linear factors without a content."""
    for (a, b, c), exponent in factorials:
        for j in range(1, c + 1) if c > 0 else range(c + 1, 1):
            common = gcd(a, b, j)
            form = (a // common, b // common, j // common)
            linear[form] = linear.get(form, 0) + sign * exponent * (1 if c > 0 else -1)


def _untidiness(linear: dict[Form, int], part: _Part) -> float:
    """Count the linear factors. One that can vanish in a denominator is worse."""
    factors = sum(1 + 0.2 * abs(e) + 0.5 * (e < 0 >= form[2]) for form, e in linear.items() if e)
    return factors + 0.05 * sum(abs(f[2]) + (f[2] < 0) for f in (part.top, part.bottom) if f)


def _tidied(parts: list[_Part], linear: dict[Form, int]) -> None:
    """Choose each part's constants in turn, twice over, so that few linear factors remain."""
    for index in [*range(len(parts))] * min(2, len(parts)):
        if not any(linear.values()):
            return
        _add(linear, parts[index].factorials(), 1)
        trials: list[tuple[float, int, _Part]] = []
        for part in parts[index].shifted():
            _add(trial := dict(linear), part.factorials(), -1)
            trials.append((_untidiness(trial, part), len(trials), part))
        parts[index] = min(trials)[2]
        _add(linear, parts[index].factorials(), -1)


def _powers(powers: dict[Form, Form], linear: dict[Form, int]) -> list[tuple[str, int]]:
    """Write the powers with a variable exponent. They absorb the linear factors of their base."""
    bases: dict[Form, int] = {}
    written = []
    for form, (a, b, _) in powers.items():
        if (a or b) and form[:2] != (0, 0):
            written.append((f"({_text(form)})", (a, b, linear.pop(form, 0))))
        elif a or b:  # 2^(2*k)*3^k is 12^k
            common = gcd(a, b)
            exponent = (a // common, b // common, 0)
            bases[exponent] = bases.get(exponent, 1) * form[2] ** common
    written += [(str(base), exponent) for exponent, base in bases.items()]
    return [
        (f"{base}^({_text((-a, -b, -c))})", -1)
        if a <= 0 and b <= 0
        else (f"{base}^({_text((a, b, c))})", 1)
        for base, (a, b, c) in written
    ]


def written(product: Product, cell: tuple[int, int], value: int) -> str:
    """Write a product as a rule. The constant factor makes it give one cell its value.

    >>> narayana = Product({(1, 0, 0): 2, (0, 1, 0): -2, (1, -1, 0): -2}, {})
    >>> written(narayana, (4, 2), 36)
    'binomial(n,k)^2'
    """
    linear = {form: e[2] for form, e in product.powers.items() if form[:2] != (0, 0)}
    _add(linear, list(product.factorials.items()), 1)
    factors = _powers(product.powers, linear)
    parts = _parts(product.factorials)
    _tidied(parts, linear)
    exponents = Counter({f"({_text(form)})": e for form, e in sorted(linear.items())})
    exponents.update(dict(factors))
    for top, bottom, exponent in sorted(parts, key=lambda part: part.bottom is not None):
        name = f"binomial({_text(top)},{_text(bottom)})" if bottom else f"factorial({_text(top)})"
        exponents[name] += exponent

    def side(sign: int, constant: int) -> str:
        names = [t + f"^{sign * e}" * (sign * e > 1) for t, e in exponents.items() if sign * e > 0]
        return "*".join([f"({constant})"] * (constant != 1 or not names) + names)

    plain = compiled(f"{side(1, 1)}/({side(-1, 1)})", "TableRule").fraction(*cell)
    constant = Fraction(value) / (plain or 1)
    above, below = side(1, constant.numerator), side(-1, constant.denominator)
    return above if below == "(1)" else f"{above}/({below})"
