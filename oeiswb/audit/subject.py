"""An entry as its formulas see it: terms on their offset, and the entries that it cites."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from oeiswb.audit.verdict import NOT_CACHED, Uncheckable
from oeiswb.cache.store import Cache
from oeiswb.cache.tables import shape_sources
from oeiswb.cache.texts import texts
from oeiswb.core.anumbers import CITED, anumber, number_of
from oeiswb.core.errors import UndefinedTermError, UnknownTermError
from oeiswb.entries.indexing import indexing_of
from oeiswb.entries.lines import Line, formula_lines
from oeiswb.entries.shape import Indexing, Shape
from oeiswb.formats.records import integers

_REMEMBERED = 512  # cited entries


class BeforeOffsetError(UndefinedTermError):
    """A formula needs a term before an entry's first, or a cell outside its table."""


@dataclass(frozen=True, eq=False)
class Subject:
    """An entry whose lines are checked. If it is `outdated`, its text is about other terms."""

    number: int
    name: str
    terms: Sequence[int]
    indexing: Indexing
    keywords: tuple[str, ...] = ()
    formulas: tuple[str, ...] = ()
    outdated: bool = False
    cache: Cache | None = None

    @property
    def offset(self) -> int:
        """The index of the first term. `indexing` tells whether it is stated."""
        return self.indexing.offset or 0

    @property
    def shape(self) -> Shape | None:
        """The shape, if the entry is a table."""
        return self.indexing.shape

    @cached_property
    def lines(self) -> list[Line]:
        """The name and the formula lines."""
        return formula_lines(self.name, self.formulas)

    def with_terms(self, terms: Sequence[int]) -> Subject:
        """Return the entry as it would be with other terms."""
        return replace(self, terms=terms)

    def term(self, n: int, k: int | None = None) -> int:
        """Return a(n), or the cell T(n,k). Beyond the cached terms, raise `UnknownTermError`."""
        if k is None:
            position: int | None = n - self.offset + 1
        elif self.shape:
            position = self.shape.position(n, k)
        else:
            raise UndefinedTermError(f"{anumber(self.number)} is no table.")
        if position is None or position < 1:
            raise BeforeOffsetError(f"{anumber(self.number)} has no term there.")
        if position > len(self.terms):
            raise UnknownTermError(f"{anumber(self.number)} is not cached that far.")
        return self.terms[position - 1]

    def other(self, entry: str | int) -> Subject:
        """Return another entry, or this one. Raise `Uncheckable` if it has no cached terms."""
        number, cache = number_of(entry), self.cache
        if number == self.number:
            return self
        found = cache._kept(_reader, lambda: _reader(cache))(number) if cache else None
        if not found or not found.terms:
            raise Uncheckable(NOT_CACHED)
        return found

    def cited(self, entry: str | int) -> Subject:
        """Return an `other` entry, provided that its offset is cached."""
        found = self.other(entry)
        if found is not self and not found.indexing.offset_stated:
            raise Uncheckable(NOT_CACHED)
        return found

    def functions(self, names: Sequence[str]) -> dict[str, Callable[..., int]]:
        """Return the `term` of each A-number among some names, as an `Evaluator` takes them."""
        return {name: self.cited(name).term for name in names if CITED.fullmatch(name)}


def _reader(cache: Cache) -> Callable[[int], Subject | None]:
    """Read cited entries, without their text, and remember the latest."""

    @lru_cache(maxsize=_REMEMBERED)
    def read(number: int) -> Subject | None:
        for _, name, _, keywords, terms in shape_sources(cache, [number]):
            words = tuple(filter(None, keywords.split(",")))
            known = indexing_of(cache, number)
            return Subject(number, name, integers(terms), known, words, cache=cache)
        return None

    return read


def subject_of(cache: Cache, entry: str | int) -> Subject:
    """Return a cached entry, or raise `NotCachedError`."""
    number = number_of(entry)
    subject = _reader(cache)(number)
    if subject is None:
        cache.entry(number)  # raises the error that says how to get it
        raise Uncheckable(NOT_CACHED)
    text = texts(cache, [number]).get(number)
    return replace(subject, formulas=text.formulas, outdated=text.outdated) if text else subject
