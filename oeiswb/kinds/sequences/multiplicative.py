"""Multiplicative sequences, stated by their values at the prime powers."""

from collections.abc import Iterable, Iterator, Sequence

from oeiswb.expr.tree import Expr
from oeiswb.guess.multiplicative import PrimePowerSearch, is_multiplicative
from oeiswb.recipes.tree import call
from oeiswb.search.evidence.costs import expression_cost
from oeiswb.search.evidence.prices.recurrences import AHEAD
from oeiswb.search.evidence.prices.series import (
    LONGEST_PRIME_POWER_RULE_BITS,
    SPARE_PRIME_POWERS,
)
from oeiswb.search.guessers import Guesser
from oeiswb.search.kind import Lead, Proposal
from oeiswb.search.views.sequence_views import FROM_ONE, SequenceView


def _cheapest(rules: Iterable[Expr]) -> Expr | None:
    best = min(rules, key=expression_cost, default=None)
    return None if best is None or expression_cost(best) > LONGEST_PRIME_POWER_RULE_BITS else best


class Multiplicative(Guesser):
    """a(m*n) = a(m)*a(n) for coprime m and n, and a(p^e) is a short sum of familiar shapes.

    The shapes are such as p^e, e, p^(e-1) and (p^(e+1) - 1)/(p - 1). Euler's totient has
    a(p^e) = p^e - p^(e-1). One or two small primes may have rules of their own.
    """

    name = "multiplicative"
    words = "multiplicative functions, by their values at prime powers"
    effort = 3.0
    fewest_terms = 16
    views = (FROM_ONE,)
    sweep_views = None
    examples = ("A000010", "A034448", "A167352", "A111218", "A000593")
    misses = {"A000594": "Ramanujan's tau(p) is no polynomial in p"}

    def leads(self, views: Sequence[SequenceView]) -> Iterator[Lead[SequenceView]]:
        return (Lead(view) for view in views if is_multiplicative(view.terms))

    def rules(self, view: SequenceView, hint: None) -> Iterator[Proposal]:
        search = PrimePowerSearch(_cheapest, SPARE_PRIME_POWERS, self.context.thorough)
        remark = "Multiplicative, if the first term is a(1)." * view.direct
        for rule in search.rules(view.terms):
            yield Proposal(call("multiplicative", rule), ahead=AHEAD, remark=remark)
