"""Checking a statement about an entry that is a table: equations, and generating functions."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

from oeiswb.audit.subject import Subject
from oeiswb.audit.table_equations import OWN, POLYNOMIAL, Claim, Trial
from oeiswb.audit.table_implicit import check_implicit
from oeiswb.audit.table_meanings import (
    Meaning,
    calls,
    other_meanings,
    own_name,
    own_names,
    plain_meaning,
    with_own_table,
)
from oeiswb.audit.table_series import Lines, TwoVariables, free_letters
from oeiswb.audit.table_trials import Variant, judged, mostly_holds
from oeiswb.audit.verdict import (
    AMBIGUOUS,
    ASYMPTOTIC,
    FREE_LETTER,
    NO_CLAIM,
    Outcome,
    Uncheckable,
    combined,
    unchecked,
)
from oeiswb.entries.lines import name_line
from oeiswb.expr.compiler import NotComputableError
from oeiswb.expr.tree import Expr, Node, node, operators, variables
from oeiswb.statements.constants import with_constants
from oeiswb.statements.helpers import with_helpers_written_out
from oeiswb.statements.named_tables import Along
from oeiswb.statements.recognizing import is_cut_off
from oeiswb.statements.statement import DefinitionError, Equation, Statement
from oeiswb.statements.tokens import NotUnderstood
from oeiswb.statements.vocabulary import is_letter

_EQUATION_STEPS = 4500  # of one reading
_INDEXES = "knmj"
_SERIES = ("g.f.", "e.g.f.")


def is_about_a_table(subject: Subject, statement: Statement) -> bool:
    """Tell a statement for `check` from one about the entry's terms in a row, as a(n)."""
    if subject.shape is None:
        return False
    if statement.series in _SERIES:
        sides = (side for equation in statement.equations for side in equation.sides)
        return len([v for v in free_letters(node("list", *sides)) if v.islower()]) > 1
    return statement.series is None and own_name(subject, statement.equations) is not None


def _written_out(statement: Statement, own: str | None) -> list[Equation]:
    try:
        return with_helpers_written_out(statement, own)
    except DefinitionError:
        raise Uncheckable(FREE_LETTER) from None


def _doubt(subject: Subject, own: str, claims: Sequence[Claim]) -> str | None:
    """Say why equations that do not hold may still be right, if there is a reason."""
    equations = [claim.equation for claim in claims]
    if own not in own_names(subject) or any(call.op == POLYNOMIAL for call in calls(equations)):
        return FREE_LETTER
    for before, equation in zip([None, *equations], equations, strict=False):
        if equation.otherwise and (before is None or before.condition is None):
            return AMBIGUOUS  # a condition may have gone to the wrong case
    for call in calls(equations):
        inner = calls([Equation(call.args[:1])]) if call.op in ("sum", "prod") else ()
        if any(part.op in ("sum", "prod") and part.args[1] == call.args[1] for part in inner):
            return AMBIGUOUS  # a sum within one of the same index may be meant to follow it
    for claim in claims:
        if not variables(claim.cell or claim.equation.sides[0]).issuperset(claim.letters):
            return FREE_LETTER  # T(n,k) = 2*m, whose m is defined elsewhere
        is_triangle = subject.shape is not None and subject.shape.sort != "array"
        if is_triangle and claim.is_general and claim.cell and claim.cell.args[1] == "n":
            return AMBIGUOUS  # T(k,n) may put the column first
    return None


def _is_the_name(subject: Subject, statement: Statement) -> bool:
    try:
        return statement in name_line(subject.name).statements()
    except NotUnderstood:
        return False


def _variant(meaning: Meaning) -> Variant:
    claims = list(map(Claim, meaning.equations))
    trial = Trial(claims, meaning.functions, _EQUATION_STEPS)
    return Variant(meaning.words, trial, numbered=not meaning.words)


def _check_equations(subject: Subject, statement: Statement) -> Outcome:
    if (own := own_name(subject, statement.equations)) is None:
        return unchecked(NO_CLAIM)
    equations = with_own_table(subject, own, _written_out(statement, own))
    if any(equation.relation == "~" for equation in equations):
        return unchecked(ASYMPTOTIC)
    plain, doubt = plain_meaning(subject, equations)
    claims = list(map(Claim, plain.equations))
    for claim in claims:
        sides = claim.equation.sides
        is_own = any(op in (OWN, POLYNOMIAL) for side in sides for op in operators(side))
        if len(sides) < 2 or not (is_own and claim.is_testable):
            return unchecked(FREE_LETTER)
    variants = map(_variant, chain([plain], other_meanings(subject, plain)))
    is_bare = not any(claim.equation.condition or not claim.letters for claim in claims)
    outcome = judged(subject, variants, doubt or _doubt(subject, own, claims), on_offset=is_bare)
    if outcome.status == "fails" and _is_the_name(subject, statement):
        differences = len(outcome.differences)
        if not mostly_holds(outcome.compared - differences, differences):
            return unchecked(AMBIGUOUS)  # a definition that is so far off has a notation of its own
    return outcome


def _is_a_name(side: Expr) -> bool:
    """Tell a side such as G or A(x,y)."""
    if isinstance(side, Node):
        return is_letter(side.op) and all(isinstance(arg, str | int) for arg in side.args)
    return isinstance(side, str)


def _is_implicit(statement: Statement) -> bool:
    """Tell whether a g.f. has a name that stands within a formula, as in G = 1 + x*y*G^2."""
    sides = [side for equation in statement.equations for side in equation.sides]
    heads = (side for side in (statement.series_name or 0, *sides) if _is_a_name(side))
    names = {head.op if isinstance(head, Node) else head for head in heads}
    formulas = (side for side in sides if not _is_a_name(side))
    return any(names & {*variables(side), *operators(side)} for side in formulas)


def _closed_forms(subject: Subject, statement: Statement) -> Iterator[tuple[Equation, bool]]:
    """Yield each side that gives a g.f., and whether the line may define another kind of g.f.

    It does in "Sum T(n,k)*x^n/n!^2 = ...". A side that ends in dots is only an illustration.
    """
    equation, *others = _written_out(statement, None)
    if others or statement.series not in _SERIES:
        raise Uncheckable(FREE_LETTER)
    named = set(own_names(subject))
    sides = equation.sides[len(equation.sides) > 1 and _is_a_name(equation.sides[0]) :]
    closed = [side for side in sides if named.isdisjoint(operators(side))]
    for side in closed:
        names = (*variables(side), *operators(side))
        if any(is_letter(name) and name[0].isupper() for name in names):
            raise Uncheckable(FREE_LETTER)
        if not is_cut_off(side):
            yield (
                replace(equation, sides=(with_constants(side),)),
                any("/" in operators(s) for s in sides if s not in closed),
            )


def _in_two_letters(subject: Subject, equation: Equation, sort: str | None, sure: bool) -> Outcome:
    letters, is_exponential = free_letters(equation.sides[0]), sort == "e.g.f."
    if len(letters) != 2:
        return unchecked(FREE_LETTER)
    if letters[1] in _INDEXES:  # a g.f. for each row or column, which does not say so
        ways: tuple[Along, ...] = ("column", "row")
        lines = (Lines(subject, equation, along, letters[1]) for along in ways)
        return judged(
            subject, (v for own in lines for v in own.variants(is_exponential)), AMBIGUOUS
        )
    if equation.condition is not None:
        return unchecked(FREE_LETTER)
    series = TwoVariables(subject, equation.sides[0])
    variants = list(series.variants(is_exponential))
    if not is_exponential:
        others = series.variants(True)
        variants += [v._replace(words=f"as an e.g.f. {v.words}".strip()) for v in others]
    return judged(
        subject, variants, AMBIGUOUS if series.is_unsure or series.has_gaps or not sure else None
    )


def check_lines(subject: Subject, statement: Statement, along: Along, index: str | int) -> Outcome:
    """Put a g.f. to the columns, rows or diagonals that a letter numbers, or to one of them."""
    outcomes = []
    for equation, is_loose in _closed_forms(subject, statement):
        lines = Lines(subject, equation, along, index)
        is_unsure = is_loose or statement.doubts or along == "diagonal"
        variants = lines.variants(statement.series == "e.g.f.")
        outcome = judged(subject, variants, AMBIGUOUS if is_unsure else None)
        is_doubted = outcome.status == "fails" and lines.is_unsure
        outcomes.append(unchecked(AMBIGUOUS) if is_doubted else outcome)
    return combined(outcomes or [unchecked(FREE_LETTER)])


def check(subject: Subject, statement: Statement) -> Outcome:
    """Put a statement to the cells of an entry."""
    try:
        if not statement.series:
            return _check_equations(subject, statement)
        if _is_implicit(statement):
            return check_implicit(
                subject, _written_out(statement, None), statement.series == "e.g.f."
            )
        outcomes = [
            _in_two_letters(subject, equation, statement.series, not is_loose)
            for equation, is_loose in _closed_forms(subject, statement)
        ]
        return combined(outcomes or [unchecked(FREE_LETTER)])
    except NotComputableError:
        return unchecked(FREE_LETTER)
