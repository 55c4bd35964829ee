"""Terms that repeat, or whose first or second differences do."""

from collections.abc import Iterator, Sequence
from itertools import compress

import numpy as np
from flint import fmpz_poly

from oeiswb.cache.heads import residue_rows
from oeiswb.guess.modular import reduce
from oeiswb.kinds.sequences.look_alikes import Repeat, final_repeat, look_alike_doubt
from oeiswb.kinds.sequences.rational_functions import restatements
from oeiswb.recipes.polynomials import polynomial_text
from oeiswb.recipes.tree import Recipe
from oeiswb.search.guessers import Guesser, start_of
from oeiswb.search.kind import Lead, Proposal
from oeiswb.search.views.sequence_views import (
    DIVISOR_SUMS,
    EULER_EXPONENTS,
    NUMERATORS,
    RATIOS,
    WHOLE,
    SequenceView,
)

_SWEPT_TERMS = 72
_SWEPT_REPEATS = 5


class Periods(Guesser):
    """a(n) = a(n-p) + c*n + d from some n on, for the p that leaves the fewest terms to list.

    The numbers congruent to 1 or 4 modulo 5 have a(n) = a(n-2) + 5. As a linear recurrence a
    period p takes 2p terms to find; here it takes p, and those that are to confirm it.
    """

    name = "period"
    words = "periods, also of the first and second differences"
    effort = 0.4
    views = (WHOLE, NUMERATORS, EULER_EXPONENTS, DIVISOR_SUMS, RATIOS)
    sweep_views = (WHOLE,)
    examples = ("A047209", "A010888", "A002620", "A002654")
    misses = {"A000201": "floor(n*phi) only looks periodic in its differences"}

    def leads(self, views: Sequence[SequenceView]) -> Iterator[Lead[SequenceView]]:
        """In the sweep, ask that the last few second differences have all come before, in turn."""
        if self.context.thorough or not views:
            yield from super().leads(views)
            return
        backwards = residue_rows((view.terms[::-1] for view in views), _SWEPT_TERMS).T
        bends = reduce(np.diff(backwards.astype(np.int64), 2, axis=0))
        windows = np.lib.stride_tricks.sliding_window_view(bends, _SWEPT_REPEATS, axis=0)
        repeats = (windows[1:] == windows[0]).all(axis=2).any(axis=0)
        yield from (Lead(view) for view in compress(views, repeats))

    def rules(self, view: SequenceView, hint: None) -> Iterator[Proposal]:
        repeat = final_repeat(view.terms)
        if repeat and (doubt := look_alike_doubt(repeat, len(view.terms))) is not None:
            yield self._proposal(view, repeat)._replace(doubt=doubt)

    def _proposal(self, view: SequenceView, repeat: Repeat) -> Proposal:
        fitted, order, period = repeat.fitted, repeat.order, repeat.period
        terms, last = view.terms, len(view.terms)
        step = terms[-1] - terms[-1 - period]
        slope = step - (terms[-2] - terms[-2 - period]) if order == 2 else 0
        rule = polynomial_text({f"a(n-{period})": 1, "n": slope, "": step - slope * last})
        failures = [
            k
            for k in range(period, fitted)
            if terms[k] - terms[k - period] != step + slope * (k + 1 - last)
        ]
        start = start_of(view, rule, period, failures)
        restated: tuple[Recipe, ...] = ()
        if self.context.thorough and view.direct and start + order >= fitted:
            bottom = fmpz_poly([1, *[0] * (period - 1), -1]) * fmpz_poly([1, -1]) ** order
            restated = restatements(terms, bottom, fitted)
        fitted = min(fitted, start + order)
        return Proposal(
            view.recurrence(rule, start),
            view.positions(range(fitted)),
            plain=view.direct,
            restated=restated,
        )
