"""Separate rules for the even and the odd terms, or for each residue class modulo 3 or 4."""

from __future__ import annotations

from collections.abc import Iterator

from oeiswb.core.catalogue import define
from oeiswb.core.sequence import Seq
from oeiswb.kinds.sequences.guessing import Guesser
from oeiswb.kinds.sequences.linear_recurrences import LinearRecurrences
from oeiswb.kinds.sequences.parts import rule_for
from oeiswb.kinds.sequences.polynomial_coefficients import PolynomialCoefficients
from oeiswb.kinds.sequences.polynomials import Polynomials
from oeiswb.kinds.sequences.variable_powers import VariablePowers
from oeiswb.recipes.tree import call
from oeiswb.search.kind import Proposal
from oeiswb.search.views.sequence_views import WHOLE, SequenceView

PLAIN_KINDS = (Polynomials, LinearRecurrences, PolynomialCoefficients, VariablePowers)

_MODULI = (2, 3, 4, 5, 6)


@define(
    "sequence",
    symbols="[{all}][(n-1) % {count}]((n-1)//{count} + 1)",
    words="the terms of {all} in turn",
    example="interleave(A000040, A000045)",
    cost=3,
)
def interleave(a: Seq, b: Seq, *more: Seq) -> Seq:
    """Take a term from each sequence in turn.

    >>> interleave([1, 2, 3], [10, 20, 30]).take(6)
    [1, 10, 2, 20, 3, 30]
    """
    parts = (a, b, *more)
    return Seq(lambda n: parts[(n - 1) % len(parts)]((n - 1) // len(parts) + 1))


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
