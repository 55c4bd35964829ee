"""Polynomials in n, perhaps after a few irregular terms."""

from collections.abc import Iterator, Sequence

import numpy as np

from oeiswb.cache.heads import residue_rows
from oeiswb.guess.interpolation import interpolated, is_nearly_polynomial
from oeiswb.guess.modular import reduce
from oeiswb.search.evidence.prices import SPARE_TERMS
from oeiswb.search.evidence.prices.recurrences import IRREGULAR
from oeiswb.search.guessers import Guesser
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

    The screen asks that three differences of order d + 1 in a row vanish.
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
                        if is_nearly_polynomial(views[k].terms[skipped:], degree):
                            waiting[:, k] = False
                            yield Lead(views[k], hint=(skipped, degree))

    def rules(self, view: SequenceView, hint: tuple[int, int]) -> Iterator[Proposal]:
        skipped, degree = hint
        rule, fitted, _ = interpolated(view.terms, degree, skipped)
        yield Proposal(
            view.recipe(rule.tree(), skipped),
            view.positions(fitted),
            plain=view.direct,
            remark=f"A polynomial of degree {degree}." if view.direct else "",
        )
