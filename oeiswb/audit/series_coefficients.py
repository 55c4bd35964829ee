"""Checking a condition on coefficients, such as "[x^n] A(x)^n = (n+1)! for n >= 1"."""

from oeiswb.audit.series_claims import Claim
from oeiswb.audit.series_readings import judged
from oeiswb.audit.series_values import Expander, own_series
from oeiswb.audit.subject import Subject
from oeiswb.audit.verdict import (
    AMBIGUOUS,
    FEW_TERMS,
    FEWEST_COMPARED,
    Difference,
    Outcome,
    unchecked,
)
from oeiswb.core.errors import TooLargeError, UnknownTermError

_MOST_INDEXES = 12


def coefficient_outcome(subject: Subject, claim: Claim, index: str) -> Outcome:
    """Put the entry's series into the equation, for the first indexes of its range."""
    length = _MOST_INDEXES + 2
    expander = Expander(subject, claim.letter, length, claim.helpers)
    expander.known = {claim.own or "A": own_series(subject, claim.is_exponential, length)}
    agreeing: list[int] = []
    for n in range(_MOST_INDEXES):
        if not expander.at_index(claim.condition or 1, index, n):
            continue
        try:
            values = [[expander.at_index(s, index, n) for s in chain] for chain in claim.chains]
        except TooLargeError:
            raise
        except UnknownTermError:  # the terms have run out
            break
        if any(len(set(chain)) > 1 for chain in values):
            if expander.is_unsure or (subject.offset and not agreeing):  # A(0) may be 1
                return unchecked(AMBIGUOUS)
            position = min(max(n - subject.offset, 0), len(subject.terms) - 1) + 1
            return judged(subject, len(agreeing) + 1, (Difference(position, None),))
        agreeing.append(n)
    if len(agreeing) < FEWEST_COMPARED:
        return unchecked(FEW_TERMS)
    return Outcome("holds", len(agreeing), agreeing[0])
