"""Polynomials in n, perhaps after a few irregular terms."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from operator import sub

import numpy as np

from oeiswb.cache.heads import residue_rows
from oeiswb.guess.modular import reduce
from oeiswb.guess.nullspace import relations
from oeiswb.kinds.sequences.writing import expanded
from oeiswb.search.evidence.prices import SPARE_TERMS
from oeiswb.search.guessers import IRREGULAR, Guesser
from oeiswb.search.kind import Lead, Proposal
from oeiswb.search.views.sequence_views import (
    DIVISOR_SUMS,
    EULER_EXPONENTS,
    NUMERATORS,
    RATIOS,
    WHOLE,
    SequenceView,
)

_MOST_DEGREE = 24
_WIDTH = IRREGULAR + _MOST_DEGREE + 1 + SPARE_TERMS


class Polynomials(Guesser):
    """a(n) = c_0 + c_1 n + ... + c_d n^d.

    The differences of order d + 1 of such terms vanish: 1, 4, 9, 16, 25 has the differences
    3, 5, 7, 9, then 2, 2, 2, then 0, 0. The screen asks for three such zeros in a row.
    """

    name = "polynomial"
    words = "polynomials"
    effort = 0.2
    views = (WHOLE, NUMERATORS, EULER_EXPONENTS, DIVISOR_SUMS, RATIOS)
    sweep_views = (WHOLE,)
    examples = ("A000127", "A005900", "A001157")
    misses = {"A000045": "the Fibonacci numbers grow faster than any polynomial"}

    def leads(self, views: Sequence[SequenceView]) -> Iterator[Lead[SequenceView]]:
        differences = residue_rows((view.terms for view in views), _WIDTH).T.astype(np.int64)
        lengths = np.array([len(view.terms) for view in views])
        waiting = np.ones((IRREGULAR + 1, len(views)), bool)
        for degree in range(_MOST_DEGREE + 1):
            differences = reduce(differences[1:] - differences[:-1])
            for skipped in range(IRREGULAR + 1):
                vanish = ~differences[skipped : skipped + SPARE_TERMS].any(axis=0)
                vanish &= waiting[skipped] & (lengths > skipped + degree + SPARE_TERMS)
                if vanish.any():
                    waiting[skipped] &= ~vanish
                    for k in np.flatnonzero(vanish).tolist():
                        if _holds(views[k], skipped, degree):
                            waiting[:, k] = False
                            yield Lead(views[k], hint=(skipped, degree))

    def rules(self, view: SequenceView, hint: tuple[int, int]) -> Iterator[Proposal]:
        skipped, degree = hint
        rows = [
            [*(n**k for k in range(degree + 1)), view.terms[n - 1]]
            for n in range(skipped + 1, skipped + degree + 2)
        ]
        *coefficients, scale = relations(rows)[0]
        rule = expanded([Fraction(-c, scale) for c in coefficients], "n")
        yield Proposal(
            view.recurrence(rule, skipped) if skipped else view.formula(rule),
            view.positions(range(skipped + degree + 1)),
            plain=view.direct,
            remark=f"A polynomial of degree {degree}." if view.direct else "",
        )


def _holds(view: SequenceView, skipped: int, degree: int) -> bool:
    """Tell whether the differences of order degree + 1 vanish, but for those of one wrong term."""
    differences = view.terms[skipped:]
    for _ in range(degree + 1):
        differences = list(map(sub, differences[1:], differences))
    failures = [k for k, difference in enumerate(differences) if difference]
    return not failures or failures[-1] - failures[0] <= degree + 1
