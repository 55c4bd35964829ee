"""Separate rules for the even and the odd terms, or for each residue class modulo 3 or 4."""

from __future__ import annotations

from collections.abc import Iterator

from oeiswb.kinds.sequences.linear_recurrences import LinearRecurrences
from oeiswb.kinds.sequences.polynomial_coefficients import PolynomialCoefficients
from oeiswb.kinds.sequences.polynomials import Polynomials
from oeiswb.kinds.sequences.variable_powers import VariablePowers
from oeiswb.recipes.tree import call
from oeiswb.search.guessers import Guesser
from oeiswb.search.kind import Proposal
from oeiswb.search.parts import rule_for
from oeiswb.search.views.sequence_views import WHOLE, SequenceView

PLAIN_KINDS = (Polynomials, LinearRecurrences, PolynomialCoefficients, VariablePowers)

_MODULI = (2, 3, 4, 5, 6)


class ResidueClasses(Guesser):
    """a(m*n + r) = b_r(n), where each b_r has a closed form or a linear recurrence of its own.

    Together they have a linear recurrence too, but one of a far higher order.
    """

    name = "residue classes"
    words = "separate rules on the residue classes modulo 2 to 6"
    effort = 43.0
    fewest_terms = 12
    views = (WHOLE,)
    examples = ("A212303",)
    misses = {"A002487": "its even terms are the sequence itself"}

    def rules(self, view: SequenceView, hint: None) -> Iterator[Proposal]:
        for modulus in _MODULI:
            parts = []
            for r in range(modulus):
                if not (rule := rule_for(self.context, PLAIN_KINDS, view.terms[r::modulus])):
                    break
                parts.append(rule)
            else:
                yield Proposal(call("interleave", *parts))
