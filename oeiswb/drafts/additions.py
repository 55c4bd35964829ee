"""Lines to add to an entry that exists: conjectured formulas, cross-references and a correction.

They all rest on agreement with finitely many terms. So no b-file and no program comes with them.
"""

import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import dropwhile, islice
from operator import eq, not_
from textwrap import shorten
from typing import NamedTuple

from oeiswb.cache.offsets import offsets
from oeiswb.cache.store import Cache, CachedEntry
from oeiswb.core.anumbers import anumber, cited, starter_text
from oeiswb.core.errors import InputError
from oeiswb.discover.entry_text import entry_text, line_saying
from oeiswb.discover.profile import Profile, profile
from oeiswb.discover.results import Suspect
from oeiswb.drafts.corrections import checked_apart_from, correction
from oeiswb.drafts.entry import author_name, internal_format, signature
from oeiswb.drafts.wording import sentence
from oeiswb.explain.driver import explain
from oeiswb.expr.tree import initial_values, operators
from oeiswb.recipes.formulas import famous
from oeiswb.recipes.formulas.clauses import Clause
from oeiswb.recipes.formulas.formula import Formula
from oeiswb.recipes.formulas.phrases import limits
from oeiswb.recipes.formulas.sameness import unordered
from oeiswb.recipes.tree import Recipe, sources, uncached_sources
from oeiswb.search.engine.stating import stated
from oeiswb.search.evidence.prices import SWEEP_THRESHOLD

_ROUNDS = re.compile(r"floor|ceiling|round|nearest|beatty|sqrt|decimal exp|positions of", re.I)
_LONG_START = 10  # initial values
_TIMES_START = 3  # a recurrence is checked on at least so many times as many terms
_MOST_USERS = 5
_MOST_RELATIVES = 12
_MOST_TABLES = 2  # a famous sequence is a line of hundreds
_QUOTED_CHARACTERS = 100


def _quoted(line: str) -> str:
    return f'"{shorten(line, _QUOTED_CHARACTERS, placeholder=" ...")}"'


class Omission(NamedTuple):
    """A `formula` that is left out, since the entry has a `line` that says the same."""

    formula: str
    line: str

    def __str__(self) -> str:
        return f"Left out {self.formula}: the entry has {_quoted(self.line)}"


class Additions(NamedTuple):
    """The `text` is in the OEIS's internal format. It is empty if there is nothing to add."""

    number: int
    name: str
    text: str
    left_out: list[Omission]
    warnings: list[str]
    notes: list[str]


def _alike(first: Sequence[int], second: Sequence[int]) -> bool:
    """Tell whether two lists agree as far as both go, apart from leading zeros."""
    return all(map(eq, *(dropwhile(not_, terms) for terms in (first, second))))


class _Writer:
    """Collects the lines for one entry, by their tags."""

    def __init__(self, cache: Cache, known: Profile, signed: str, offset: int | None) -> None:
        self._cache, self._known, self._entry, self._signed = cache, known, known.entry, signed
        self._offset = known.entry.offset if offset is None else offset
        self._text = entry_text(cache, known.entry)
        self.sections: dict[str, list[str]] = {"F": [], "Y": [], "E": []}
        self._written: set[Hashable] = set()
        self.left_out: list[Omission] = []
        self.warnings: list[str] = []
        self.notes: list[str] = []
        self.used: set[int] = set()
        self.unplaced: set[int] = set()

    def _may_only_look_alike(self, main: Clause, compared: int) -> bool:
        """Distrust a long recurrence: floor(n*sqrt(2)) obeys one for dozens of terms."""
        start = len(initial_values(main.body)[0])
        text = " ".join([self._entry.name, *(self._entry.formulas or ())])
        rounded = start >= _LONG_START and _ROUNDS.search(text)
        return main.name in operators(main.body) and bool(
            rounded or compared < _TIMES_START * start
        )

    def conjecture(self, recipe: Recipe, compared: int, evidence: str) -> None:
        """Add a recipe's formula, and the generating function of a recurrence."""
        if uncached_sources(recipe):
            return
        formula = stated(self._cache, recipe, self._entry.number, offset=self._offset)
        main = formula.clauses[0]
        if self._may_only_look_alike(main, compared):
            self.notes.append(
                f"{_quoted(formula.text)} agrees on {compared:,} terms, but is not drafted: "
                "such long recurrences often break later. Test it on a longer b-file."
            )
            return
        self._add(recipe, formula, evidence)
        if main.name in operators(main.body) and (series := formula.generating_function()):
            self._add(recipe, series, evidence)

    def _add(self, recipe: Recipe, formula: Formula, evidence: str) -> None:
        """Add a formula, unless the entry or an earlier line has it."""
        main = formula.clauses[0]
        if line := line_saying(self._text, recipe, formula):
            self.left_out.append(Omission(formula.text, line))
            return
        text = sentence(formula, "" if formula.is_series else limits(main)).removesuffix(".")
        if main.shape and main.shape.is_square:
            text += f"; T is the {formula.indexing.partition(', n >=')[0]}"
        if unordered(formula.clauses) in self._written:
            return
        self._written.add(unordered(formula.clauses))
        self.sections["F"].append(f"Conjecture: {text} ({evidence}). - {self._signed}")
        self.used.update(sources(recipe))
        placed = offsets(self._cache, cited(text))
        self.unplaced.update(number for number in cited(text) if placed.get(number) is None)
        if not cited(text) and (line := self._text.line_that_defines(formula)):
            self.notes.append(
                f"What you can prove from {_quoted(line)} need not be called a conjecture."
            )

    def correction(self, suspect: Suspect) -> None:
        """Point out a suspect. Correct it only if the entry itself gives the other value."""
        self.warnings.append(suspect.remark)
        if lines := correction(self._entry, suspect, self._signed):
            self.sections = {**lines, **self.sections, "E": lines["E"]}
            self.conjecture(suspect.recipe, suspect.compared, checked_apart_from(suspect))

    def _links(self) -> Iterator[tuple[int, str]]:
        """Yield the related entries, each with words for what it is to this one."""
        known = self._known
        natural = [r for r in known.relatives if r.exact and "read as" not in r.operation]
        for relative in natural[:_MOST_RELATIVES]:
            assert relative.number
            same = _alike(self._cache.sequence(relative.number).terms, relative.terms)
            yield relative.number, f"{'' if same else 'essentially the '}{relative.operation}"
        for relation in (*known.built_from, *known.line_of[:_MOST_TABLES]):
            yield from ((number, "") for number in relation.sources)
        if self._entry.number not in famous.SEQUENCES:  # which thousands of entries are built from
            yield from ((relation.number, "") for relation in known.used_by[:_MOST_USERS])

    def cross_references(self) -> None:
        """Add the related entries that this one does not mention."""
        entry = self._entry
        mentioned = {entry.number, *(entry.references or ()), *cited(entry.name)}
        roles: dict[int, list[str]] = {}
        for number, role in self._links():
            if number not in mentioned:
                roles.setdefault(number, []).extend(filter(None, [role]))
        plain = [anumber(number) for number in sorted(roles) if not roles[number]]
        named = [f"{anumber(n)} ({words[0]})" for n, words in roles.items() if words]
        self.sections["Y"] += [f"Cf. {', '.join(part)}." for part in (plain, named) if part]
        self.used.update(roles)


def _unchecked(entry: CachedEntry, offset: int | None, unplaced: set[int]) -> Iterator[str]:
    """Say what the cache lacks, and how to get it."""
    name = anumber(entry.number)
    if entry.formulas is None:
        refresh = " --refresh" * (entry.references is not None)
        yield (
            f"The full entry is not cached, so it was not checked whether {name} already says "
            f"this, apart from its name. Run `oeiswb fetch {name}{refresh}`, and draft again."
        )
    if entry.offset is None and offset is None:
        yield f"The offset of {name} is not cached. Check where these lines begin to count."
    if unplaced:
        yield unknown_offsets(unplaced)


def unknown_offsets(numbers: Iterable[int]) -> str:
    """Warn that formulas cite entries whose offsets are not known."""
    names = list(map(anumber, sorted(numbers)))
    lacking, whose = ("offsets of {} are", "their") if names[1:] else ("offset of {} is", "its")
    return (
        f"The {lacking.format(', '.join(names))} not cached, so the formulas count {whose} terms "
        f"from 0. Run `oeiswb fetch {' '.join(names)}`, and draft again."
    )


def _formulas(cache: Cache, known: Profile) -> list[tuple[Recipe, int]]:
    """Return recipes for an entry, each with the number of terms that it agrees on.

    A sweep runs only the quick kinds. If they give no rule, the others get their turn.
    """
    found = [(relation.recipe, relation.compared) for relation in known.built_from]
    if all(cited(relation.formula) for relation in known.built_from) and not known.suspects:
        answers = explain(cache, anumber(known.entry.number)).matches
        sure = (a for a in answers if a.score >= SWEEP_THRESHOLD and not sources(a.recipe))
        found = [(answer.recipe, answer.compared) for answer in islice(sure, 1)] + found
    if not any(relation.kind == "lines" for relation in known.built_from):
        found += [(relation.recipe, relation.compared) for relation in known.line_of[:1]]
    return found


def additions(
    cache: Cache, entry: str | int, author: str | None = None, offset: int | None = None
) -> Additions:
    """Search an entry, and word what it lacks, on its offset. Nothing is written or stored.

    `offset` stands in for one that is not cached.
    """
    cached = cache.entry(entry)
    if offset is not None and cached.offset not in (None, offset):
        raise InputError(
            f"{anumber(cached.number)} has the offset {cached.offset}, and lines for it must count "
            "from there. Leave out --offset."
        )
    known = profile(cache, entry, search=True)
    writer = _Writer(cache, known, signature(author_name(author)), offset)
    for suspect in known.suspects:
        writer.correction(suspect)
    for recipe, compared in _formulas(cache, known):
        some = "the first " * (compared < len(cached.terms))
        writer.conjecture(recipe, compared, f"checked for {some}{compared} terms")
    writer.cross_references()
    text = internal_format(cached.number, writer.sections)
    warnings = [*writer.warnings, *(_unchecked(cached, offset, writer.unplaced) if text else ())]
    notes = [*writer.notes, starter_text(cache.computed({cached.number, *writer.used}))]
    notes = list(dict.fromkeys(filter(None, notes)))
    return Additions(cached.number, cached.name, text, writer.left_out, warnings, notes)
