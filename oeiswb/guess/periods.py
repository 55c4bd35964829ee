"""Periods, of the terms or of their first or second differences.

The ansatz is a(n) = a(n-p) + c*n + d from some n on, for the p that leaves the fewest terms to
list. As a linear recurrence a period p takes 2p terms to find; here it takes p.
"""

from collections.abc import Sequence
from operator import sub

from oeiswb.algebra.linear_recurrences import LinearRecurrence
from oeiswb.algebra.periods import Repeat
from oeiswb.guess.guesses import Guess, past_early_failures


def _final_period(terms: Sequence[int], spare: int) -> tuple[int, int] | None:
    """Return the p for which a(n) = a(n-p) holds for the most final terms, and where it starts."""
    best, last, end = None, len(terms) - 1, len(terms) - spare + 1
    for period in range(1, len(terms)):
        if period >= end:
            break
        index = last
        while index >= period and terms[index] == terms[index - period]:
            index -= 1
        if index + 1 < end:
            best, end = (period, index + 1), index + 1
    return best


def final_repeat(terms: Sequence[int], spare: int) -> Repeat | None:
    """Find the period, of the terms or their first or second differences, that begins soonest.

    At least `spare` terms must follow its first block.

    >>> final_repeat([9, 1, 2, 3, 1, 2, 3, 1, 2], spare=3)
    Repeat(fitted=4, order=0, block=[3, 1, 2])
    """
    differences, found = terms, []
    for order in range(3):
        if repeat := _final_period(differences, spare):
            period, start = repeat
            found.append(Repeat(start + order, order, differences[-period:]))
        differences = list(map(sub, differences[1:], differences))
    return min(found, default=None)


def periodic_recurrence(terms: Sequence[int], repeat: Repeat) -> Guess[LinearRecurrence]:
    """Return the recurrence that the `final_repeat` of some terms amounts to.

    >>> terms = [1, 4, 6, 9, 11, 14, 16, 19]
    >>> periodic_recurrence(terms, final_repeat(terms, 3)).rule.terms(10)[-2:]
    [21, 24]
    """
    period, last = repeat.period, len(terms)
    step = terms[-1] - terms[-1 - period]
    slope = step - (terms[-2] - terms[-2 - period]) if repeat.order == 2 else 0
    rule = LinearRecurrence.of([1, *[0] * (period - 1), -1], [step - slope * last, slope])
    failures = [
        k
        for k in range(period, repeat.fitted)
        if terms[k] - terms[k - period] != step + slope * (k + 1 - last)
    ]
    return Guess(past_early_failures(rule, terms, failures), range(repeat.fitted), failures)
