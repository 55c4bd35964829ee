"""Checking what is said of an entry that is a table: equations, g.f.s, and set phrases."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from oeiswb.audit.subject import Subject
from oeiswb.audit.table_cells import Table, readings
from oeiswb.audit.table_equations import OWN, Claim, Trial
from oeiswb.audit.table_matrices import check_operation, inverse_of, is_of_matrices
from oeiswb.audit.table_series import Lines, TwoVariables, free_letters
from oeiswb.audit.table_trials import GUESSED_SHAPE, Variant, judged
from oeiswb.audit.verdict import (
    AMBIGUOUS,
    ASYMPTOTIC,
    FREE_LETTER,
    LINE_STEPS,
    NO_CLAIM,
    Outcome,
    Uncheckable,
    combined,
    unchecked,
)
from oeiswb.core.anumbers import CITED, anumber
from oeiswb.core.errors import InputError, UnknownTermError, without_cautions
from oeiswb.expr.compiler import NotComputableError
from oeiswb.expr.tree import Expr, Node, node, operators, rewritten, variables, walk
from oeiswb.expr.values import Evaluator
from oeiswb.statements.helpers import with_helpers_written_out
from oeiswb.statements.named_tables import LineSeries, line_series, plain_texts, riordan_columns
from oeiswb.statements.operations import read_operation
from oeiswb.statements.sentences import read_all
from oeiswb.statements.statement import DefinitionError, Equation, Statement
from oeiswb.statements.tokens import NotUnderstood
from oeiswb.statements.vocabulary import is_letter

_EQUATION_STEPS = LINE_STEPS // 4  # of one reading, of which there are many
_NAMED_CELL = re.compile(r"\b([A-Za-z])[(\[][a-z]+, ?[a-z]+[)\]]")
_INDEXES = "knmj"


def _calls(equations: Sequence[Equation]) -> Iterator[Node]:
    for equation in equations:
        for part in (*equation.sides, equation.condition or 0):
            yield from (found for found in walk(part) if isinstance(found, Node))


def _own_letters(subject: Subject) -> list[str]:
    """Return the letters that surely mean the entry's table."""
    named = [letter for letter in _NAMED_CELL.findall(subject.name)[:1] if letter != "C"]
    is_array = subject.shape is not None and subject.shape.sort == "array"
    return [*named, "T", "a", *(["A"] if is_array and not named else [])]


def _own_name(subject: Subject, equations: Sequence[Equation]) -> str | None:
    """Return the name under which some equations speak of the entry's cells."""
    names = [call.op for call in _calls(equations) if len(call.args) == 2]
    likeliest = (anumber(subject.number), *_own_letters(subject), *filter(is_letter, names))
    return next((name for name in likeliest if name in names), None)


def is_about_a_table(subject: Subject, statement: Statement) -> bool:
    """Tell a statement for `check` from one about the entry's terms in a row, as a(n)."""
    if subject.shape is None:
        return False
    if statement.series in ("g.f.", "e.g.f."):
        return len(free_letters(statement.equations[0].sides[-1])) > 1
    return statement.series is None and _own_name(subject, statement.equations) is not None


def _written_out(statement: Statement, own: str | None) -> list[Equation]:
    try:
        return with_helpers_written_out(statement, own)
    except DefinitionError:
        raise Uncheckable(FREE_LETTER) from None


def _as_own(names: set[str], equation: Equation) -> Equation:
    def renamed(part: Expr) -> Expr:
        is_own = isinstance(part, Node) and part.op in names and len(part.args) == 2
        return node(OWN, *part.args) if isinstance(part, Node) and is_own else part

    condition = equation.condition
    return replace(
        equation,
        sides=tuple(rewritten(side, renamed) for side in equation.sides),
        condition=None if condition is None else rewritten(condition, renamed),
    )


def _functions(subject: Subject, equations: Sequence[Equation]) -> dict[str, Any]:
    """Return the cited entries: as tables where they are called with two indexes."""
    functions: dict[str, Any] = {}
    for call in _calls(equations):
        if CITED.fullmatch(call.op) and call.op not in functions:
            cited = subject.cited(call.op)
            is_cell = cited.shape and len(call.args) == 2
            functions[call.op] = (
                Table(cited.shape, cited.terms) if cited.shape and is_cell else cited.term
            )
        elif is_letter(call.op) and (call.op, len(call.args)) != (OWN, 2):
            raise Uncheckable(FREE_LETTER)
    return functions


def _unsigned(function: Callable[..., Any], *args: Any) -> Any:
    return abs(function(*args))


def _meanings(functions: dict[str, Any], used: set[str]) -> Iterator[tuple[str, dict[str, Any]]]:
    """Yield the other usual meanings of what an equation calls."""
    if "binomial" in used:
        binomial = partial(Evaluator().value, node("binomial", "n", "k"))

        def within_pascal(n: Any, k: Any) -> Any:
            return 0 if n < 0 else binomial({"n": n, "k": k})

        def symmetric(n: Any, k: Any) -> Any:
            return binomial({"n": n, "k": n - k if k <= n < 0 else k})

        yield "with binomial(n,k) = 0 for n < 0", {"binomial": within_pascal}
        yield "with binomial(n,k) = binomial(n,n-k) for n < 0", {"binomial": symmetric}
    if "stirling1" in used:
        signed = partial(Evaluator().value, node("stirling1", "n", "k"))
        unsigned = partial(_unsigned, lambda n, k: signed({"n": n, "k": k}))
        yield "with unsigned Stirling numbers", {"stirling1": unsigned}
    for name, table in functions.items():
        if isinstance(table, Table):
            if min(table.terms) < 0:
                yield f"with {name} unsigned", {name: Table(table.shape, [*map(abs, table.terms)])}
            for shape, words in readings(table.shape)[1:]:
                yield f"{name} {words}", {name: Table(shape, table.terms)}


def _doubt(
    subject: Subject, own: str, claims: Sequence[Claim], called: dict[str, Any]
) -> str | None:
    """Say why equations that do not hold may still be right, if there is a reason."""
    if own not in (anumber(subject.number), *_own_letters(subject)):
        return FREE_LETTER
    if any(isinstance(table, Table) and not table.shape.stated for table in called.values()):
        return GUESSED_SHAPE
    for claim in claims:
        bound = variables(claim.cell or claim.equation.sides[0])
        if not bound.issuperset(claim.letters):  # T(n,k) = 2*m, whose m is defined elsewhere
            return FREE_LETTER
    return None


def _check_equations(subject: Subject, statement: Statement) -> Outcome:
    if (own := _own_name(subject, statement.equations)) is None:
        return unchecked(NO_CLAIM)
    equations = _written_out(statement, own)
    if any(equation.relation == "~" for equation in equations):
        return unchecked(ASYMPTOTIC)
    if own != OWN and any(call.op == OWN for call in _calls(equations)):
        return unchecked(FREE_LETTER)
    equations = [_as_own({own, anumber(subject.number)}, equation) for equation in equations]
    claims = [Claim(equation) for equation in equations]
    for claim in claims:
        sides = claim.equation.sides
        if len(sides) < 2 or not any(OWN in operators(side) for side in sides):
            return unchecked(FREE_LETTER)
        if not claim.is_testable:
            return unchecked(FREE_LETTER)
    functions = _functions(subject, equations)
    variants = [Variant("", Trial(claims, functions, _EQUATION_STEPS))]
    for words, changed in _meanings(functions, {call.op for call in _calls(equations)}):
        trial = Trial(claims, functions | changed, _EQUATION_STEPS)
        variants.append(Variant(words, trial, numbered=False))
    return judged(subject, variants, _doubt(subject, own, claims, functions))


def _series(subject: Subject, statement: Statement) -> tuple[Equation, Evaluator]:
    """Return the one equation that gives a g.f. in closed form, and an evaluator for it."""
    equation, *others = _written_out(statement, None)
    if others or statement.series not in ("g.f.", "e.g.f."):
        raise Uncheckable(FREE_LETTER)
    named = {OWN, *_own_letters(subject)}
    closed = [side for side in equation.sides if named.isdisjoint(operators(side))]
    if len(closed) > 1 and (is_letter(str(closed[0])) or is_letter(operators(closed[0])[0])):
        del closed[0]  # the name of the g.f.
    if len(closed) != 1 or any(map(str.isupper, variables(closed[0]))):
        raise Uncheckable(FREE_LETTER)
    equation = replace(equation, sides=(closed[0],))
    return equation, Evaluator(_functions(subject, [equation]), LINE_STEPS)


def _check_series(subject: Subject, statement: Statement) -> Outcome:
    equation, evaluator = _series(subject, statement)
    letters, is_exponential = free_letters(equation.sides[0]), statement.series == "e.g.f."
    if len(letters) != 2:
        return unchecked(FREE_LETTER)
    if letters[1] in _INDEXES:  # a g.f. for each row or column, which does not say so
        lines = (Lines(equation, along, letters[1], evaluator) for along in ("column", "row"))
        return judged(
            subject, [v for own in lines for v in own.variants(is_exponential)], AMBIGUOUS
        )
    if equation.condition is not None:
        return unchecked(FREE_LETTER)
    series = TwoVariables(equation.sides[0], evaluator)
    variants = list(series.variants(is_exponential))
    if not is_exponential:
        others = series.variants(True)
        variants += [v._replace(words=f"as an e.g.f. {v.words}".strip()) for v in others]
    return judged(subject, variants, AMBIGUOUS if series.has_gaps else None)


def check(subject: Subject, statement: Statement) -> Outcome:
    """Put a statement to the cells of an entry."""
    try:
        return (_check_series if statement.series else _check_equations)(subject, statement)
    except NotComputableError:
        return unchecked(FREE_LETTER)


def _check_lines(subject: Subject, said: LineSeries) -> Outcome | None:
    statement, *others = read_all(said.text)
    if others:
        return None
    equation, evaluator = _series(subject, statement)
    lines = Lines(equation, said.along, said.index, evaluator)
    variants = list(lines.variants(statement.series == "e.g.f."))
    is_unsure = statement.doubts or said.along == "diagonal"
    return judged(subject, variants, AMBIGUOUS if is_unsure else None)


def _check_phrase(subject: Subject, text: str) -> Outcome | None:
    if riordan := riordan_columns(text):
        columns, is_inverse = riordan
        outcome = _check_lines(inverse_of(subject) if is_inverse else subject, columns)
        is_misplaced = is_inverse and outcome and outcome.status == "fails"
        return unchecked(AMBIGUOUS) if is_misplaced else outcome
    if said := line_series(text):
        return _check_lines(subject, said)
    if texts := plain_texts(text):
        statements = [statement for plain in texts for statement in read_all(plain)]
        return combined(check(subject, statement) for statement in statements)
    if (operation := read_operation(text)) and is_of_matrices(operation):
        return check_operation(subject, operation)
    return None


def check_phrase(subject: Subject, text: str) -> Outcome | None:
    """Check a text that is a set phrase about a table. Any other text gives None.

    The phrases are Riordan arrays, g.f.s of columns or rows, and products of triangles.
    """
    if subject.shape is None:
        return None
    try:
        with without_cautions():
            return _check_phrase(subject, text.strip())
    except NotUnderstood:
        return None
    except NotComputableError:
        return unchecked(FREE_LETTER)
    except (InputError, UnknownTermError) as error:
        return unchecked(error)
