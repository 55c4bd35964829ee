"""Checking a real number: the digits that an entry lists, or the value of a sum over its terms.

The limit of an infinite sum or product is estimated by Levin's u-transform of its partial values,
and the spread of three estimates gives the radius of its ball. That is no rigorous bound, so only
sums whose estimates agree closely are used.
"""

from collections.abc import Callable
from fractions import Fraction
from math import comb
from typing import Any

from flint import arb, ctx

from oeiswb.audit.assertions import OWN, assertions
from oeiswb.audit.conventions import plain_readings
from oeiswb.audit.scope import Scope
from oeiswb.audit.subject import Subject
from oeiswb.audit.verdict import (
    AMBIGUOUS,
    FEW_TERMS,
    FREE_LETTER,
    NO_VALUE,
    Difference,
    Outcome,
    Uncheckable,
    combined,
    unchecked,
)
from oeiswb.core.anumbers import CITED
from oeiswb.core.errors import InputError, TooLargeError, UnknownTermError
from oeiswb.expr.domains import CONSTANTS, DOMAINS, Reals
from oeiswb.expr.tree import INFINITY, Expr, Node, binding, node, operators, variables, walk
from oeiswb.statements.statement import Equation, Statement

_BITS = 512
_MOST_DIGITS = 120  # of an entry, which so many bits can tell
_FEWEST_DIGITS = 8  # that must be known of a value
_SUMMANDS = 30
_FEWEST_SUMMANDS = 5
_SAFETY = 1000  # times the spread of the estimates
_EXTRAPOLATED = "the limit of an infinite sum or product is estimated"


def _ball(value: Any) -> Any:
    domain = DOMAINS["real"]
    assert isinstance(domain, Reals)
    return domain.lifted(value)


def _is_unbounded(part: Expr) -> bool:
    return isinstance(part, Node) and part.op in ("sum", "prod") and part.args[-1] == INFINITY


def _is_cited_number(part: Expr) -> bool:
    return isinstance(part, Node) and not part.args and bool(CITED.fullmatch(part.op))


def _levin(partial: list[Any]) -> Any:
    """Return the limit s for which (s - s_j)/((j+1)*(s_j - s_(j-1))) is a polynomial in 1/(j+1)."""
    order, top, bottom = len(partial) - 2, arb(0), arb(0)
    for j in range(order + 1):
        weight = (-1) ** j * comb(order, j) * (j + 1) ** (order - 2)
        weight /= partial[j + 1] - partial[j]
        top, bottom = top + weight * partial[j + 1], bottom + weight
    return top / bottom


def _limit(partial: list[Any]) -> Any:
    """Estimate a limit, by the last partial values or by extrapolation, whichever agree better."""
    plain = [partial[-1], partial[-2], partial[-3], partial[len(partial) * 2 // 3 - 1]]
    candidates = [plain]
    if len(partial) > 2 * _FEWEST_SUMMANDS:
        candidates.append([_levin(partial[2 : len(partial) - fewer]) for fewer in (0, 1, 3)])
    balls = []
    for best, *others in candidates:
        if all(value.is_finite() for value in (best, *others)):
            spread = max((best - other).abs_upper() for other in others)
            if spread > best.rad() * _SAFETY or not (partial[-1] - partial[1]).contains(0):
                balls.append(best + arb(0, spread * _SAFETY))
    if not balls:
        raise Uncheckable(NO_VALUE)
    return min(balls, key=lambda ball: ball.rad())


def _digits_as_ball(entry: Subject) -> Any:
    """Return the number whose digits an entry lists. Its offset counts those before the point."""
    digits = entry.terms[:_MOST_DIGITS]
    if not lists_digits(entry) or abs(entry.offset) > _MOST_DIGITS:
        raise Uncheckable(NO_VALUE)
    return arb(int("".join(map(str, digits))), 1) * arb(10) ** (entry.offset - len(digits))


def lists_digits(entry: Subject) -> bool:
    """Tell whether an entry is the decimal expansion of a number."""
    is_decimal = "cons" in entry.keywords and entry.name.lower().startswith("decimal expansion")
    return is_decimal and all(0 <= digit <= 9 for digit in entry.terms[:_MOST_DIGITS])


class _Values:
    """Computes constants as balls. `summands` counts those of the longest infinite sum."""

    def __init__(self, subject: Subject, scope: Scope) -> None:
        self._subject, self._scope, self.summands = subject, scope, 0

    def of(self, expr: Expr) -> Any:
        known: dict[str, Any] = {}

        def named(part: Expr) -> Expr:
            if not isinstance(part, Node):
                return part
            if _is_unbounded(part):
                value = self._infinite(part)
            elif _is_cited_number(part):
                value = _digits_as_ball(self._subject.cited(part.op))
            else:
                return Node(part.op, tuple(map(named, part.args)))
            known[name := f"constant {len(known)}"] = value
            return name

        tree = named(expr)
        return _ball(self._scope.in_balls(tree, tuple(known))(*known.values()))

    def _infinite(self, expr: Node) -> Any:
        term, letters, (start, _) = binding(expr)
        if any(_is_unbounded(part) or _is_cited_number(part) for part in walk(term)):
            raise Uncheckable(NO_VALUE)
        summand, first = self._scope.in_balls(term, letters), self._scope.compiled(start, ())()
        partial: list[Any] = []
        sizes: list[Any] = []
        total = arb(int(expr.op == "prod"))
        for index in range(int(first), int(first) + _SUMMANDS):
            try:
                value = _ball(summand(index))
            except UnknownTermError as error:
                if isinstance(error, TooLargeError) and len(partial) < _FEWEST_SUMMANDS:
                    raise
                break
            sizes.append(abs(value - 1 if expr.op == "prod" else value))
            partial.append(total := total * value if expr.op == "prod" else total + value)
        if len(partial) < _FEWEST_SUMMANDS:
            raise Uncheckable(FEW_TERMS)
        if not sizes[-1] < sizes[-3]:  # later summands may be anything
            raise Uncheckable(NO_VALUE)
        if any(size == 0 for size in sizes[-3:]) or any(map(CITED.fullmatch, operators(term))):
            self._scope.is_doubtful = True
        self.summands = max(self.summands, len(partial))
        return _limit(partial)


def _known_digits(ball: Any) -> int:
    return int(min(ball.rel_accuracy_bits(), _BITS) * 3 // 10) if ball.is_finite() else 0


def _against_digits(subject: Subject, value: Any, is_sure: bool) -> Outcome:
    """Compare a number with the entry's digits. The last of them may be rounded."""
    count = min(len(subject.terms), _MOST_DIGITS, _known_digits(value))
    if count < _FEWEST_DIGITS:
        return unchecked(NO_VALUE)
    listed = _digits_as_ball(subject.with_terms(subject.terms[:count]))
    if abs(value).overlaps(listed):
        return Outcome("holds", count, subject.offset)
    scaled = (abs(value) * arb(10) ** (count - subject.offset)).mid().floor().unique_fmpz()
    if not is_sure or scaled is None or scaled.bit_length() > 2 * _BITS:
        return unchecked(AMBIGUOUS)
    digits = str(scaled).zfill(count)
    if int(digits[:_FEWEST_DIGITS]) and digits.lstrip("0").startswith(
        "".join(map(str, subject.terms[: count // 2])).lstrip("0")
    ):
        return unchecked(AMBIGUOUS)  # the offset is at fault, or the last digits
    place = next((m for m in range(count) if int(digits[m]) != subject.terms[m]), 0)
    expected: int | Fraction = int(digits[place])
    wrong = (Difference(place + 1, expected),)
    return Outcome("fails", count, None, subject.offset + place, expected, wrong)


def _against_each_other(left: Any, right: Any, summands: int, is_sure: bool) -> Outcome:
    if min(map(_known_digits, (left, right))) < _FEWEST_DIGITS:
        return unchecked(NO_VALUE)
    if left.overlaps(right):
        return Outcome("holds", summands)
    is_far = abs(left - right) > abs(left) / 10 ** (_FEWEST_DIGITS // 2)
    return Outcome("fails", summands) if is_sure and is_far else unchecked(AMBIGUOUS)


def is_about_a_constant(subject: Subject, statement: Statement) -> bool:
    """Tell whether a statement gives the number of a decimal expansion, or sums all the terms."""
    first = statement.equations[0]
    if statement.series or first.relation != "=" or not first.variables <= {*CONSTANTS, "phi"}:
        return False
    parts = [part for side in first.sides for part in walk(side)]
    if any(OWN in operators(part) for part in parts if _is_unbounded(part)):
        return len(first.sides) > 1
    return lists_digits(subject) and not any(OWN in operators(side) for side in first.sides)


def check(subject: Subject, statement: Statement) -> Outcome:
    """Check a statement that `is_about_a_constant`."""
    first, *others = statement.equations
    of_digits = not any(OWN in operators(side) for side in first.sides)
    if of_digits:  # the number takes the place of a term
        first = Equation((node(OWN, 0), *first.sides))
    said = assertions(subject.number, statement.with_equations(first, *others))
    reading = next(plain_readings(subject, said))
    scope = Scope(subject, reading)

    def judged(equation: Equation) -> Outcome:
        values = _Values(subject, scope)
        anchor, *sides = equation.sides
        if not all(variables(side) <= CONSTANTS.keys() for side in equation.sides):
            return unchecked(FREE_LETTER)
        left = None if of_digits else values.of(anchor)

        def side_outcome(side: Expr) -> Outcome:
            right = values.of(side)
            is_sure = reading.assertions.sure and not scope.is_doubtful
            if of_digits:
                return _against_digits(subject, right, is_sure)
            return _against_each_other(left, right, values.summands, is_sure)

        outcomes = [_or_unchecked(side_outcome, side) for side in sides]
        if of_digits and len(sides) > 1 and not any(o.status == "holds" for o in outcomes):
            return unchecked(AMBIGUOUS)  # an equation about some other number
        outcome = combined(outcomes)
        is_estimated = values.summands and outcome.status != "unchecked"
        return outcome._replace(reading=_EXTRAPOLATED) if is_estimated else outcome

    with ctx.workprec(_BITS):
        return combined(map(judged, reading.assertions.equations))


def _or_unchecked(check: Callable[[Expr], Outcome], side: Expr) -> Outcome:
    try:
        return check(side)
    except (InputError, UnknownTermError) as error:
        return unchecked(error)
