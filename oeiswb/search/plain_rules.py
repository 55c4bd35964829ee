"""The plain rules that a short source may follow: "1, -1, then zeros" needs no entry.

An edge of a table, or a factor of it, is known to a dozen terms or so. These guesses are made for
so few terms, and are quick. Each must predict some terms that it was not fitted to.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from math import factorial
from typing import NamedTuple, TypeAlias

from flint import fmpq_poly

from oeiswb.guess.nullspace import relations
from oeiswb.recipes.polynomials import polynomial_text
from oeiswb.recipes.tree import Listed, Recipe, call
from oeiswb.search.evidence.costs import recipe_cost

Terms: TypeAlias = tuple[int, ...]

_MOST_TERMS = 40
_MOST_IRREGULAR = 3  # first terms that a closed form may leave out
_SPARE = 2  # terms that a closed form or a period must predict
_SPARE_FOR_RECURRENCE = 3
# The order and the degree of the recurrences with polynomial coefficients that are tried.
_POLYNOMIAL_RECURRENCES = ((1, 1), (1, 2), (2, 1), (1, 3))


class PlainRule(NamedTuple):
    """A recipe without entries, how many first terms it was `fitted` to, and its cost in bits."""

    recipe: Recipe
    fitted: int
    cost: float


def _in_n(coefficients: Sequence[int | Fraction]) -> str:
    names = ("", "n", *(f"n^{power}" for power in range(2, len(coefficients))))
    return polynomial_text(dict(reversed(list(zip(names, coefficients, strict=False)))))


def _polynomial(terms: Terms, first: int) -> tuple[str, int] | None:
    """Newton's formula: a(first + m) is the sum of binomial(m, j) times the j-th difference."""
    leading, row = [], list(terms)
    while any(row):
        leading.append(row[0])
        row = [y - x for x, y in pairwise(row)]
    if len(row) < _SPARE + (len(leading) > 3) + (not leading):
        return None
    total, falling = fmpq_poly(0), fmpq_poly(1)
    for j, difference in enumerate(leading):
        total += falling * difference / factorial(j)
        falling *= fmpq_poly([-first - j, 1])
    return _in_n([Fraction(int(c.p), int(c.q)) for c in total.coeffs()]), len(leading)


def _geometric(terms: Terms, first: int) -> tuple[str, int] | None:
    """a(n) = c*r^n + d, where the differences have a constant ratio r."""
    steps = [y - x for x, y in pairwise(terms)]
    if len(terms) < 2 + _SPARE or not steps[0] or not steps[1] or steps[1] % steps[0]:
        return None
    r = steps[1] // steps[0]
    if r == 1 or any(y != r * x for x, y in pairwise(steps)):
        return None
    c = Fraction(steps[0], r - 1)
    d, shift = terms[0] - c, first
    while abs(r) > 1 and c.numerator % r == 0:  # 2^(n+1) reads better than 4*2^(n-1)
        c, shift = c / r, shift - 1
    if r == -1:
        c, shift = -c if shift % 2 else c, 0
    base = f"({r})" if r < 0 else str(r)
    power = f"{base}^(n{-shift:+})" if shift else f"{base}^n"
    fitted = 2 + (d != 0)
    return (polynomial_text({power: c, "": d}), fitted) if len(terms) >= fitted + _SPARE else None


def _floor(terms: Terms, first: int) -> tuple[str, int] | None:
    """a(n) = floor((p*n + q)/m), or floor((n + q)^2/4): the commonest quasi-polynomials."""
    numbered = list(enumerate(terms, first))
    for m in range(2, min(4, len(terms) // 2 - 1) + 1):
        p = terms[m] - terms[0]
        q = max(m * term - p * n for n, term in numbered[:m])
        if p and all((p * n + q) // m == term for n, term in numbered):
            return f"({_in_n([q, p])})//{m}", m + 1
    for q in range(-3, 4) if len(terms) > 5 else ():
        if all((n + q) ** 2 // 4 == term for n, term in numbered):
            return f"({_in_n([q, 1])})^2//4" if q else "n^2//4", 3
    return None


_CLOSED_FORMS: tuple[Callable[[Terms, int], tuple[str, int] | None], ...] = (
    _polynomial,
    _geometric,
    _floor,
)


def _closed_forms(terms: Terms) -> Iterator[tuple[Recipe, int]]:
    """Yield closed forms that hold after a few irregular terms, or any number before a constant."""
    constant_from = next((n for n in range(len(terms) - 1, 0, -1) if terms[n - 1] != terms[n]), 0)
    starts = set(range(min(_MOST_IRREGULAR, len(terms) // 3) + 1))
    if len(terms) - constant_from >= max(4, len(terms) // 2):
        starts.add(constant_from)
    for skipped in sorted(starts):
        for guess in _CLOSED_FORMS:
            found = guess(terms[skipped:], 1)
            if found and len(terms) - skipped - found[1] >= _SPARE + (skipped > 0):
                rule = call("formula", found[0])
                head = Listed(terms[:skipped])
                yield call("prepend", head, rule) if skipped else rule, skipped + found[1]
                return


def _periods(terms: Terms) -> Iterator[tuple[Recipe, int]]:
    for period in range(2, len(terms) // 2 + 1):
        for skipped in range(min(_MOST_IRREGULAR, len(terms) - 2 * period - 1) + 1):
            if terms[skipped + period :] == terms[skipped:-period]:
                start = Listed(terms[: skipped + period])
                yield call("recurrence", f"a(n-{period})", start), skipped + period
                return


def _constant_coefficients(terms: Terms) -> Iterator[tuple[Recipe, int]]:
    """a(n) = c_1 a(n-1) + ... + c_r a(n-r), of the least order r that the terms allow."""
    most = (len(terms) - _SPARE_FOR_RECURRENCE) // 2
    rows = [terms[n - most : n + 1][::-1] for n in range(most, len(terms))]
    for lead, *rest in relations(rows)[:1] if most > 1 else ():
        if abs(lead) != 1 or not any(rest):
            return
        lags = {lag: -lead * c for lag, c in enumerate(rest, 1) if c}
        start = most
        while start > max(lags) and terms[start - 1] == sum(
            c * terms[start - 1 - lag] for lag, c in lags.items()
        ):
            start -= 1
        text = polynomial_text({f"a(n-{lag})": c for lag, c in lags.items()})
        yield call("recurrence", text, Listed(terms[:start])), start + max(lags)


def _polynomial_coefficients(terms: Terms) -> Iterator[tuple[Recipe, int]]:
    """p_0(n) a(n) + p_1(n) a(n-1) + ... = 0, from the third or fourth term on."""
    for order, degree in _POLYNOMIAL_RECURRENCES:
        start, size = order + 1, degree + 1
        fitted = start + (order + 1) * size - 1
        if len(terms) < fitted + _SPARE_FOR_RECURRENCE - (order == 1):
            continue
        rows = [
            [terms[n - 1 - lag] * n**power for lag in range(order + 1) for power in range(size)]
            for n in range(start + 1, len(terms) + 1)
        ]
        if len(found := relations(rows)) != 1:
            continue
        lead, *rest = (found[0][i : i + size] for i in range(0, len(found[0]), size))
        if not any(lead) or any(root > start for root, _ in fmpq_poly(lead).roots()):
            continue
        sign = 1 if next(c for c in reversed(lead) if c) > 0 else -1
        parts = [
            f"({_in_n([-sign * c for c in p])})*a(n-{lag})"
            for lag, p in enumerate(rest, 1)
            if any(p)
        ]
        over = _in_n([sign * c for c in lead])
        text = " + ".join(parts) if over == "1" else f"({' + '.join(parts)})/({over})"
        if parts:
            yield call("recurrence", text, Listed(terms[:start])), fitted
            return


@lru_cache(1 << 14)
def _plain_rule(terms: Terms) -> PlainRule | None:
    for guesses in (_closed_forms, _periods, _constant_coefficients, _polynomial_coefficients):
        for recipe, fitted in guesses(terms):
            if all(terms) or guesses is not _polynomial_coefficients or terms.count(0) < 3:
                return PlainRule(recipe, fitted, recipe_cost(recipe, lambda _: 0.0))
    return None


def plain_rule(terms: Sequence[int]) -> PlainRule | None:
    """Guess a plain rule for some first terms. Only the first forty are looked at.

    >>> print(plain_rule([1, -1, 0, 0, 0, 0, 0]).recipe)
    prepend([1, -1], formula("0"))
    >>> print(plain_rule([1, 3, 7, 15, 31, 63]).recipe)
    formula("2^n - 1")
    >>> print(plain_rule([1, 1, 3, 7, 17, 41, 99, 239]).recipe)
    recurrence("2*a(n-1) + a(n-2)", [1, 1])
    >>> plain_rule([2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37]) is None
    True
    """
    return _plain_rule(tuple(terms[:_MOST_TERMS])) if len(terms) > _SPARE else None
