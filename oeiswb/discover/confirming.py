"""Putting a suspect to the entry itself, which may confirm the rule's value or clear the term.

A fitted rule may only look like the entry. The entry's own name, formulas, example and b-file are
independent of that rule.
"""

import re
from collections.abc import Iterable, Iterator, Sequence

from oeiswb.audit.subject import subject_of
from oeiswb.cache.relations import building
from oeiswb.cache.store import Cache, CachedEntry
from oeiswb.cache.swept import unused_bfile
from oeiswb.core.integers import brief, to_text
from oeiswb.discover.line_values import LineValue, line_values
from oeiswb.discover.results import Suspect
from oeiswb.entries.shape import Shape

_FEWEST_IN_A_ROW = 4
_INTEGER = re.compile(r"-?[0-9]+")
_BETWEEN_ROWS = re.compile(r"[;}]")


def _corrected(entry: CachedEntry, suspect: Suspect) -> list[str]:
    terms = list(map(to_text, entry.terms))
    terms[suspect.position - 1] = to_text(suspect.should_be)
    return terms


def _printed_row(examples: Sequence[str], row: list[str], cut: bool) -> str | None:
    """Return the line that prints a row, perhaps after a label. A `cut` row goes on there."""
    for line in examples:
        for part in _BETWEEN_ROWS.split(line):
            numbers = _INTEGER.findall(part)
            for own in (numbers, numbers[1:]):
                if (own[: len(row)] if cut else own) == row:
                    return part.strip(" ,{")
    return None


def _in_the_example(entry: CachedEntry, shape: Shape, suspect: Suspect) -> Iterator[LineValue]:
    """Yield the row of the example that has the rule's value, if none has the listed term."""
    examples = entry.text.examples if entry.text and not entry.text.outdated else ()
    listed, corrected = list(map(to_text, entry.terms)), _corrected(entry, suspect)
    is_array = shape.sort == "array"
    for cutting in (shape.rows, shape.grid)[: 1 + is_array]:
        rows = cutting(listed)
        for old, new in zip(rows, cutting(corrected), strict=True):
            if old == new or len(new) < _FEWEST_IN_A_ROW:
                continue
            cut = is_array or old is rows[-1]
            is_another = any((row[: len(new)] if cut else row) == new for row in rows)
            line = _printed_row(examples, new, cut)
            if line and not is_another and not _printed_row(examples, old, cut):
                yield LineValue("example", line, suspect.should_be)


def _in_the_bfile(cache: Cache, entry: CachedEntry, suspect: Suspect) -> Iterator[LineValue]:
    """Yield the line of a b-file that was set aside, since it differs in just this term."""
    first, filed = unused_bfile(cache, entry.number)
    corrected = _corrected(entry, suspect)
    if len(filed) >= suspect.position and filed[: len(corrected)] == corrected[: len(filed)]:
        line = f"{first + suspect.position - 1} {brief(suspect.should_be)}"
        yield LineValue("b-file", line, suspect.should_be)


def _may_copy_an_error(cache: Cache, said: LineValue, suspect: Suspect) -> bool:
    """Tell whether a line and the rule rest on the same entry, which is itself in doubt.

    If a table and its mirror image differ in one cell, "Mirror image of" does not say who is right.
    """
    rows = building(cache, set(said.sources) & set(suspect.sources))
    return any(row.place for row in rows)


def _reviewed(cache: Cache, suspect: Suspect) -> Suspect | None:
    entry, subject = cache.entry(suspect.number), subject_of(cache, suspect.number)
    known, said = subject.indexing, list(line_values(subject, suspect.position, suspect.should_be))
    if any(own.value == suspect.has for own in said):
        return None
    said = [own for own in said if own.whole and not _may_copy_an_error(cache, own, suspect)]
    said += _in_the_bfile(cache, entry, suspect)
    said += _in_the_example(entry, known.shape, suspect) if known.shape else ()
    suspect = suspect._replace(place=known.place(suspect.position))
    for own in said:
        if own.value == suspect.should_be:
            return suspect._replace(confirmed_in=own.section, confirmed_by=own.line)
    return suspect


def reviewed(cache: Cache, suspects: Iterable[Suspect]) -> list[Suspect]:
    """Return the suspects that their entries' own formulas do not clear, confirmed ones first."""
    kept = filter(None, (_reviewed(cache, suspect) for suspect in suspects))
    return sorted(kept, key=lambda suspect: not suspect.confirmed_by)
