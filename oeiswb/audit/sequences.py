"""Checking what a statement says of an ordinary sequence: closed forms, sums and recurrences.

Nothing is solved or unrolled. Each equation is put to the entry's own terms, index by index, so a
recurrence needs no initial values, and any identity among terms can be tested.
"""

from collections.abc import Iterator
from dataclasses import replace

from oeiswb.audit.assertions import OWN, assertions, is_own, trees
from oeiswb.audit.comparing import FIRST_FEW, Comparison, compared
from oeiswb.audit.conventions import Reading, other_readings, plain_readings
from oeiswb.audit.scope import Scope
from oeiswb.audit.subject import Subject
from oeiswb.audit.verdict import (
    AMBIGUOUS,
    BUDGET,
    FEW_TERMS,
    FEWEST_COMPARED,
    FREE_LETTER,
    LINE_STEPS,
    NO_CLAIM,
    NOT_CACHED,
    Difference,
    Outcome,
    combined,
    unchecked,
)
from oeiswb.core.errors import InputError, UnknownTermError
from oeiswb.expr.budget import Budget
from oeiswb.expr.tree import Expr, Node, is_test, node, operators, size
from oeiswb.statements.conditions import conjuncts
from oeiswb.statements.statement import Equation, Statement

_STEPS = LINE_STEPS // 32  # of one reading. Its equalities share them, if they are many.
# Each term adds the size of the formula, so that one without sums gets through any b-file.
_SPARE_STEPS = 8
_MOST_STEPS_PER_TERM = 400
_SHARING = 4
_RESERVE = 6  # times as many, for a formula that has reached few terms or has differed
_FEWEST_WITHIN_BUDGET = 8  # terms that count as a test, if the budget ends it
_SPECIAL = 4  # so many first terms may be special in any way; up to FIRST_FEW, most of them must be


def _equalities(equation: Equation) -> Iterator[Equation]:
    """Cut a chain into pairs. Each side is compared with the term, if that is one of them."""
    sides = list(equation.sides)
    anchor = next(filter(is_own, sides), None)
    if anchor is None:
        anchor = next(side for side in sides if OWN in operators(side))
    sides.remove(anchor)
    for side in sides:
        yield replace(equation, sides=(anchor, side))


def _is_bound(test: Expr) -> bool:
    return isinstance(test, Node) and test.op in ("<", "<=", ">", ">=")


def _generality(equation: Equation) -> int:
    """Rank initial values first, then cases, and last what is said of every term."""
    left = equation.sides[0]
    if not equation.variables:
        return 0
    if equation.otherwise:
        return 4
    if equation.condition is not None and not all(map(_is_bound, conjuncts(equation.condition))):
        return 1
    if isinstance(left, Node) and is_own(left) and isinstance(left.args[0], Node):
        return 1 if len(equation.variables) == 1 else 2
    return 2 if equation.condition is not None else 3


def _is_mostly_wrong(found: Comparison) -> bool:
    terms = len(set(found.indexes))
    return terms >= _FEWEST_WITHIN_BUDGET and 4 * found.differing > 3 * len(found.indexes)


def _judged(subject: Subject, equation: Equation, found: Comparison, is_sure: bool) -> Outcome:
    """Give the verdict. A rule with no range may miss its first few terms."""
    letters, indexes, wrong, cause, _ = found
    count, fewest = len(set(indexes)), FEWEST_COMPARED if letters else 1
    if count < (_FEWEST_WITHIN_BUDGET if cause == BUDGET and letters and not wrong else fewest):
        return unchecked(cause)
    if not wrong:
        return Outcome("holds", count, min(indexes))
    places = tuple(Difference(n - subject.offset + 1, wrong[n]) for n in sorted(wrong))
    if len(letters) == 1 and not any(map(_is_bound, conjuncts(equation.condition))):
        missed = 1 + max(place for place, n in enumerate(indexes) if n in wrong)
        later = indexes[missed:]
        if missed <= _SPECIAL or (missed <= FIRST_FEW and 2 * len(wrong) > missed):
            if len(later) >= max(FEWEST_COMPARED, missed):
                return Outcome("holds", len(later), later[0], differences=places)
            if len(later) > 1:
                return unchecked(FEW_TERMS)
    if not is_sure:
        return unchecked(AMBIGUOUS if len(letters) < 2 else FREE_LETTER)
    first = min(wrong)
    return Outcome("fails", count, None, first, wrong[first], places)


def _on_budget(
    subject: Subject, scope: Scope, pair: Equation, exempt: set[int], of_primes: bool, steps: int
) -> Comparison:
    budget = Budget(_RESERVE * steps if pair.variables else steps)
    return budget.run(
        compared, subject, scope, pair, exempt.__contains__, of_primes, lambda: budget.spent > steps
    )


def _under(subject: Subject, reading: Reading) -> Outcome:
    """Check all the equations of one reading. A term belongs to the first case that covers it."""
    said, scope = reading.assertions, Scope(subject, reading)
    pairs = sorted((p for e in said.equations for p in _equalities(e)), key=_generality)
    shares = 1 + sum(bool(pair.variables) for pair in pairs) // _SHARING
    covered: dict[tuple[Expr, Expr | None, bool], set[int]] = {}
    outcomes: list[Outcome] = []
    beyond: list[Outcome] = []
    for pair in pairs:
        each_term = min(_SPARE_STEPS + sum(map(size, trees(pair))), _MOST_STEPS_PER_TERM)
        steps = _STEPS // shares + each_term * len(subject.terms)
        match pair.sides:
            case (Node(_, (int(n),)) | Node(_, (Node("neg", (int(n),)),))) as term, value:
                n = n if term == node(OWN, n) else -n
                if is_own(term) and n < subject.offset and not pair.variables:
                    scope.given[n] = Budget(steps).run(scope.compiled(value, ()))
                    continue
        case = pair.sides[0], pair.condition, pair.otherwise
        others = set().union(*(terms for key, terms in covered.items() if key != case))
        try:
            found = _on_budget(subject, scope, pair, others, said.multiplicative, steps)
        except (InputError, UnknownTermError) as error:
            outcomes.append(unchecked(error))
            continue
        if is_own(pair.sides[0]) and pair.modulus is None:
            covered.setdefault(case, set()).update(found.indexes)
        is_sure = said.sure and not scope.is_doubtful
        # Of several letters, one may have a range that goes without saying.
        is_sure &= len(found.letters) < 2 or said.multiplicative or _is_mostly_wrong(found)
        is_sure &= not is_test(pair.sides[0]) or pair.condition is not None  # a bound, for large n
        is_sure &= pair.otherwise is False or all(o.status == "holds" for o in outcomes)
        outcome = _judged(subject, pair, found, is_sure)
        if outcome.status == "fails" or outcome.cause == AMBIGUOUS:
            return outcome
        # A case may have few terms, or none that is cached, without harm to the others.
        is_rare = outcome.cause == FEW_TERMS and _generality(pair) < 3 and not found.wrong
        (beyond if is_rare else outcomes).append(outcome)
    if beyond and all(outcome.compared < FEWEST_COMPARED for outcome in outcomes):
        outcomes += beyond
    result = combined(outcomes)
    if result.status != "holds":
        return result
    if any(outcome.differences for outcome in outcomes):
        return result._replace(reading=reading.words)
    terms: set[int] = set().union(*covered.values())
    first = result.valid_from if len(covered) < 2 else min(terms, default=result.valid_from)
    return result._replace(
        compared=max(len(terms), result.compared), valid_from=first, reading=reading.words
    )


def check(subject: Subject, statement: Statement) -> Outcome:
    """Check a statement under its usual readings, the plainest first.

    >>> from oeiswb.entries.shape import Indexing
    >>> from oeiswb.statements.reading import read
    >>> squares = Subject(290, "The squares.", [n * n for n in range(20)], Indexing(0, True))
    >>> check(squares, read("a(n) = a(n-1) + 2n - 1"))[:3]
    ('holds', 19, 1)
    >>> outcome = check(squares, read("a(n) = Sum_{k=1..n} (2k+1)"))
    >>> outcome.status, outcome.first_difference, outcome.expected
    ('fails', 1, 3)
    """
    said = assertions(subject.number, statement)
    readings = list(plain_readings(subject, said))
    outcomes = []
    for reading in readings:
        outcomes.append(outcome := _under(subject, reading))
        if outcome.status == "holds":
            return outcome
    plain, outcome = readings[0], outcomes[0]
    if outcome.cause not in (BUDGET, FREE_LETTER, NO_CLAIM):
        for reading in other_readings(subject, plain, outcome.cause in (None, AMBIGUOUS)):
            if (other := _under(subject, reading)).status == "holds":
                return other
    if outcome.cause == AMBIGUOUS and (plain.offsets or not said.sure):
        return unchecked(NOT_CACHED if plain.offsets else NO_CLAIM)
    return outcome
