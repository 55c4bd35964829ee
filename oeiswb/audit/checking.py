"""Checking a line: each of its statements, under each reading that it allows."""

from importlib import import_module
from typing import Any

from oeiswb.audit.subject import Subject
from oeiswb.audit.verdict import FREE_LETTER, LINE_STEPS, OUTDATED, Outcome, combined, unchecked
from oeiswb.core.errors import InputError, UnknownTermError, without_cautions
from oeiswb.expr.budget import Budget
from oeiswb.statements.reading import read
from oeiswb.statements.statement import Statement
from oeiswb.statements.tokens import NotUnderstood


def check_statement(subject: Subject, statement: Statement) -> Outcome:
    """Put one statement to an entry's terms."""
    name = "series" if statement.series else "tables" if subject.shape else "sequences"
    try:
        check = import_module(f"oeiswb.audit.{name}").check
    except ModuleNotFoundError:
        return unchecked(FREE_LETTER)
    try:
        with without_cautions():
            outcome: Outcome = Budget(LINE_STEPS).run(check, subject, statement)
    except (InputError, UnknownTermError) as error:
        return unchecked(error)
    return unchecked(OUTDATED) if subject.outdated and outcome.status == "fails" else outcome


def check_line(subject: Subject, line: Any) -> Outcome:
    """Check one of an entry's lines."""
    try:
        return combined(check_statement(subject, statement) for statement in line.statements())
    except NotUnderstood as error:
        return Outcome("unread", cause=str(error))


def check_text(subject: Subject, text: str) -> Outcome:
    """Check a line as it is typed."""
    try:
        return check_statement(subject, read(text))
    except NotUnderstood as error:
        return Outcome("unread", cause=str(error))
