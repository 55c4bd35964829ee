"""Linear recurrences of a high order with few terms, which fewer than twice that order show."""

from collections.abc import Iterator
from itertools import product

from oeiswb.guess.combinations import combined
from oeiswb.recipes.polynomials import polynomial_text
from oeiswb.search.evidence.prices import ANSATZ_BITS, SPARE_TERMS
from oeiswb.search.guessers import Guesser
from oeiswb.search.kind import Proposal
from oeiswb.search.views.sequence_views import GROWING, SequenceView

_MOST_TERMS = 100
_PRICE = ANSATZ_BITS + 4  # for choosing the lags


class SparseRecurrences(Guesser):
    """a(n) = c_1 a(n-p) + c_2 a(n-2p) + ..., with up to four terms.

    The convergents to a square root have a(n) = c*a(n-p) +- a(n-2p), where p is the period of the
    continued fraction.
    """

    name = "sparse recurrence"
    words = "linear recurrences in a(n-p), a(n-2p), ..."
    effort = 9.0
    fewest_terms = 12
    views = (GROWING,)
    examples = ("A042550",)
    misses = {"A000041": "Euler's recurrence for the partitions has no last term"}

    def rules(self, view: SequenceView, hint: None) -> Iterator[Proposal]:
        terms = view.terms[:_MOST_TERMS]
        for count, step in product((2, 3, 4), range(2, len(terms) // 2)):
            lags = range(step, count * step + 1, step)
            for start in range(lags[-1], lags[-1] + 2):
                if len(terms) - start < len(lags) + SPARE_TERMS:
                    continue
                columns = {f"a(n-{k})": terms[start - k : len(terms) - k] for k in lags}
                found = combined(columns, terms[start:])
                if found and all(c.denominator == 1 for c in found.multiples.values()):
                    recipe = view.recurrence(polynomial_text(found.multiples), start)
                    yield Proposal(recipe, view.positions(range(start + len(lags))), _PRICE)
                    break
