"""Linear recurrences with constant coefficients: the rational generating functions."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from operator import sub

import numpy as np
from flint import fmpz_poly

from oeiswb.cache.heads import residue_rows
from oeiswb.expr.expressions import MAX_LENGTH
from oeiswb.guess.nullspace import first_relation, recurrence_orders, shortest_recurrence
from oeiswb.kinds.sequences.look_alikes import final_repeat, look_alike_doubt
from oeiswb.kinds.sequences.rational_functions import binet_form, closed_form, restatements
from oeiswb.recipes.polynomials import polynomial_text
from oeiswb.recipes.tree import Recipe
from oeiswb.search.evidence.prices import SPARE_TERMS
from oeiswb.search.guessers import IRREGULAR, Guesser, start_of
from oeiswb.search.kind import Lead, Proposal
from oeiswb.search.views.sequence_views import (
    DIVISOR_SUMS,
    EULER_EXPONENTS,
    MOST_TERMS,
    NUMERATORS,
    RATIOS,
    WHOLE,
    SequenceView,
)

_SWEPT_TERMS = 48
_SWEPT_HALF = 20
_MOST_COEFFICIENTS = 100  # that are not 0; a rule cannot be nested much deeper
_SMALL = 10**6  # a residue beyond this is more likely chance than a coefficient


def _is_small(coefficients: Sequence[int]) -> bool:
    return max(map(abs, coefficients)) < _SMALL


def _denominator(window: Sequence[int]) -> list[int] | None:
    """Return 1, c_1, ..., c_r such that a(n) + c_1 a(n-1) + ... + c_r a(n-r) = 0 in a window.

    Any 2r terms have such a recurrence over the rationals. A series with integer coefficients
    needs one over the integers (Fatou's lemma), so even then small c_k are worth proposing.
    """
    found = shortest_recurrence(window)
    length = len(found) - 1
    while not found[-1]:
        found.pop()
    if len(found) == 1 or 2 * length > len(window):
        return None
    if (spare := len(window) - 2 * length) < max(SPARE_TERMS, length // 2):
        # Many series, such as that of the partitions, have such a recurrence for every r.
        shorter = (window[: 2 * (length - k)] for k in (1, 2) if length > 2 * k + spare)
        usual = any(_is_small(shortest_recurrence(own)) for own in shorter)
        if usual and (spare < SPARE_TERMS or found.count(0) < length // 2):
            return None
        if spare < SPARE_TERMS and not _is_small(found):
            return None
    if _is_small(found):
        return found
    columns = [window[length - k : len(window) - k] for k in reversed(range(len(found)))]
    exact = first_relation(columns)
    return exact.coefficients[::-1] if exact and exact.coefficients[-1] == 1 else None


def _all_denominators(terms: Sequence[int]) -> Iterator[list[int] | None]:
    """Try all the terms, their differences, the later terms alone, and the earlier ones alone."""
    count = len(terms)
    yield _denominator(terms)
    if found := _denominator(list(map(sub, terms[1:], terms))):
        yield list(map(sub, [*found, 0], [0, *found]))
    for skipped in sorted({1, 2, 3, count // 4, count // 2} - {0}):
        yield _denominator(terms[skipped:])
    yield _denominator(terms[: count // 2])


def _swept_windows(terms: Sequence[int]) -> tuple[Sequence[int], ...]:
    half = min(len(terms) // 2, _SWEPT_HALF)
    return terms[:_SWEPT_TERMS], terms[-half:], terms[:half]


class LinearRecurrences(Guesser):
    """a(n) = c_1 a(n-1) + ... + c_r a(n-r) + c, after any irregular first terms.

    The generating function is then P(x)/Q(x), with Q(x) = 1 - c_1 x - ... - c_r x^r if c = 0. For
    the Fibonacci numbers Q(x) = 1 - x - x^2. Q is sought in all the terms, and then in the later
    and in the earlier ones alone, which finds it past irregular terms or a wrong one.
    """

    name = "linear recurrence"
    words = "linear recurrences with constant coefficients"
    effort = 0.6
    views = (WHOLE, NUMERATORS, EULER_EXPONENTS, DIVISOR_SUMS, RATIOS)
    sweep_views = (WHOLE,)
    examples = ("A000073", "A001399", "A000126", "A001047")
    misses = {"A000108": "the coefficients of its recurrence depend on n"}

    @classmethod
    def next_size(cls, known: int) -> tuple[int, str] | None:
        order = max(1, (known - SPARE_TERMS) // 2 + 1)
        needed = 2 * order + SPARE_TERMS
        return (needed, f"linear recurrences of order {order}") if needed <= MOST_TERMS else None

    def leads(self, views: Sequence[SequenceView]) -> Iterator[Lead[SequenceView]]:
        """In the sweep, keep the windows of terms whose recurrence leaves a term to spare."""
        if self.context.thorough or not views:
            yield from super().leads(views)
            return
        passed: list[list[Sequence[int]]] = [[] for _ in views]
        for windows in zip(*(_swept_windows(view.terms) for view in views), strict=True):
            lengths = np.array(list(map(len, windows)))
            residues = residue_rows(windows, int(lengths.max())).T.astype(np.int64)
            for k in np.flatnonzero(2 * recurrence_orders(residues, lengths) < lengths).tolist():
                passed[k].append(windows[k])
        yield from (Lead(view, hint=own) for view, own in zip(views, passed, strict=True) if own)

    def rules(self, view: SequenceView, hint: list[Sequence[int]] | None) -> Iterator[Proposal]:
        tried: list[list[int] | None] = [None]
        for denominator in map(_denominator, hint) if hint else _all_denominators(view.terms):
            if denominator and denominator not in tried:
                tried.append(denominator)
                yield from self._proposals(view, denominator)

    def _proposals(self, view: SequenceView, denominator: list[int]) -> Iterator[Proposal]:
        terms, bottom = view.terms, fmpz_poly(denominator)
        order, series = len(denominator) - 1, fmpz_poly(list(terms))
        rest = series.mul_low(bottom, len(terms))
        failures = [k for k in range(order, rest.degree() + 1) if rest[k]]
        if len(failures) > max(len(terms) // 2 - order, order + 2):
            return
        repeat = final_repeat(terms)
        periodic = repeat and repeat.period <= order
        doubt = look_alike_doubt(repeat, len(terms)) if repeat and periodic else 0.0
        if doubt is None:
            return
        rule, lag = _rule(terms, denominator, failures)
        if len(rule) > MAX_LENGTH or rule.count("a") > _MOST_COEFFICIENTS:
            return
        start = start_of(view, rule, order, failures)
        fitted = start + lag
        proposal = Proposal(view.recurrence(rule, lag if start == order else start))
        if self.context.thorough:
            proposal = _in_all_forms(view, proposal.recipe, bottom, start)
        spare = len(terms) - fitted >= SPARE_TERMS
        positions = view.positions(range(fitted)) if spare else None
        yield proposal._replace(fitted=positions, plain=view.direct, doubt=doubt)


def _in_all_forms(view: SequenceView, recipe: Recipe, bottom: fmpz_poly, start: int) -> Proposal:
    """Put a short closed form first, and add the generating function and any Binet formula."""
    terms, irregular = view.terms, start - bottom.degree()
    forms = [recipe, *restatements(terms, bottom, start)]
    if closed := closed_form(terms[irregular:], bottom, irregular + 1):
        solved = view.recurrence(closed, irregular) if irregular else view.formula(closed)
        forms.insert(int("fibonacci" in closed or irregular > IRREGULAR), solved)
    binet = not (closed or irregular) and view.direct and binet_form(terms, bottom)
    remark = f"Closed form, with n = 0 at the first term: {binet}" if binet else ""
    return Proposal(forms[0], remark=remark, restated=tuple(forms[1:]))


def _rule(terms: Sequence[int], denominator: list[int], failures: list[int]) -> tuple[str, int]:
    """Write the recurrence with a denominator's coefficients, and return its order too.

    A factor 1 - x of the denominator is traded for a constant term, unless that is longer.

    >>> _rule([1, 3, 7, 15], [1, -3, 2], [])
    ('2*a(n-1) + 1', 1)
    """
    constant = 0
    *shorter, total = accumulate(denominator)
    if not total and len(shorter) > 1 and shorter.count(0) >= denominator.count(0):
        # The constant is read off where the rule holds: at the end, or before a late failure.
        late = [k for k in failures if 2 * k >= len(terms)]
        index = (late[0] if late else len(terms)) - 1
        constant = sum(c * terms[index - k] for k, c in enumerate(shorter))
        denominator = shorter
    parts = {f"a(n-{k})": -c for k, c in enumerate(denominator) if k and c}
    return polynomial_text({**parts, "": constant}), len(denominator) - 1
