"""Mending a line that fails: the smallest change with which it holds on all the terms."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from oeiswb.audit.checking import check_line
from oeiswb.audit.edits import Edit, Editor, Size, misprints
from oeiswb.audit.screening import Screen, screen_of
from oeiswb.audit.subject import Subject
from oeiswb.audit.verdict import Outcome
from oeiswb.core.errors import InputError, without_cautions
from oeiswb.entries.lines import Line

# The work on one line is counted, and not timed, so that the result is the same on any machine.
_WORK = 30_000  # in characters read. A whole check counts as `_CHECK` more.
_CHECK = 400
_LOOK_UP = 100  # of a cited entry
_MARGIN = 24  # bits by which the terms must outweigh the choice among all edits
_FEWEST_SURE = 6  # terms
_FEWEST_WRONG = 2  # terms that a line misses. With just one, the term may be at fault.


class Repair(NamedTuple):
    """The whole `line`, mended, and the `change` in words.

    It is `sure` if no other change as small makes the line hold, and chance is ruled out.
    """

    line: str
    change: str
    sure: bool


class _Mended(NamedTuple):
    edit: Edit
    text: str
    outcome: Outcome


def _bits(subject: Subject, outcome: Outcome) -> int:
    """Estimate what the compared terms say. A term counts up to 8 bits, and a repeat hardly."""
    start = 0 if subject.shape else max(0, (outcome.valid_from or 0) - subject.offset)
    terms = subject.terms[start : start + outcome.compared]
    changes = len(list(groupby(terms)))
    return sum(min(8, term.bit_length()) for term in set(terms)) + changes // 2


class _Search:
    """Tries edits of one line, smallest first, until the work is `spent`."""

    def __init__(self, subject: Subject, line: Line, outcome: Outcome) -> None:
        self._subject, self._line, self._outcome = subject, line, outcome
        self._editor = Editor(line.body)
        statements = line.statements()
        self._is_series = any(statement.series for statement in statements)
        self._screen: Screen | None = screen_of(subject, statements, outcome)
        self._seen = {line.body}
        self.spent = 0

    def _numbers(self) -> Iterator[Edit]:
        editor = self._editor
        typed = {place: editor.tokens[place].text for place in editor.numbers}
        if self._screen:
            for old, new in self._screen.numbers():
                yield from (editor.number(m, new) for m in typed if int(typed[m]) == old)
            return
        blind = [(m, int(new)) for m in typed for new in misprints(typed[m])]
        for place, new in sorted(blind, key=lambda pair: (pair[1] == 0, pair[1])):
            yield editor.number(place, new)

    def edits(self) -> list[Edit]:
        """List the edits that suit the line, apart from brackets and citations."""
        editor, subject = self._editor, self._subject
        offset = subject.offset
        amounts = [k for k in dict.fromkeys((1, -1, 2, -2, offset, -offset)) if k]
        amounts += [k for k in (offset - 1, 1 - offset) if k and k not in amounts]
        edits = list(editor.factors(amounts)) if self._is_series else []
        edits += [*self._numbers(), *editor.signs(), *editor.indexes()]
        if not self._is_series:
            edits += editor.shifts(amounts, "nk" if subject.shape else "n")
        if not (self._is_series or subject.shape):
            lasts = [offset + d.position - 1 for d in self._outcome.differences[-1:]]
            edits += [*editor.cases(), *editor.ranges(lasts)]
        return sorted(edits, key=lambda edit: edit.size)

    def _citations(self) -> Iterator[Edit]:
        if self._screen and self._screen.cites():
            for old, new, edit in self._editor.citations():
                self.spent += _LOOK_UP
                if self.spent > _WORK:
                    return
                if int(new[1:]) != self._subject.number and self._screen.passes_citing(old, new):
                    yield edit

    def _tried(self, edit: Edit) -> _Mended | None:
        body = edit.applied(self._line.body)
        if body in self._seen or (text := self._line.with_body(body)) is None:
            return None
        self._seen.add(body)
        line = replace(self._line, body=body)
        self.spent += len(body) + 50
        try:
            if self._screen and not edit.narrows and not self._screen.passes(line.statements()):
                return None
        except InputError:  # the edit has made it unreadable
            return None
        self.spent += len(body) + _CHECK
        outcome = check_line(self._subject, line)
        if outcome.status != "holds" or not self._says_as_much(edit, line, outcome):
            return None
        return _Mended(edit, text, outcome)

    def _says_as_much(self, edit: Edit, line: Line, outcome: Outcome) -> bool:
        """Refuse a line that holds by saying little or nothing, as a(n) = a(n) does."""
        subject = self._subject
        if outcome.reading not in (None, self._outcome.reading) or any(
            len(set(equation.sides)) < len(equation.sides)
            for statement in line.statements()
            for equation in statement.rules
        ):
            return False
        skipped = 0 if subject.shape else (outcome.valid_from or 0) - subject.offset
        if skipped > outcome.compared or (edit.narrows and _bits(subject, outcome) < _MARGIN):
            return False
        others = [term + m * m * m % 11 + 1 for m, term in enumerate(subject.terms)]
        return check_line(subject.with_terms(others), line).status != "holds"

    def smallest(self) -> tuple[list[_Mended], bool]:
        """Return the smallest edits that hold, and whether all of their size were tried."""
        for edits in (self.edits, self._editor.brackets, self._citations):
            for _, same in groupby(edits(), key=lambda edit: edit.size):
                found = []
                for edit in same:
                    if self.spent > _WORK:
                        return found, False
                    if mended := self._tried(edit):
                        found.append(mended)
                if found:
                    return found, True
        return [], True


def _best(found: Sequence[_Mended]) -> list[_Mended]:
    """Keep the lines that hold from the earliest index."""
    earliest = min(mended.outcome.valid_from or 0 for mended in found)
    return [mended for mended in found if (mended.outcome.valid_from or 0) == earliest]


def repair(subject: Subject, line: Line, outcome: Outcome) -> Repair | None:
    """Return the smallest change that makes a failing line hold, if one is found."""
    if outcome.status != "fails":
        return None
    with without_cautions():
        try:
            search = _Search(subject, line, outcome)
        except InputError:  # it was checked as a named transform, which has no statements
            return None
        found, complete = search.smallest()
    if not found:
        return None
    best, *rivals = _best(found)
    # An edit picks a place and a text, and so can fit about so many bits by chance.
    freedom = len(line.body).bit_length() + 4 * max(len(s.text) for s in best.edit.splices[:1])
    freedom = freedom if best.edit.size == Size.NUMBER and not best.edit.narrows else 8
    is_borne_out = (
        best.outcome.compared >= _FEWEST_SURE and _bits(subject, best.outcome) >= freedom + _MARGIN
    )
    is_line_at_fault = best.edit.narrows or len(outcome.differences) != _FEWEST_WRONG - 1
    sure = complete and not rivals and is_borne_out and is_line_at_fault
    return Repair(best.text, best.edit.change, sure)
