"""Recurrences in which a term is a sum of products of all the earlier ones."""

from collections.abc import Iterator

from oeiswb.guess.convolutions import convolutions
from oeiswb.search.evidence.prices import SPARE_TERMS
from oeiswb.search.evidence.prices.recurrences import AHEAD, CONVOLUTION_BITS
from oeiswb.search.guessers import Guesser
from oeiswb.search.kind import Proposal
from oeiswb.search.views.sequence_views import FRACTIONS, LATER, SequenceView


class Convolutions(Guesser):
    """a(n) = p(n) Sum_k w(n,k) a(k) a(n-k) + q(n) a(n-1) + r(n) a(n-2) + s(n), with linear p to s.

    The weight w is 1, a binomial coefficient or a power. The connected chord diagrams have
    a(n) = (n - 1) Sum a(k) a(n-k). With constant p to s and w = 1 the generating function is
    quadratic, and has been found as that.
    """

    name = "convolution"
    words = "recurrences with convolutions"
    effort = 22.0
    fewest_terms = 9
    views = (LATER, FRACTIONS)
    examples = ("A000699", "A015083", "A000182")
    misses = {"A000081": "it convolves its terms with their own divisor sums"}

    def rules(self, view: SequenceView, hint: None) -> Iterator[Proposal]:
        for rule, fitted, _ in convolutions(view.values, SPARE_TERMS):
            recipe = view.recurrence(rule.tree(), len(rule.initial))
            yield Proposal(recipe, view.positions(fitted), CONVOLUTION_BITS, ahead=AHEAD)
