"""Recurrences with products of earlier terms, such as those of Somos and Sylvester."""

from collections.abc import Iterator

from oeiswb.expr.tree import operators
from oeiswb.guess.nonlinear_recurrences import MOST_TERMS, nonlinear_recurrences
from oeiswb.search.evidence.prices import SPARE_TERMS
from oeiswb.search.evidence.prices.recurrences import (
    AHEAD_OF_NONLINEAR,
    HUGE_BITS,
    NONLINEAR_RECURRENCE_BITS,
)
from oeiswb.search.guessers import Guesser
from oeiswb.search.kind import Proposal
from oeiswb.search.views.sequence_views import FRACTIONS, GROWING, SequenceView


class NonlinearRecurrences(Guesser):
    """a(n) = P/Q, where P and Q are polynomials in n and a few earlier terms.

    Sylvester's sequence has a(n) = a(n-1)^2 - a(n-1) + 1, and Somos-4 has
    a(n)*a(n-4) = a(n-1)*a(n-3) + a(n-2)^2.
    """

    name = "nonlinear recurrence"
    words = "polynomial and Somos-like recurrences"
    effort = 20.0
    fewest_terms = 7
    views = (GROWING, FRACTIONS)
    examples = ("A000058", "A006720", "A000301")
    misses = {"A005185": "Hofstadter's Q-sequence has terms inside its indexes"}

    def rules(self, view: SequenceView, hint: None) -> Iterator[Proposal]:
        for rule, fitted, _ in nonlinear_recurrences(view.values, SPARE_TERMS):
            tree = rule.tree()
            huge = max(abs(v.numerator) for v in view.values[:MOST_TERMS]).bit_length() > HUGE_BITS
            ahead = 0 if "/" not in operators(tree) else 1 if huge else AHEAD_OF_NONLINEAR
            recipe = view.recurrence(tree, len(rule.initial))
            yield Proposal(recipe, view.positions(fitted), NONLINEAR_RECURRENCE_BITS, ahead=ahead)
