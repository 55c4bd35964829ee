"""Sequences of fractions whose numerators and denominators are explained apart."""

from __future__ import annotations

from collections.abc import Iterator

from oeiswb.kinds.sequences.residue_classes import PLAIN_KINDS
from oeiswb.recipes.tree import call
from oeiswb.search.guessers import Guesser
from oeiswb.search.kind import Proposal
from oeiswb.search.parts import rule_for
from oeiswb.search.views.sequence_views import FRACTIONS, SequenceView


class Quotients(Guesser):
    """a(n) = b(n)/c(n) in lowest terms, where b and c each follow a rule or are a cached entry.

    The convergents 1/1, 3/2, 7/5, 17/12, ... to the square root of 2 are such a quotient.
    """

    name = "quotient"
    words = "separate rules or entries for the numerators and the denominators"
    effort = 15.0
    fewest_terms = 10
    views = (FRACTIONS,)

    def rules(self, view: SequenceView, hint: None) -> Iterator[Proposal]:
        parts = []
        for terms in (view.terms[::2], view.terms[1::2]):
            rule = rule_for(self.context, PLAIN_KINDS, terms)
            entries = () if rule else self.context.source_index.find(dict(enumerate(terms, 1)))
            if not (part := rule or next((entry.recipe for entry in entries), None)):
                return
            parts.append(part)
        yield Proposal(call("quotients", *parts))
