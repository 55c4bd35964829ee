"""Proposing values for the unknown terms of a list, so that the search can run on all of it.

The ansatz is  p_0(n) a(n) + ... + p_r(n) a(n-r) = q(n),  with polynomials p_i and q. It is fitted
where r + 1 terms in a row are known, and then solved for each unknown term. The search does not
count the proposed terms as evidence.
"""

from collections.abc import Sequence
from itertools import product

from oeiswb.formats.reading import Term
from oeiswb.guess.nullspace import relations
from oeiswb.search.evidence.prices.typos import SPARE_TERMS_AT_A_GAP

_MOST_TERMS = 60
_MOST_UNKNOWNS = 12

# The order r, the degree of the p_i, and the number of coefficients of q; the smallest first.
_ANSATZE = sorted(
    ((r, d, q) for r, d, q in product(range(7), range(3), range(8)) if r or q),
    key=lambda ansatz: (ansatz[0] + 1) * (ansatz[1] + 1) + ansatz[2],
)


def _row(window: Sequence[int], n: int, degree: int, free: int) -> list[int]:
    return [a * n**e for a in window for e in range(degree + 1)] + [n**e for e in range(free)]


def _solved(terms: list[Term], rule: list[int], order: int, degree: int, free: int) -> bool:
    """Fill in `terms` wherever the rule has one unknown. Tell whether it then holds throughout."""

    def residual(n: int, guess: int) -> int:
        window = [guess if term is None else term for term in terms[n : n + order + 1]]
        return sum(c * x for c, x in zip(rule, _row(window, n, degree, free), strict=True))

    starts = range(len(terms) - order)
    for n in [*starts, *reversed(starts)]:
        if terms[n : n + order + 1].count(None) == 1 and (slope := residual(n, 1) - residual(n, 0)):
            terms[terms.index(None, n)] = -residual(n, 0) // slope
    return None not in terms and not any(residual(n, 0) for n in starts)


def filled_by_a_rule(terms: Sequence[Term]) -> list[int] | None:
    """Return the terms with the simplest rule's values for the unknown ones, if a rule fits.

    >>> filled_by_a_rule([3, None, 13, 21, 31, 43, 57])
    [3, 7, 13, 21, 31, 43, 57]
    """
    head = list(terms[:_MOST_TERMS])
    for order, degree, free in _ANSATZE:
        unknowns = (order + 1) * (degree + 1) + free - 1
        windows = ((n, head[n : n + order + 1]) for n in range(len(head) - order))
        rows = [_row([t or 0 for t in w], n, degree, free) for n, w in windows if None not in w]
        spare = len(head) - head.count(None) - order - unknowns
        if unknowns > min(len(rows), _MOST_UNKNOWNS) or spare < SPARE_TERMS_AT_A_GAP or not rows:
            continue
        for rule in relations(rows)[:1]:
            if _solved(filled := list(terms), rule, order, degree, free):
                return [term or 0 for term in filled]
    return None
