"""Sums and products in a normal form: like terms gathered, and common factors cancelled."""

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from math import gcd, lcm
from typing import TypeAlias

from oeiswb.expr.tree import BINDERS, SERIES_VARIABLES, Expr, Node, node, variables

Rational: TypeAlias = int | Fraction
# A sum, as {summand: coefficient}. The constant is the coefficient of the summand 1.
Summands: TypeAlias = dict[Expr, Rational]

_VARIABLE_ORDER = "nkijmrstdpexy"
_MOST_FOLDED_BITS = 64  # 2^10 is written 1024, and 2^100 stays


def rank(variable: Expr) -> tuple[int, str]:
    """Sort variables as they are usually written: n - k + j."""
    return _VARIABLE_ORDER.find(str(variable)) % (len(_VARIABLE_ORDER) + 1), str(variable)


def is_sum(expr: Expr) -> bool:
    """Tell whether a tree is a sum or a difference."""
    return isinstance(expr, Node) and expr.op in ("+", "-")


@lru_cache(maxsize=1 << 14)
def degree(expr: Expr) -> int | None:
    """Bound the total degree of a polynomial in the variables. Anything else gives None."""
    match expr:
        case int() | str():
            return int(isinstance(expr, str))
        case Node("+" | "-" | "neg" | "*" as op, args):
            known = [d for d in map(degree, args) if d is not None]
            return None if len(known) < len(args) else sum(known) if op == "*" else max(known)
        case Node("/", (top, int(bottom))) if bottom:
            return degree(top)
        case Node("^", (base, int(exponent))) if exponent >= 0:
            return None if (inner := degree(base)) is None else inner * exponent
    return None


def _split(expr: Expr) -> tuple[Rational, Expr]:
    """Separate the numerical factor of a tidy product: -3*n/2 gives (-3/2, n)."""
    match expr:
        case int():
            return expr, 1
        case Node("neg", (inner,)):
            scale, rest = _split(inner)
            return -scale, rest
        case Node("*", (left, right)):
            scale, rest = _split(left)
            return scale, right if rest == 1 else node("*", rest, right)
        case Node("/", (top, bottom)) if bottom != 0:
            (above, upper), (below, lower) = _split(top), _split(bottom)
            return Fraction(above, below), upper if lower == 1 else node("/", upper, lower)
    return 1, expr


def _times(factor: int, expr: Expr) -> Expr:
    match expr:
        case _ if factor == 1:
            return expr
        case int():
            return factor * expr
        case Node("*" | "/" as op, (left, right)):
            return node(op, _times(factor, left), right)
    return node("neg", expr) if factor == -1 else node("*", factor, expr)


def scaled(factor: Rational, expr: Expr) -> Expr:
    """Undo `_split`."""
    if factor.denominator == 1:
        return _times(factor.numerator, expr)
    top, bottom = expr.args if isinstance(expr, Node) and expr.op == "/" else (expr, 1)
    return node("/", _times(factor.numerator, top), _times(factor.denominator, bottom))


def summands(expr: Expr, factor: Rational = 1, found: Summands | None = None) -> Summands:
    """Gather the like terms of a sum whose parts are tidy.

    >>> summands(node("-", node("*", 2, node("+", "n", 1)), "n"))
    {'n': 1, 1: 2}
    """
    found = {} if found is None else found
    if isinstance(expr, Node) and is_sum(expr):
        summands(expr.args[0], factor, found)
        return summands(expr.args[1], factor if expr.op == "+" else -factor, found)
    scale, rest = _split(expr)
    if is_sum(rest) and (abs(scale) == 1 or degree(rest) == 1):
        return summands(rest, factor * scale, found)
    found[rest] = found.get(rest, 0) + factor * scale
    if not found[rest]:
        del found[rest]
    return found


def _in_order(terms: Summands) -> list[Expr]:
    """Sort a series by rising powers, and a polynomial in n and k by falling ones."""
    parts = list(terms)
    series = any(variables(part) & SERIES_VARIABLES for part in parts)
    if None in map(degree, parts):
        return parts if series else sorted(parts, key=lambda part: part == 1)
    direction = 1 if series else -1
    return sorted(
        parts, key=lambda p: (direction * (degree(p) or 0), sorted(map(rank, variables(p))))
    )


def _without_minus(product: Expr) -> Expr | None:
    """Return (-1)^n*f for (-1)^(n+1)*f, whose minus a sum can take. Anything else gives None."""
    match product:
        case Node("^", (-1, Node("+", (exponent, 1)))):
            return node("^", -1, exponent)
        case Node("*" | "/" as op, (first, rest)):
            unsigned = _without_minus(first)
            return None if unsigned is None else node(op, unsigned, rest)
    return None


def total(terms: Summands) -> Expr:
    """Write a sum. A linear one has a common denominator, and avoids a leading minus."""
    if len(terms) < 2:
        return next((scaled(factor, part) for part, factor in terms.items()), 0)
    parts = _in_order(terms)
    if len(parts) == 2 and terms[parts[1]] > 0 and _without_minus(parts[0]) is not None:
        parts.reverse()  # 1 - (-1)^n
    linear = all(degree(part) in (0, 1) for part in parts)
    denominator = lcm(*(factor.denominator for factor in terms.values())) if linear else 1
    if len(parts) == 2 or linear:
        first = next((part for part in parts if terms[part] > 0), parts[0])
        parts.sort(key=lambda part: part != first)
    result = scaled(terms[parts[0]] * denominator, parts[0])
    for part in parts[1:]:
        factor = terms[part] * denominator
        if (unsigned := _without_minus(part)) is not None:
            factor, part = -factor, unsigned
        result = node("+" if factor > 0 else "-", result, scaled(max(factor, -factor), part))
    return result if denominator == 1 else node("/", result, denominator)


def added(*parts: Expr) -> Expr:
    """Add tidy trees."""
    found: Summands = {}
    for part in parts:
        summands(part, 1, found)
    return total(found)


def _primitive(polynomial: Expr) -> tuple[int, Expr]:
    """Take the sign and the common factor out of a sum: 2 - 4*n is -2 times 2*n - 1."""
    terms = summands(polynomial)
    content = gcd(*(int(factor) for factor in terms.values()))
    if len(terms) < 2 or any(factor.denominator > 1 for factor in terms.values()):
        return 1, polynomial
    leading = "j" if "j" in terms and "n" not in terms else _in_order(terms)[0]  # as k <= j <= n
    content = content if terms[leading] > 0 else -content
    return content, total({part: factor // content for part, factor in terms.items()})


def _place_in_product(power: tuple[Expr, Expr]) -> tuple[Rational, ...]:
    """Sort factors as in (-1)^k*n*(n+1)*(2*n+1)*f(n)*Sum_{...}, and else keep their order."""
    base, exponent = power
    if base == -1:
        return (0,)
    if isinstance(exponent, int) and degree(base) and not variables(base) & SERIES_VARIABLES:
        terms = summands(base) if degree(base) == 1 and len(variables(base)) == 1 else {}
        constant = terms.pop(1, 0)
        for variable, slope in terms.items():
            return 1, bool(constant), rank(variable)[0], slope, max(constant, -constant)
        return 2, degree(base) or 0
    return (4 if isinstance(base, Node) and base.op in BINDERS else 3,)


class _Product:
    """A rational number times powers of distinct bases."""

    def __init__(self) -> None:
        self.factor: Rational = 1
        self.powers: dict[Expr, Expr] = {}

    def include(self, expr: Expr, exponent: int) -> None:
        match expr:
            case int() if exponent == 1:
                self.factor *= expr
            case int() if (expr or exponent >= 0) and (
                exponent == -1 or abs(exponent) * (abs(expr) - 1).bit_length() <= _MOST_FOLDED_BITS
            ):
                self.factor *= Fraction(expr) ** exponent
            case Node("neg", (inner,)):
                self.factor *= -1 if exponent % 2 else 1
                self.include(inner, exponent)
            case Node("*" | "/" as op, (left, right)):
                self.include(left, exponent)
                self.include(right, exponent if op == "*" else -exponent)
            case Node("^", (base, int(power))):
                self.include(base, power * exponent)
            case Node("^", (Node("^", (int(base), inner)), power)) if base > 1:
                self.include(node("^", base, multiplied(node("*", power, inner))), exponent)
            case Node("^", (base, power)):
                self._raise(base, total(summands(power, exponent)))
            case Node("+" | "-") if degree(expr) is not None:
                content, rest = _primitive(expr)
                self.include(content, exponent)
                self._raise(rest, exponent)
            case _:
                self._raise(expr, exponent)

    def _raise(self, base: Expr, exponent: Expr) -> None:
        self.powers[base] = added(self.powers[base], exponent) if base in self.powers else exponent

    def _absorb_factor(self) -> None:
        """Write 4*2^n as 2^(n+2), 2^n/2 as 2^(n-1), and -(-1)^n as (-1)^(n+1)."""
        for base, exponent in self.powers.items():
            if isinstance(base, int) and not isinstance(exponent, int):
                terms = summands(exponent)
                while base > 1 and self.factor.numerator % base == 0:
                    self.factor, terms[1] = Fraction(self.factor, base), terms.get(1, 0) + 1
                while base > 1 and self.factor.denominator % base == 0:
                    self.factor, terms[1] = self.factor * base, terms.get(1, 0) - 1
                if base == -1:
                    if all(c < 0 for part, c in terms.items() if part != 1):
                        terms = {part: -c for part, c in terms.items()}
                    terms[1] = (terms.get(1, 0) + (self.factor < 0)) % 2
                    self.factor = max(self.factor, -self.factor)
                self.powers[base] = total({part: c for part, c in terms.items() if c})

    def tree(self) -> Expr:
        if not self.factor:
            return 0
        self._absorb_factor()
        above: list[Expr] = []
        below: list[Expr] = []
        for base, exponent in sorted(self.powers.items(), key=_place_in_product):
            terms = summands(exponent)
            # In a triangle 2^(k-n) is a fraction, so among several factors it goes below.
            small = isinstance(base, int) and base > 1 and terms.get("n", 0) < 0
            falls = base != -1 and all(c < 0 for c in terms.values())
            falls |= small and len(self.powers) > 1
            exponent = total(summands(exponent, -1)) if falls else exponent
            if exponent != 0 and base != 1:
                (below if falls else above).append(
                    base if exponent == 1 else node("^", base, exponent)
                )
        top = _chained(above)
        rest = node("/", top, _chained(below)) if below else top
        if is_sum(rest) and (self.factor == -1 or degree(rest) == 1):
            return total(summands(rest, self.factor))
        return scaled(self.factor, rest)


def _chained(factors: Iterable[Expr]) -> Expr:
    result: Expr = 1
    for factor in factors:
        result = factor if result == 1 else node("*", result, factor)
    return result


def multiplied(expr: Expr) -> Expr:
    """Tidy a product, a quotient or a power whose parts are tidy.

    >>> multiplied(node("/", node("*", 6, node("^", "n", 3)), node("*", 2, "n")))
    Node(op='*', args=(3, Node(op='^', args=('n', 2))))
    """
    product = _Product()
    product.include(expr, 1)
    return product.tree()
