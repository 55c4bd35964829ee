"""Checking the set phrases about a table: Riordan arrays, g.f.s of columns, matrix products."""

from oeiswb.audit.subject import Subject
from oeiswb.audit.table_matrices import check_operation, inverse_of, is_of_matrices
from oeiswb.audit.tables import check, check_lines, is_about_a_table
from oeiswb.audit.verdict import AMBIGUOUS, FREE_LETTER, Outcome, combined, unchecked
from oeiswb.expr.compiler import NotComputableError
from oeiswb.statements.named_tables import (
    LineSeries,
    line_series,
    named_part,
    plain_texts,
    read_matrix_sum,
    riordan_columns,
)
from oeiswb.statements.operations import read_operation
from oeiswb.statements.reading import read
from oeiswb.statements.sentences import read_all
from oeiswb.statements.tokens import NotUnderstood


def _of_lines(subject: Subject, said: LineSeries) -> Outcome | None:
    statement, *others = read_all(said.text)
    return None if others else check_lines(subject, statement, said.along, said.number)


def _of_part(subject: Subject, part: str, entry: str) -> Outcome:
    """Compare "Row sums are A000079". It names no index, so it may hold with any small shift."""
    row, column = subject.shape.origin if subject.shape else (0, 0)
    if part == "row sums":
        left = f"Sum_{{k>={column}}} T(n,k)"
    elif part.endswith("sums"):
        left = f"Sum_{{k={column}..n}} T(n-k+{column},k)"
    elif part == "main diagonal":
        left = f"T(n,n-({row - column}))"
    else:
        left = f"T(n,{part[-1] if part[-1].isdigit() else column})"
    start = subject.other(entry).offset - row
    for shift in (0, 1, -1, 2, -2):
        outcome = check(subject, read(f"{left} = {entry}(n+({start + shift}))"))
        if outcome.status == "holds":
            return outcome
    return unchecked(AMBIGUOUS) if outcome.status == "fails" else outcome


def _of_phrase(subject: Subject, text: str) -> Outcome | None:
    if riordan := riordan_columns(text):
        columns, is_inverse = riordan
        outcome = _of_lines(inverse_of(subject) if is_inverse else subject, columns)
        is_misplaced = is_inverse and outcome and outcome.status == "fails"
        return unchecked(AMBIGUOUS) if is_misplaced else outcome
    if said := line_series(text):
        return _of_lines(subject, said)
    if texts := plain_texts(text):
        statements = [statement for plain in texts for statement in read_all(plain)]
        if not all(is_about_a_table(subject, statement) for statement in statements):
            return None
        return combined(check(subject, statement) for statement in statements)
    if part := named_part(text):
        return _of_part(subject, *part)
    if (operation := read_operation(text) or read_matrix_sum(text)) and is_of_matrices(operation):
        return check_operation(subject, operation)
    return None


def check_phrase(subject: Subject, text: str) -> Outcome | None:
    """Check a text that is such a phrase, and that can be read whole. Any other gives None."""
    if subject.shape is None:
        return None
    try:
        return _of_phrase(subject, text.strip())
    except NotUnderstood:
        return None
    except NotComputableError:
        return unchecked(FREE_LETTER)
