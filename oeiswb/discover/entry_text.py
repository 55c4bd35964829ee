"""Whether an entry already says what was found. `EntryReader.novelty` alone decides that."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

from oeiswb.audit.checking import check_line
from oeiswb.audit.subject import Subject, subject_of
from oeiswb.cache.offsets import offsets
from oeiswb.cache.store import Cache, CachedEntry
from oeiswb.core.anumbers import anumber, cited
from oeiswb.core.errors import InputError
from oeiswb.discover.sorts import (
    Sort,
    equates_entries,
    has_constant_coefficients,
    sort_of,
    sorts_of_line,
)
from oeiswb.entries import names
from oeiswb.entries.lines import Line, typed_line
from oeiswb.entries.renumbering import counted_from
from oeiswb.recipes.formulas.comparing import EntryText
from oeiswb.recipes.formulas.formula import Formula
from oeiswb.recipes.formulas.layouts import usual_layouts
from oeiswb.statements.tokens import NotUnderstood

_TERMS_OF_OTHERS = 300
_INDEX_OF_RECURRENCES = "/index/Rec"


class Adds(IntEnum):
    """What a formula or a link would add to an entry, from least to most."""

    NOTHING = 0  # a line says the same
    PERHAPS_NOTHING = 1  # a line of its sort cannot be read
    UNKNOWN = 2  # the entry's text is not cached
    RESTATEMENT = 3  # it follows from a line by routine
    MORE = 4  # the entry has formulas, of other sorts
    FIRST_FORMULA = 5


class Novelty(NamedTuple):
    """What a finding `adds`, and the `line` that decides it, if one does.

    A line of another entry begins with that entry's A-number. `unread` are the other entries of a
    link whose text is not cached, and which may therefore have it.
    """

    adds: Adds
    line: str = ""
    unread: tuple[int, ...] = ()

    @property
    def recorded(self) -> bool | None:
        """Tell whether the entry has the finding. None if that cannot be told."""
        return True if self.adds == Adds.NOTHING else False if self.adds > Adds.UNKNOWN else None


def is_read(entry: CachedEntry) -> bool:
    """Tell whether an entry's whole text is cached, and belongs to the terms that are in use."""
    return entry.text is not None and not entry.text.outdated


def _all_lines(entry: CachedEntry) -> list[str]:
    """Return every cached line of an entry, those likeliest to state a link first."""
    if not (text := entry.text):
        return [entry.name, *(entry.formulas or ())]
    parts = text.formulas, text.comments, text.cross_references, text.examples, text.links
    return [entry.name, *(line for part in parts for line in part)]


def _line_citing(entry: CachedEntry, number: int) -> str | None:
    name = anumber(number)
    line = next((line for line in _all_lines(entry) if name in line), None)
    return line or (f"Cf. {name}." if number in (entry.references or ()) else None)


def _terms_by_index(cache: Cache, number: int) -> Callable[..., int]:
    """Return a cited entry as a(n) and as a triangle T(n,k). An unknown offset counts as 0."""

    def term(*cell: int) -> int:
        terms, offset = cache.sequence(number), offsets(cache, [number]).get(number) or 0
        if len(cell) == 1:
            return terms(cell[0] - offset + 1) if cell[0] >= offset else 0
        if len(cell) != 2:
            raise InputError(f"{anumber(number)} cannot have {len(cell)} indexes.")
        triangle = next(usual_layouts(_TERMS_OF_OTHERS, offset, 2))
        return int(triangle.function(lambda position: terms(position + 1))(*cell))

    return term


def _fails(subject: Subject, line: Line) -> bool:
    """Tell a line that fails. One that is off by one, as after a new offset, is still right."""
    moved = (
        replace(subject, indexing=counted_from(subject.indexing, subject.offset + shift))
        for shift in (-1, 1)
    )
    if check_line(subject, line).status != "fails":
        return False
    return all(check_line(other, line).status != "holds" for other in moved)


def _follows_by_routine(formula: Formula, theirs: Sort) -> bool:
    """Tell whether a formula is only another form of a line of some sort.

    A closed form gives every other sort. A rational generating function, a recurrence with constant
    coefficients and a sequence's closed form give each other.
    """
    ours = sort_of(formula)
    if theirs in (ours, Sort.CLOSED):
        return True
    if formula.clauses[0].shape:
        return theirs == Sort.SERIES and has_constant_coefficients(formula)
    is_rational = ours in (Sort.CLOSED, Sort.SERIES) or has_constant_coefficients(formula)
    return is_rational and theirs in (Sort.SERIES, Sort.RECURRENCE)


class EntryReader:
    """Reads findings against what the cache has of one entry, which may be only its name."""

    def __init__(self, cache: Cache, entry: CachedEntry) -> None:
        self._cache, self.entry = cache, entry

    @cached_property
    def _subject(self) -> Subject:
        return subject_of(self._cache, self.entry.number)

    @cached_property
    def _sorted_lines(self) -> dict[str, set[Sort]]:
        """The name, formulas and comments, each with the sorts of formula that it may hold.

        A line that fails says nothing, and is left out.
        """
        text, name = self.entry.text, self.entry.name
        formulas = (own for own in self._subject.lines if own.number and own.part_of is None)
        lines = {
            name: sorts_of_line(name, is_name=True),
            **{own.text: sorts_of_line(own.body or own.text, is_formula=True) for own in formulas},
            **{
                own: sorts_of_line(own)
                for own in (text.comments if text else self.entry.formulas) or ()
            },
        }
        failing = {line.text for line in self._subject.lines if _fails(self._subject, line)}
        return {line: sorts for line, sorts in lines.items() if line not in failing}

    @cached_property
    def equations(self) -> EntryText:
        """The equations of the entry that can be read."""
        entry, lines = self.entry, list(self._sorted_lines)
        whole = {}
        for line in (*map(typed_line, lines), *self._subject.lines):
            with suppress(NotUnderstood):
                whole[line.text] = line.statements()
        numbers = cited(" ".join([*lines, *(line.body for line in self._subject.lines)]))
        others = {anumber(n): _terms_by_index(self._cache, n) for n in numbers}
        return EntryText(entry.number, lines, entry.terms, entry.offset, others, whole)

    def novelty(self, formula: Formula) -> Novelty:
        """Decide what a formula would add. One that cites other entries is a link to them."""
        others = cited(formula.text) - {self.entry.number}
        links = [self.link(other) for other in sorted(others)]
        if links and all(link.adds == Adds.NOTHING for link in links):
            return links[0]
        if line := self.equations.line_with(formula) or self._index_link(formula, exactly=True):
            return Novelty(Adds.NOTHING, line)
        if not links and (line := self._unread_line(sort_of(formula))):
            return Novelty(Adds.PERHAPS_NOTHING, line)
        if not is_read(self.entry):
            return Novelty(Adds.UNKNOWN)
        unread = tuple(number for link in links for number in link.unread)
        if line := self._restated_line(formula, is_link=bool(links)):
            return Novelty(Adds.RESTATEMENT, line, unread)
        assert self.entry.text
        has_one = self.entry.text.formulas or any(self._sorted_lines.values())
        return Novelty(Adds.MORE if has_one else Adds.FIRST_FORMULA, "", unread)

    def link(self, number: int) -> Novelty:
        """Decide what a cross-reference would add: nothing if either entry mentions the other."""
        if line := _line_citing(self.entry, number):
            return Novelty(Adds.NOTHING, line)
        other = self._cache.entry(number) if number in self._cache else None
        if other and (line := _line_citing(other, self.entry.number)):
            return Novelty(Adds.NOTHING, f"{anumber(number)}: {line}")
        unread = () if other and is_read(other) else (number,)
        return Novelty(Adds.MORE if is_read(self.entry) else Adds.UNKNOWN, "", unread)

    def _index_link(self, formula: Formula, *, exactly: bool) -> str | None:
        """Return the link to the index of linear recurrences, which gives one by its signature."""
        if not self.entry.text or (exactly and not has_constant_coefficients(formula)):
            return None
        for link in self.entry.text.links:
            if _INDEX_OF_RECURRENCES in link or "linear recurrences with constant" in link:
                _, said, signature = link.partition("signature")
                return f"Index entries for linear recurrences{', ' * bool(said)}{said}{signature}"
        return None

    def _unread_line(self, sort: Sort) -> str | None:
        """Return a line that looks like a formula of some sort, and cannot be computed."""
        alike = {sort, Sort.CLOSED} if sort == Sort.SUM else {sort}
        lines = (line for line, sorts in self._sorted_lines.items() if sorts & alike)
        return next((line for line in lines if not self.equations.can_compute(line)), None)

    def _restated_line(self, formula: Formula, *, is_link: bool) -> str | None:
        """Return a line that a formula follows from.

        A link follows from no rule but a closed form.
        """
        for line, sorts in self._sorted_lines.items():
            follows = any(_follows_by_routine(formula, sort) for sort in sorts)
            if Sort.CLOSED in sorts or equates_entries(line) or (follows and not is_link):
                return line
        if self.entry.name in self._sorted_lines and names.gives_a_formula(self.entry.name):
            return self.entry.name
        return None if is_link else self._index_link(formula, exactly=False)
