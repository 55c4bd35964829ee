"""Which lines of an entry decide between two values of one term.

Each line is checked twice: on the listed terms, and with the other value put in. It gives the value
with which it holds, if it does not hold there with the other.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from oeiswb.audit.checking import check_line, check_statement
from oeiswb.audit.subject import Subject
from oeiswb.audit.verdict import Outcome
from oeiswb.core.anumbers import cited
from oeiswb.entries.lines import Line
from oeiswb.statements.named_tables import read_named_table
from oeiswb.statements.passages import statements_in
from oeiswb.statements.tokens import NotUnderstood

_FEWEST_AGREEING = 8


class LineValue(NamedTuple):
    """The `value` that a `line` in a `section` of an entry gives, from the entries in `sources`.

    Unless it was read `whole`, the words around the formula may restrict it.
    """

    section: str
    line: str
    value: int
    sources: tuple[int, ...] = ()
    whole: bool = True


def _holds_better(one: Outcome, other: Outcome) -> bool:
    """Tell whether a line holds on some terms, and on the others fails or only begins later."""
    if one.status != "holds" or one.compared < _FEWEST_AGREEING:
        return False
    if other.status == "holds" and one.valid_from is not None and other.valid_from is not None:
        return one.valid_from < other.valid_from
    return other.status == "fails"


def _checks(subject: Subject, line: Line) -> tuple[list[Callable[[Subject], Outcome]], bool]:
    """Return the ways to put a line to some terms, and whether they take all of the line."""
    if check_line(subject, line).status != "unread":
        return [partial(check_line, line=line)], True
    with suppress(NotUnderstood):
        if table := read_named_table(line.body):
            return [partial(check_statement, statement=table)], True
    return [partial(check_statement, statement=own) for own in statements_in(line.body)], False


def line_values(subject: Subject, position: int, other_value: int) -> Iterator[LineValue]:
    """Yield the name and the formulas that give the term at a position, or else the other value.

    A conjecture counts for neither. Of a line that is partly prose, each passage is tried.
    """
    terms = list(subject.terms)
    listed, terms[position - 1] = terms[position - 1], other_value
    changed = subject.with_terms(terms)
    for line in subject.lines:
        if line.conjecture or subject.outdated:
            continue
        checks, whole = _checks(subject, line)
        section = "formula" if line.number else "name"
        sources = tuple(sorted(cited(line.body) - {subject.number}))
        for check in checks:
            before, after = check(subject), check(changed)
            if _holds_better(before, after):
                yield LineValue(section, line.text, listed, sources, whole)
            elif _holds_better(after, before):
                yield LineValue(section, line.text, other_value, sources, whole)
