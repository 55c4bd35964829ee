"""Telling a wrong term from a wrong formula.

A misprint in a formula spoils nearly every term. So if an entry's lines hold once a term or two
are changed, the terms are at fault, and the lines are right.
"""

from collections.abc import Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from oeiswb.audit.checking import check_line
from oeiswb.audit.subject import Subject
from oeiswb.audit.verdict import Outcome
from oeiswb.core.anumbers import cited
from oeiswb.core.integers import to_text
from oeiswb.entries.lines import Line

_MOST_WRONG = 3  # terms of one entry
_MOST_TRIED = 6  # failing lines that propose terms
_FEWEST_BEFORE = 3  # the first terms are often exceptions by convention
_FEWEST_AFTER = 3
_AGREEING = 5  # other terms, for each one that is blamed
_AGREEING_WITH_ONE_LINE = 8
_MISPRINTED_DIGITS = range(4, 200)  # shorter numbers look alike by chance


class WrongTerm(NamedTuple):
    """The term at a `position`, from 1, that the entry's `lines` give as `should_be`.

    They hold on `compared` other terms. It is `sure` unless they are conjectures, or all rest on
    another entry, whose term may be the wrong one.
    """

    position: int
    has: int
    should_be: int
    compared: int
    lines: tuple[Line, ...]
    sure: bool


def _is_misprint(has: int, should_be: int) -> bool:
    """Tell whether two numbers have most of their digits in common.

    >>> _is_misprint(103760, 1073760), _is_misprint(4984, 4624)
    (True, False)
    """
    old, new = to_text(has), to_text(should_be)
    if max(len(old), len(new)) not in _MISPRINTED_DIGITS:
        return False
    return SequenceMatcher(None, old, new, autojunk=False).ratio() >= 0.75


def _proposed(subject: Subject, line: Line, outcome: Outcome) -> dict[int, int]:
    """Return new terms, by their positions, with which a line holds.

    A wrong term breaks a recurrence at several n, but the first gives its value. So the terms are
    changed one at a time.
    """
    changes: dict[int, int] = {}
    while outcome.status == "fails" and outcome.differences and len(changes) < _MOST_WRONG:
        position, value = outcome.differences[0]
        is_in_reach = max(changes, default=_FEWEST_BEFORE) < position <= len(subject.terms)
        if value is None or value.denominator != 1 or not is_in_reach:
            return {}
        changes[position] = int(value)
        outcome = check_line(_changed(subject, changes), line)
    return changes if outcome.status == "holds" else {}


def _changed(subject: Subject, changes: dict[int, int]) -> Subject:
    return subject.with_terms([changes.get(m, term) for m, term in enumerate(subject.terms, 1)])


def _is_convincing(
    subject: Subject, changes: dict[int, int], mended: Sequence[tuple[Line, Outcome]]
) -> bool:
    """Weigh the lines that hold with the changes against the terms as they are."""
    outcome = max((outcome for _, outcome in mended), key=lambda outcome: outcome.compared)
    agreeing = outcome.compared - len(changes)
    are_misprints = all(_is_misprint(subject.terms[m - 1], new) for m, new in changes.items())
    start = 0 if subject.shape else max(0, (outcome.valid_from or 0) - subject.offset)
    before, after = min(changes) - 1 - start, start + outcome.compared - max(changes)
    if agreeing < _AGREEING * len(changes):
        return False
    if are_misprints:
        return True
    if sum(not line.conjecture for line, _ in mended) > 1:
        return before >= _FEWEST_BEFORE
    is_inside = before >= _FEWEST_BEFORE and after >= _FEWEST_AFTER
    return len(changes) == 1 and is_inside and agreeing >= _AGREEING_WITH_ONE_LINE


def wrong_terms(subject: Subject, checked_lines: Sequence[tuple[Line, Outcome]]) -> list[WrongTerm]:
    """Return the terms that are at fault where lines fail. Their `lines` are not to be mended."""
    failing = [(line, outcome) for line, outcome in checked_lines if outcome.status == "fails"]
    holding = [line for line, outcome in checked_lines if outcome.status == "holds"]
    tried: list[dict[int, int]] = [{}]
    for line, outcome in failing[:_MOST_TRIED]:
        if (changes := _proposed(subject, line, outcome)) in tried:
            continue
        tried.append(changes)
        changed = _changed(subject, changes)
        again = [(other, check_line(changed, other)) for other, _ in failing]
        mended = [(other, outcome) for other, outcome in again if outcome.status == "holds"]
        if not _is_convincing(subject, changes, mended):
            continue
        if any(check_line(changed, other).status == "fails" for other in holding):
            continue  # another line vouches for the terms as they are
        lines = tuple(sorted((other for other, _ in mended), key=lambda other: other.conjecture))
        sources = [cited(other.body) - {subject.number} for other in lines if not other.conjecture]
        sure = bool(sources) and not set.intersection(*map(set, sources))
        compared = max(outcome.compared for _, outcome in mended) - len(changes)
        return [
            WrongTerm(position, subject.terms[position - 1], value, compared, lines, sure)
            for position, value in changes.items()
        ]
    return []
