"""Guessing a polynomial in n, which is a linear recurrence of order 0.

The ansatz is a(n) = c_0 + c_1 n + ... + c_d n^d. The differences of order d + 1 of such terms
vanish: 1, 4, 9, 16, 25 has the differences 3, 5, 7, 9, then 2, 2, 2, then 0, 0.
"""

from collections.abc import Sequence
from math import factorial
from operator import sub

from flint import fmpq_poly

from oeiswb.algebra.linear_recurrences import LinearRecurrence
from oeiswb.guess.guesses import Guess


def interpolated(terms: Sequence[int], degree: int, skipped: int = 0) -> Guess[LinearRecurrence]:
    """Return the polynomial through the d + 1 terms that follow the `skipped` ones.

    By Newton's formula, a(s + m) is the sum of binomial(m, j) times the j-th difference at s.

    >>> interpolated([7, 3, 6, 10], 2, skipped=1).rule.terms(6)
    [7, 3, 6, 10, 15, 21]
    """
    row, total, falling = terms[skipped : skipped + degree + 1], fmpq_poly(0), fmpq_poly(1)
    for j in range(degree + 1):
        total += falling * row[0] / factorial(j)
        falling *= fmpq_poly([-skipped - 1 - j, 1])
        row = list(map(sub, row[1:], row))
    rule = LinearRecurrence.of([total.denom()], total.numer(), terms[:skipped])
    return Guess(rule, range(skipped + degree + 1))


def is_nearly_polynomial(terms: Sequence[int], degree: int) -> bool:
    """Tell whether the differences of order degree + 1 vanish, but for those of one wrong term."""
    differences = terms
    for _ in range(degree + 1):
        differences = list(map(sub, differences[1:], differences))
    failures = [k for k, difference in enumerate(differences) if difference]
    return not failures or failures[-1] - failures[0] <= degree + 1
