"""Checking a line: each of its statements, under each reading that it allows."""

from dataclasses import replace
from importlib import import_module
from itertools import combinations
from typing import Any

from oeiswb.audit import sequences
from oeiswb.audit.subject import Subject
from oeiswb.audit.verdict import (
    AMBIGUOUS,
    FREE_LETTER,
    LINE_STEPS,
    NO_OFFSET,
    OUTDATED,
    Outcome,
    combined,
    unchecked,
)
from oeiswb.core.errors import InputError, UnknownTermError, without_cautions
from oeiswb.entries.lines import Line, typed_line
from oeiswb.expr.budget import Budget
from oeiswb.statements.statement import Statement
from oeiswb.statements.tokens import NotUnderstood

_MOST_DOUBTS = 3  # of which every combination is tried


def _module(name: str) -> Any:
    try:
        return import_module(f"oeiswb.audit.{name}")
    except ModuleNotFoundError:
        return None


def _by_its_kind(subject: Subject, statement: Statement) -> Outcome:
    tables, series = _module("tables"), _module("series")
    if tables and tables.is_about_a_table(subject, statement):
        return tables.check(subject, statement)
    if statement.series:
        return series.check(subject, statement) if series else unchecked(FREE_LETTER)
    return sequences.check(subject, statement)


def _on_budget(check: Any, subject: Subject, what: Statement | str) -> Any:
    try:
        with without_cautions():
            outcome = Budget(LINE_STEPS).run(check, subject, what)
    except (InputError, UnknownTermError) as error:
        return unchecked(error)
    if outcome and outcome.status == "fails" and subject.outdated:
        return unchecked(OUTDATED)
    return outcome


def check_statement(subject: Subject, statement: Statement) -> Outcome:
    """Put one statement to an entry's terms. If their offset is not known, 0 and 1 are tried."""
    outcome: Outcome = _on_budget(_by_its_kind, subject, statement)
    if subject.indexing.offset_stated or outcome.status != "fails":
        return outcome
    other = int(not subject.offset)
    moved = replace(subject, indexing=subject.indexing._replace(offset=other))
    second: Outcome = _on_budget(_by_its_kind, moved, statement)
    if second.status == "holds":
        return second._replace(reading=f"the entry counted from {other}")
    return unchecked(NO_OFFSET)


def _under_other_readings(subject: Subject, line: Line, doubts: list[int]) -> Outcome | None:
    """Read a line the other way at its doubtful places, and return a verdict unless all fail."""
    if len(doubts) > _MOST_DOUBTS:
        choices = [tuple(doubts), *combinations(doubts[: 2 * _MOST_DOUBTS], 1)]
    else:
        choices = [c for m in range(len(doubts)) for c in combinations(doubts, m + 1)]
    for choice in choices:
        try:
            statements = line.statements(choice)
        except NotUnderstood:
            continue
        outcome = combined(check_statement(subject, statement) for statement in statements)
        if outcome.status == "holds":
            return outcome._replace(reading=outcome.reading or "the less usual grouping")
    return unchecked(AMBIGUOUS) if len(doubts) > 2 * _MOST_DOUBTS else None


def check_line(subject: Subject, line: Line) -> Outcome:
    """Check one of an entry's lines. It fails only if no reading of it holds."""
    try:
        statements = line.statements()
    except NotUnderstood as error:
        tables = _module("tables")
        phrase = line.body and tables and _on_budget(tables.check_phrase, subject, line.body)
        return phrase or Outcome("unread", cause=line.cause(error))
    outcome = combined(check_statement(subject, statement) for statement in statements)
    if outcome.status != "fails":
        return outcome
    doubts = sorted({doubt.position for statement in statements for doubt in statement.doubts})
    return _under_other_readings(subject, line, doubts) or outcome


def check_text(subject: Subject, text: str) -> Outcome:
    """Check a line as it is typed.

    >>> from oeiswb.entries.shape import Indexing
    >>> powers = Subject(79, "Powers of 2.", [2**n for n in range(20)], Indexing(0, True))
    >>> [check_text(powers, text).status for text in ("a(n) = 2a(n-1).", "a(n) = 2n.", "See 2^n.")]
    ['holds', 'fails', 'unread']
    """
    return check_line(subject, typed_line(text))
