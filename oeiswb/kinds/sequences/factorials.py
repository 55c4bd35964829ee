"""Stating a two-term recurrence as a product of factorials and binomial coefficients.

Let a(n)/a(n-1) be a rational function. Since (q*n)!/(q*n - q)! is the product of q*n - j over
0 <= j < q, its linear factors say which factorials (q*n)! occur. What is left must be
c*r(n)/r(n-1) for a rational function r, and then a(n) is a constant times c^n r(n) and those
factorials. The Catalan numbers have the ratio (4n - 2)/(n + 1): that is (2n)!/(n!)^2 times
r(n) = 1/(n + 1).
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import product
from math import factorial, prod

from flint import fmpz_poly

from oeiswb.core.integers import to_text
from oeiswb.expr.expressions import Number
from oeiswb.kinds.sequences.writing import bracketed, expanded, integers, over, power, times
from oeiswb.recipes.polynomials import gives

Factors = Counter[tuple[int, ...]]  # irreducible polynomials, the constant first, with exponents
Factorials = Counter[tuple[int, int]]  # (q, b) stands for (q*n + b)!

_N = fmpz_poly([0, 1])
_LONGEST = 90  # characters in a closed form that is shorter to read than its recurrence
_WIDEST_SHIFT = 12
_CHECKED = 4  # terms on which a closed form is tried


def _factors(top: fmpz_poly, bottom: fmpz_poly) -> tuple[Fraction, Factors]:
    """Factor a rational function."""
    (above, ups), (below, downs) = top.factor(), bottom.factor()
    found: Factors = Counter({tuple(integers(p)): e for p, e in ups})
    found.subtract({tuple(integers(p)): e for p, e in downs})
    return Fraction(int(above), int(below)), found


def _exponents(top: fmpz_poly, bottom: fmpz_poly) -> tuple[dict[int, int], Fraction, Factors]:
    """Divide a ratio by those of factorials (q*n)!, the largest q first.

    Return the exponent of each factorial, and the constant and the factors that are left.
    """
    constant, left = _factors(top, bottom)
    exponents = {}
    for q in range(min(max((p[1] for p in left if len(p) == 2), default=0), _WIDEST_SHIFT), 0, -1):
        if e := sum(e for p, e in left.items() if p[1:] == (q,) and (p[0] + 1) % q == 0):
            scale, own = _factors(prod((q * _N - j for j in range(q)), start=_N**0), _N**0)
            exponents[q], constant = e, constant / scale**e
            left.subtract({p: e * times_over for p, times_over in own.items()})
    return exponents, constant, left


def _telescoped(ratio: Factors) -> Factors | None:
    """Find the r with r(n)/r(n-1) equal to a ratio, as Gosper does, or None if there is none."""
    ratio, found = Counter(ratio), Factors()
    for _ in range(_WIDEST_SHIFT * len(ratio) + 1):
        if not (left := [p for p in ratio if ratio[p]]):
            return found
        # Of the shifts of one polynomial, r has the furthest, and the ratio then has the next.
        last = max(left, key=lambda p: (len(p), Fraction(p[-2], p[-1])))
        found[last] = exponent = ratio.pop(last)
        ratio[tuple(integers(fmpz_poly(list(last))(_N - 1)))] += exponent
    return None


def _absorbed(factorials: Factorials, rest: Factors) -> tuple[Factorials, Factors]:
    """Move linear factors into the factorials: n!*(n + 1) is (n + 1)!, and n!/n is (n - 1)!."""
    factorials, rest = Counter(factorials), Counter(rest)
    while True:
        for ((q, b), e), step in product(sorted(factorials.items(), reverse=True), (1, -1)):
            sign = (e > 0) - (e < 0)
            (factor,) = _factors(q * _N + b + (step > 0), fmpz_poly([1]))[1]
            if rest[factor] * sign * step > 0:
                rest[factor] -= sign * step
                factorials.update({(q, b): -sign, (q, b + step): sign})
                break
        else:
            return factorials, rest


def _linear(q: int, b: int) -> str:
    return expanded([b, q], "n")


def _names(factorials: Factorials, rest: Factors) -> Counter[str]:
    """Write each factor with its exponent, as a binomial coefficient where three make one."""
    names: Counter[str] = Counter()
    for p, e in sorted(rest.items(), key=lambda item: (len(item[0]), item[0][::-1])):
        names[bracketed(expanded(p, "n"))] = e
    left = Counter(factorials)
    for (q, b), (r, c) in product(sorted(left, reverse=True), sorted(left)):
        parts = Counter([(r, c), (q - r, b - c)])
        while left[q, b] > 0 and all(left[part] <= -count for part, count in parts.items()):
            left.update({(q, b): -1, **parts})
            names[f"binomial({_linear(q, b)}, {_linear(r, c)})"] += 1
    names.update({f"factorial({_linear(*key)})": e for key, e in sorted(left.items())[::-1]})
    return names


def _quotient(names: Counter[str], base: Fraction, shift: int, scale: Fraction) -> str:
    """Write scale * base^(n + shift) times the named factors."""
    sides = []
    for sign, own, constant in (
        (1, base.numerator, scale.numerator),
        (-1, base.denominator, scale.denominator),
    ):
        exponential = f"{bracketed(to_text(own))}^{bracketed(_linear(1, shift))}" * (own != 1)
        powers = (power(name, sign * e) for name, e in names.items() if sign * e > 0)
        sides.append(times(to_text(abs(constant)) * (abs(constant) != 1), exponential, *powers))
    return "-" * (scale < 0) + over(*sides)


def _forms(top: fmpz_poly, bottom: fmpz_poly, n: int, term: Number) -> Iterator[str]:
    """Yield ways to write the sequence with a(n)/a(n-1) = top/bottom and this term n."""
    for shift in (-1, 0, -2, 1):  # the factorials are those of q*(n + shift)
        exponents, base, ratio = _exponents(top(_N - shift), bottom(_N - shift))
        if (own := _telescoped(ratio)) is None:
            return
        rest = Counter({tuple(integers(fmpz_poly(list(p))(_N + shift))): e for p, e in own.items()})
        plain = Counter({(q, q * shift): e for q, e in exponents.items()})
        for factorials, factors in ((plain, rest), _absorbed(plain, rest)):
            used = [(q * n + b, e) for (q, b), e in factorials.items() if e]
            values = [(int(fmpz_poly(list(p))(n)), e) for p, e in factors.items() if e]
            if all(m >= 0 for m, _ in used) and all(value for value, _ in values):
                values += [(factorial(m), e) for m, e in used]
                scale = term / prod(
                    (Fraction(v) ** e for v, e in values), start=base ** (n + shift)
                )
                yield _quotient(_names(factorials, factors), base, shift, scale)


def factorial_product(
    top: fmpz_poly, bottom: fmpz_poly, terms: Sequence[Number], start: int
) -> tuple[str, int] | None:
    """Solve a(n) = a(n-1)*top(n)/bottom(n), which holds after `start` terms, counted from 1.

    Return a closed form, and how many first terms it does not give.

    >>> factorial_product(4 * _N - 6, _N, [1, 1, 2, 5, 14, 42], 1)
    ('binomial(2*n - 2, n - 1)/n', 0)
    """
    last = min(len(terms), start + _CHECKED)
    if not terms[last - 1]:
        return None
    found = []
    for text in dict.fromkeys(_forms(top, bottom, last, terms[last - 1])):
        wrong = max((n for n in range(1, last + 1) if not gives(text, n, terms[n - 1])), default=0)
        if wrong <= start and len(text) <= _LONGEST:
            # Counted from 0, as formulas mostly are, "n - 1" becomes "n".
            found.append((wrong, len(text.replace("(n - 1)", "n").replace("n - 1", "n")), text))
    return (min(found)[2], min(found)[0]) if found else None
