"""Terms such as (n + 1)^(n - 1), which count trees and parking functions."""

from collections.abc import Iterator

from oeiswb.guess.variable_powers import SKIPPED, variable_power
from oeiswb.search.evidence.prices import SPARE_TERMS
from oeiswb.search.evidence.prices.recurrences import VARIABLE_POWER_BITS
from oeiswb.search.guessers import Guesser
from oeiswb.search.kind import Proposal
from oeiswb.search.views.sequence_views import FRACTIONS, GROWING, SequenceView


class VariablePowers(Guesser):
    """a(n) = (b*n + c)^n * P(n)/Q(n), for small b and c, and polynomials P and Q.

    Cayley's trees have n^n/n^2.
    """

    name = "variable power"
    words = "powers such as (n + 1)^(n - 1), times a rational function"
    effort = 10.0
    fewest_terms = 8
    views = (GROWING, FRACTIONS)
    examples = ("A000272", "A052750")
    misses = {"A001865": "it is a sum of such powers"}

    def rules(self, view: SequenceView, hint: None) -> Iterator[Proposal]:
        if guess := variable_power(view.values, SPARE_TERMS):
            recipe = view.formula_from(guess.rule.tree(), 1, SKIPPED)
            yield Proposal(recipe, view.positions(guess.fitted), VARIABLE_POWER_BITS)
