"""Comparing a series with an entry's terms, in each way in which entries list coefficients."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from math import factorial
from typing import Any

from oeiswb.audit.subject import Subject
from oeiswb.audit.verdict import (
    FEW_TERMS,
    FEWEST_COMPARED,
    Difference,
    Outcome,
    unchecked,
)
from oeiswb.expr.laurent import Laurent, as_number

MOST_DIFFERENCES = 6
_FEWEST_FOR_A_READING = 6  # terms that must agree before another reading is believed
_MOST_OMITTED = 3  # first coefficients that an entry may leave out
_HIGHEST_FACTORIAL = 2000

_SORTS = {True: "as an e.g.f.", False: "as an ordinary g.f."}

View = Callable[[Any], Any]


def compared(subject: Subject, values: Sequence[Any], skipped: int = 0) -> Outcome:
    """Compare FLINT's numbers with the terms, of which the first few may be `skipped`."""
    pairs = list(zip(values, islice(subject.terms, skipped, None), strict=False))
    if len(pairs) < FEWEST_COMPARED:
        return unchecked(FEW_TERMS)
    wrong = (place for place, (value, term) in enumerate(pairs) if value != term)
    differences = tuple(
        Difference(skipped + place + 1, as_number(pairs[place][0]))
        for place in islice(wrong, MOST_DIFFERENCES)
    )
    return judged(subject, len(pairs), differences, skipped)


def judged(
    subject: Subject, count: int, differences: tuple[Difference, ...], skipped: int = 0
) -> Outcome:
    """Return the verdict on so many terms, with these differences."""
    if not differences:
        return Outcome("holds", count, subject.offset + skipped)
    position, expected = differences[0]
    return Outcome("fails", count, None, subject.offset + position - 1, expected, differences)


def _scaled(series: Laurent, is_exponential: bool) -> list[Any]:
    """Return the coefficients from the valuation on, each times n! for an e.g.f."""
    values = series.coefficients()
    if not is_exponential:
        return values
    if series.valuation.denominator > 1 or abs(series.valuation.numerator) > _HIGHEST_FACTORIAL:
        return []
    return [c * factorial(max(n, 0)) for n, c in enumerate(values, int(series.valuation))]


def _from_index(series: Laurent, values: list[Any], first: int, most: int) -> list[Any]:
    """Return the values for the powers from x^first on."""
    gap = series.valuation - first
    if gap.denominator > 1:
        return []
    return [series.poly[0] * 0] * min(max(int(gap), 0), most) + values[max(-int(gap), 0) :]


def _selections(values: list[Any]) -> Iterator[tuple[str, list[Any]]]:
    yield "", values
    yield "every other coefficient", values[::2]
    yield "every other coefficient", values[1::2]
    places = [place for place, value in enumerate(values) if value]
    if len(places) < len(values):
        yield "the nonzero coefficients", [values[place] for place in places]
        for step in (3, 4, 5, 6, 8, 12, 24):
            if all(place % step == 0 for place in places):
                yield f"in powers of x^{step}", values[::step]


def _lists_fractions(subject: Subject) -> bool:
    name = subject.name.lower()
    return "frac" in subject.keywords or "numerator" in name or "denominator" in name


def _views(subject: Subject, values: list[Any], is_loose: bool) -> Iterator[tuple[str, View]]:
    yield "", lambda c: c
    if is_loose or (any(c < 0 for c in values) and any(c > 0 for c in values)):
        yield "up to sign", abs
    if _lists_fractions(subject):
        yield "numerators", lambda c: c.p
        yield "numerators, up to sign", lambda c: abs(c.p)
        yield "denominators", lambda c: c.q


def _other_reading(
    subject: Subject, series: Laurent, is_exponential: bool, is_loose: bool
) -> Outcome | None:
    """Return the first reading that holds, or a doubt if one holds on too few terms."""
    zeros = next((place for place, term in enumerate(subject.terms) if term), 0)
    doubt = None
    is_strict = is_exponential and not _lists_fractions(subject)
    for exponential in (True,) if is_strict else (is_exponential, not is_exponential):
        values = _scaled(series, exponential)
        sort = "" if exponential == is_exponential else _SORTS[exponential]
        for part, selected in _selections(values):
            for manner, view in _views(subject, selected, is_loose):
                starts = [(omitted, zeros) for omitted in range(_MOST_OMITTED + 1)]
                starts += [(0, zeros + 1), (1, zeros + 1)] if is_loose or part else []
                if manner == "denominators":  # the coefficient 0 has the denominator 1
                    starts += [(0, skipped) for skipped in range(1, _MOST_OMITTED + 1)]
                for omitted, skipped in starts:
                    shift = series.valuation + omitted - subject.offset - skipped
                    is_free = is_loose or part or series.valuation.denominator > 1
                    if shift and not (is_free or manner.endswith("tors")):
                        continue
                    count = min(len(selected) - omitted, len(subject.terms) - skipped)
                    if count < FEWEST_COMPARED - (not omitted) or any(
                        view(selected[omitted + m]) != subject.terms[skipped + m]
                        for m in range(count)
                    ):
                        continue
                    if count < _FEWEST_FOR_A_READING:
                        doubt = unchecked(FEW_TERMS)
                        continue
                    words = filter(None, (sort, part or (shift and "with a shifted index"), manner))
                    start = subject.offset + (skipped if skipped > zeros else 0)
                    return Outcome(
                        "holds", count, start, reading=", ".join(map(str, words)) or None
                    )
    return doubt


def _agreeing(outcome: Outcome) -> tuple[int, int]:
    """Rank the failures of readings: by few differences, and then by a late first one."""
    if not outcome.differences:
        return (-MOST_DIFFERENCES - 1, 0)
    return (-len(outcome.differences), outcome.differences[0].position)


def coefficients_outcome(
    subject: Subject, series: Laurent, is_exponential: bool, is_loose: bool
) -> Outcome:
    """Judge the claim that a series generates the terms.

    Coefficients before the offset do not count, and neither does a constant term that only one of
    the two has. Only a claim that `is_loose`, as "Expansion of" is, may start at any power of x.
    """
    most = len(subject.terms)
    values = _from_index(series, _scaled(series, is_exponential), subject.offset, most)
    plain = compared(subject, values)
    if plain.status == "holds":
        return plain
    is_constant = plain.first_difference == 0 == subject.offset and len(plain.differences) == 1
    if is_constant and 0 in (plain.expected, subject.terms[0]):
        return compared(subject, values[1:], 1)._replace(reading="but for the constant term")
    if other := _other_reading(subject, series, is_exponential, is_loose):
        return other
    if not is_loose:
        return plain
    zeros = next((place for place, term in enumerate(subject.terms) if term), 0)
    failures = [plain]
    for exponential in (True,) if is_exponential else (False, True):
        for _, selected in _selections(_scaled(series, exponential)):
            failures.append(compared(subject, selected, zeros))
    return max(failures, key=_agreeing)
