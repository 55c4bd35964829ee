"""Linear recurrences whose coefficients are polynomials in n: the holonomic sequences."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from oeiswb.algebra.hypergeometric_terms import factorial_form
from oeiswb.expr.polynomial_trees import length
from oeiswb.guess.polynomial_coefficients import (
    MOST_ORDER,
    MOST_TERMS,
    SHAPES,
    Candidate,
    Shape,
    candidates,
    solved,
)
from oeiswb.search.evidence.prices import SPARE_TERMS
from oeiswb.search.evidence.prices.recurrences import AHEAD, LONGEST_FACTORIAL_FORM
from oeiswb.search.guessers import Guesser, start_of
from oeiswb.search.kind import Lead, Proposal
from oeiswb.search.views.sequence_views import (
    FRACTIONS,
    GROWING,
    NUMERATORS,
    RATIOS,
    SUMS_OF_FRACTIONS,
    SequenceView,
)

_SWEPT_TERMS = 26
_SWEPT_SHAPES = [Shape(1, skipped=1), Shape(2), Shape(3), Shape(4), Shape(1, True)]
_BATCH = 256  # matrices that are reduced at once, and fit in the processor's cache


class PolynomialCoefficients(Guesser):
    """p_0(n) a(n) + p_1(n) a(n-1) + ... + p_r(n) a(n-r) = q(n), with polynomials p_k and q.

    The Catalan numbers, from n = 1, have n a(n) = (4n - 6) a(n-1). This is the same as a linear
    differential equation for the ordinary or the exponential generating function. Order 1 is stated
    by factorials where it can be.
    """

    name = "polynomial coefficients"
    words = "linear recurrences with polynomial coefficients"
    effort = 8.0
    views = (GROWING, FRACTIONS, SUMS_OF_FRACTIONS, NUMERATORS, RATIOS)
    sweep_views = (GROWING,)
    examples = ("A000108", "A001006", "A005259", "A000166", "A001764")
    misses = {"A000110": "the Bell numbers satisfy no such recurrence"}

    @classmethod
    def next_size(cls, known: int) -> tuple[int, str] | None:
        for r in range(1, MOST_ORDER):  # the order, and the degree too
            if known < (needed := (r + 1) ** 2 + r - 1 + SPARE_TERMS) <= MOST_TERMS:
                return needed, f"recurrences of order {r} with coefficients of degree {r}"
        return None

    def leads(self, views: Sequence[SequenceView]) -> Iterator[Lead[SequenceView]]:
        """Screen views of one length together. A lead costs a little for each term it needs."""
        thorough = self.context.thorough
        most = MOST_TERMS * (1 + self.context.deep) if thorough else _SWEPT_TERMS
        shapes = SHAPES if thorough else _SWEPT_SHAPES

        def known(view: SequenceView) -> int:
            return min(len(view.values), most)

        for count, group in groupby(sorted(views, key=known), known):
            alike = list(group)
            for start in range(0, len(alike), _BATCH):
                batch = [view.values for view in alike[start : start + _BATCH]]
                for k, candidate in candidates(batch, count, shapes, SPARE_TERMS):
                    yield Lead(alike[start + k], candidate.needed / count, candidate)

    def rules(self, view: SequenceView, hint: Candidate) -> Iterator[Proposal]:
        if not (guess := solved(view.values, hint)):
            return
        tree = guess.rule.tree()
        start = start_of(view, tree, guess.rule.order, guess.failures)
        rule, recipe = guess.rule.with_initial(view.values[:start]), view.recipe(tree, start)
        remark = "A recurrence with polynomial coefficients." if rule.order and view.direct else ""
        positions = view.positions({*guess.fitted, *range(start)})
        proposal = Proposal(recipe, positions, ahead=AHEAD, remark=remark)
        closed = factorial_form(rule) if self.context.thorough else None
        if closed and length(closed[0]) <= LONGEST_FACTORIAL_FORM:
            form = view.recipe(closed[0], closed[1] - rule.first)
            proposal = proposal._replace(recipe=form, remark="", restated=(recipe,))
        yield proposal
