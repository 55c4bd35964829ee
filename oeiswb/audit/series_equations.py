"""Checking an equation for a generating function, by putting the entry's own series into it."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product

from oeiswb.audit.series_claims import Claim, attempt, expanded
from oeiswb.audit.series_readings import judged
from oeiswb.audit.series_values import Expander, own_series
from oeiswb.audit.subject import Subject
from oeiswb.audit.verdict import (
    AMBIGUOUS,
    FEW_TERMS,
    FEWEST_COMPARED,
    NO_VALUE,
    Difference,
    Outcome,
    unchecked,
)
from oeiswb.expr.laurent import Laurent, Value, added, as_number, negated, times
from oeiswb.expr.tree import Expr

# An entry may list only the coefficients of x^(step*n + first).
_SPREADS = (*product(range(2, 6), range(3)), *product(range(6, 11), [1]))
_SCREENED = 7  # coefficients on which a reading is tried first
_LONGEST = 120  # coefficients that are computed to locate a difference
_SPARE = 4  # coefficients, which cancellation may cost


def _own_readings(
    subject: Subject, claim: Claim, length: int
) -> Iterator[tuple[str | None, Value]]:
    """Yield what an equation may mean by the entry's series."""
    series = own_series(subject, claim.is_exponential, length)
    yield None, series
    if subject.offset > 0:
        yield "with the constant term 1", added(series, 1)
    elif series.valuation == 0:
        yield "without the constant term", added(series, -series.leading)
    if not claim.is_exponential and 0 <= subject.offset <= length:
        yield "as an e.g.f.", own_series(subject, True, length)
    if not claim.is_exponential:
        for shift in {-subject.offset, 1 - subject.offset} - {0}:
            yield "with a shifted index", times(series, Laurent.of([1], length, shift))
    for step, first in _SPREADS:
        spread = [0] * first + [t for a in subject.terms[:length] for t in (a, *[0] * (step - 1))]
        if 0 <= subject.offset <= first:
            aerated = subject.with_terms(spread[subject.offset :])
            yield (
                f"with terms at every power x^({step}*n+{first})",
                own_series(aerated, claim.is_exponential, length),
            )


def _residual(
    subject: Subject, claim: Claim, sides: Sequence[Expr], own: Laurent, length: int
) -> tuple[Laurent | None, bool]:
    """Return the difference of two sides, if it has a value, and whether it is in doubt."""
    expander = Expander(subject, claim.letter, length, claim.helpers)
    expander.known = {claim.own: own} if claim.own else {}
    left, right = (attempt(partial(expanded, expander, side)) for side in sides)
    difference = added(left, negated(right)) if left and right else None
    return difference if isinstance(difference, Laurent) else None, expander.is_unsure


def are_equal(subject: Subject, claim: Claim, sides: Sequence[Expr], length: int) -> bool:
    """Tell whether two sides that do not use the terms agree, as far as both are known."""
    difference, _ = _residual(subject, claim, sides, Laurent.of([], length), length)
    return difference is not None and not difference.poly and difference.order > 1


def equation_outcome(subject: Subject, claim: Claim, sides: Sequence[Expr], length: int) -> Outcome:
    """Put the entry's own series into an equation. Both sides must agree as far as they reach."""
    failure = None
    for reading, series in _own_readings(subject, claim, length):
        assert isinstance(series, Laurent)
        if reading:  # a few coefficients refute most readings
            short, _ = _residual(subject, claim, sides, series.cut(_SCREENED), _SCREENED)
            if short is None or short.poly:
                continue
        residual, is_unsure = _residual(subject, claim, sides, series, length)
        if residual is None:
            failure = failure or unchecked(NO_VALUE)
            continue
        count = min(int(residual.order) - max(subject.offset, 0), len(subject.terms), length)
        if not residual.poly and count >= FEWEST_COMPARED + 2:
            return Outcome("holds", count, subject.offset, reading=reading)
        if not residual.poly:
            failure = unchecked(FEW_TERMS)
        elif is_unsure:
            failure = unchecked(AMBIGUOUS)
        elif failure is None:
            failure = _located(subject, claim, sides, residual, count)
        if not claim.own:
            break
    return failure or unchecked(NO_VALUE)


def _located(
    subject: Subject, claim: Claim, sides: Sequence[Expr], residual: Laurent, count: int
) -> Outcome:
    """Find the term at which an equation first fails, and the value that would satisfy it.

    The first coefficient of the residual is linear in the last term that it depends on.
    """
    length = int(residual.valuation) + 2 * _SPARE
    here = int(residual.valuation) - subject.offset
    places = range(min(here + 2, len(subject.terms) - 1), max(here - 3, 0), -1)
    for place in places if 0 < length <= _LONGEST else ():
        terms = list(subject.terms[: length + _SPARE])
        terms[place] += 1
        changed = subject.with_terms(terms)
        own = own_series(changed, claim.is_exponential, length)
        moved, _ = _residual(changed, claim, sides, own, length)
        slope = added(moved, negated(residual)) if moved else None
        if isinstance(slope, Laurent) and slope.poly and slope.valuation == residual.valuation:
            expected = as_number(subject.terms[place] - residual.poly[0] / slope.poly[0])
            return judged(subject, count, (Difference(place + 1, expected),))
    position = min(max(here, 0), len(subject.terms) - 1) + 1
    return judged(subject, max(count, position), (Difference(position, None),))
