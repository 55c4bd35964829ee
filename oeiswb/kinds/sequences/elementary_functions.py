"""Exponential generating functions in closed form."""

from collections.abc import Iterator

from oeiswb.expr.polynomial_trees import length
from oeiswb.guess.elementary import elementary_functions
from oeiswb.recipes.tree import call
from oeiswb.search.evidence.prices import SPARE_TERMS
from oeiswb.search.evidence.prices.recurrences import AHEAD
from oeiswb.search.evidence.prices.series import ELEMENTARY_FUNCTION_BITS
from oeiswb.search.guessers import Guesser
from oeiswb.search.kind import Proposal
from oeiswb.search.views.sequence_views import NUMERATORS, SERIES, SPREAD, SequenceView


class ElementaryFunctions(Guesser):
    """The e.g.f. is F, exp(F), sqrt(F) or log(F), where F = P/Q for polynomials P and Q in x and t.

    Here t is exp(x), log(1 + x), log(1 - x), or the sine and cosine. The columns are x^i * t^j and
    F times those. The Fubini numbers have 1/(2 - exp(x)), and the Bell numbers exp(exp(x) - 1).
    """

    name = "elementary function"
    words = "exponential generating functions made of exp, log, sqrt, sin and cos"
    effort = 42.0
    fewest_terms = 8
    views = (SERIES, NUMERATORS, SPREAD)
    adds_to = ("polynomial coefficients",)
    examples = ("A000670", "A000110", "A000464", "A337552")
    misses = {"A000258": "its e.g.f. has three nested exponentials"}

    def rules(self, view: SequenceView, hint: None) -> Iterator[Proposal]:
        found = elementary_functions(view.terms, SPARE_TERMS)
        for tree, fitted, _ in sorted(found, key=lambda guess: length(guess.rule)):
            positions = view.positions(range(len(fitted) + 1))
            yield Proposal(
                call("egf_terms", tree), positions, ELEMENTARY_FUNCTION_BITS, ahead=AHEAD
            )
