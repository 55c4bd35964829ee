"""Linear recurrences of a high order with few terms, which fewer than twice that order show."""

from collections.abc import Iterator

from oeiswb.guess.constant_coefficients import sparse_recurrences
from oeiswb.search.evidence.prices import SPARE_TERMS
from oeiswb.search.evidence.prices.recurrences import SPARSE_RECURRENCE_BITS
from oeiswb.search.guessers import Guesser
from oeiswb.search.kind import Proposal
from oeiswb.search.views.sequence_views import GROWING, SequenceView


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
        for rule, fitted, _ in sparse_recurrences(view.terms, SPARE_TERMS):
            recipe = view.recurrence(rule.tree(), len(rule.initial))
            yield Proposal(recipe, view.positions(fitted), SPARSE_RECURRENCE_BITS)
