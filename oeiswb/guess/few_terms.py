"""Guessing from a dozen terms or so, quickly. A rule must predict `spare` of them, or more.

The ansatzes are tried in this order: a polynomial, c*r^n + d, a floor, a period, and recurrences
of low order with constant and then with polynomial coefficients.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise, product
from operator import sub

from flint import fmpz_poly

from oeiswb.algebra.linear_recurrences import LinearRecurrence
from oeiswb.expr.polynomial_trees import expanded, linear_combination, power
from oeiswb.expr.tree import Expr, node
from oeiswb.guess.guesses import Guess
from oeiswb.guess.interpolation import interpolated
from oeiswb.guess.nullspace import relations

_MOST_IRREGULAR = 3  # first terms that a closed form or a period may leave out
# The order and the degree of the recurrences with polynomial coefficients that are tried.
_POLYNOMIAL_RECURRENCES = ((1, 1), (1, 2), (2, 1), (1, 3))


def _polynomial(terms: Sequence[int], spare: int) -> tuple[Expr, int] | None:
    unknowns, row = 0, terms
    while any(row):
        unknowns, row = unknowns + 1, list(map(sub, row[1:], row))
    if len(row) < spare + (unknowns > 3) + (not unknowns):
        return None
    return interpolated(terms, unknowns - 1).rule.tree(), unknowns


def _geometric(terms: Sequence[int], spare: int) -> tuple[Expr, int] | None:
    """a(n) = c*r^n + d, where the differences have a constant ratio r."""
    steps = list(map(sub, terms[1:], terms))
    if len(terms) < 2 + spare or not steps[0] or not steps[1] or steps[1] % steps[0]:
        return None
    r = steps[1] // steps[0]
    if r == 1 or any(y != r * x for x, y in pairwise(steps)):
        return None
    c = Fraction(steps[0], r - 1)
    d, shift = terms[0] - c, 1
    while abs(r) > 1 and c.numerator % r == 0:  # 2^(n+1) reads better than 4*2^(n-1)
        c, shift = c / r, shift - 1
    if r == -1:
        c, shift = -c if shift % 2 else c, 0
    form = linear_combination({power(r, expanded([-shift, 1])): c, 1: d})
    fitted = 2 + (d != 0)
    return (form, fitted) if len(terms) >= fitted + spare else None


def _floor(terms: Sequence[int]) -> tuple[Expr, int] | None:
    """a(n) = floor((p*n + q)/m), or floor((n + q)^2/4): the commonest quasi-polynomials."""
    numbered = list(enumerate(terms, 1))
    for m in range(2, min(4, len(terms) // 2 - 1) + 1):
        p = terms[m] - terms[0]
        if not p or terms[m + 1] - terms[1] != p:
            continue
        q = max(m * term - p * n for n, term in numbered[:m])
        if all((p * n + q) // m == term for n, term in numbered):
            return node("floor", node("/", expanded([q, p]), m)), m + 1
    for q in range(-3, 4) if len(terms) > 5 and 0 <= terms[0] <= 4 else ():
        if all((n + q) ** 2 // 4 == term for n, term in numbered):
            return node("floor", node("/", power(expanded([q, 1]), 2), 4)), 3
    return None


def _closed_forms(terms: Sequence[int], spare: int) -> Iterator[tuple[Expr, int] | None]:
    yield _polynomial(terms, spare)
    yield _geometric(terms, spare)
    yield _floor(terms)


def closed_form(terms: Sequence[int], spare: int) -> tuple[Guess[Expr], int] | None:
    """Find a closed form after a few irregular terms, or a constant after any number of them.

    Return it with the number of those terms. Its n is 1 at the first term that follows them.
    """
    constant_from = next((n for n in range(len(terms) - 1, 0, -1) if terms[n - 1] != terms[n]), 0)
    starts = set(range(min(_MOST_IRREGULAR, len(terms) // 3) + 1))
    if len(terms) - constant_from >= max(4, len(terms) // 2):
        starts.add(constant_from)
    for skipped in sorted(starts):
        for form, unknowns in filter(None, _closed_forms(terms[skipped:], spare)):
            if len(terms) - skipped - unknowns >= spare + (skipped > 0):
                return Guess(form, range(skipped + unknowns)), skipped
    return None


def periodic(terms: Sequence[int]) -> Guess[LinearRecurrence] | None:
    """Find a(n) = a(n-p), for a period that shows more than twice."""
    for period in range(2, len(terms) // 2 + 1):
        for skipped in range(min(_MOST_IRREGULAR, len(terms) - 2 * period - 1) + 1):
            if terms[skipped + period :] == terms[skipped:-period]:
                rule = LinearRecurrence.of([1, *[0] * (period - 1), -1])
                return Guess(rule.with_initial(terms[: skipped + period]), range(skipped + period))
    return None


def constant_coefficients(terms: Sequence[int], spare: int) -> Guess[LinearRecurrence] | None:
    """Find a(n) = c_1 a(n-1) + ... + c_r a(n-r), of the least order r that the terms allow."""
    most = (len(terms) - spare) // 2
    rows = [terms[n - most : n + 1][::-1] for n in range(most, len(terms))]
    for lead, *rest in relations(rows)[:1] if most > 1 else ():
        if abs(lead) == 1 and any(rest):
            rule = LinearRecurrence.of([lead, *rest], initial=terms[:most])
            start = rule.valid_from - rule.first
            return Guess(rule.with_initial(terms[:start]), range(start + rule.order))
    return None


def polynomial_coefficients(terms: Sequence[int], spare: int) -> Guess[LinearRecurrence] | None:
    """Find p_0(n) a(n) + p_1(n) a(n-1) + ... = 0, from the third or fourth term on."""
    for order, degree in _POLYNOMIAL_RECURRENCES:
        start, size = order + 1, degree + 1
        fitted = start + (order + 1) * size - 1
        if len(terms) < fitted + spare - (order == 1):
            continue
        cells = list(product(range(order + 1), range(size)))
        indexes = range(start + 1, len(terms) + 1)
        rows = [[terms[n - 1 - lag] * n**e for lag, e in cells] for n in indexes]
        if len(found := relations(rows)) != 1:
            continue
        lead, *rest = (fmpz_poly(found[0][i : i + size]) for i in range(0, len(found[0]), size))
        if lead and any(rest) and all(root <= start for root, _ in lead.roots()):
            return Guess(LinearRecurrence.of([lead, *rest], initial=terms[:start]), range(fitted))
    return None
