"""The formulas and links that entries lack, decided from matches and the entries as they now are.

Reading an entry takes milliseconds, and a sweep has 80,000 matches. So the matches are put in the
order that they would have if all were lacking, and are read in that order until the list is full.
"""

import heapq
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import count, islice
from math import log2
from typing import NamedTuple

from oeiswb.cache.outlines import Outline, outlines
from oeiswb.cache.store import Cache
from oeiswb.core.anumbers import cited
from oeiswb.discover.entry_text import Adds, EntryReader
from oeiswb.discover.objections import objection, objection_to_keywords
from oeiswb.discover.priority import priority, traits
from oeiswb.discover.results import Relation
from oeiswb.entries import names as wording
from oeiswb.entries.indexing import indexings
from oeiswb.recipes.formulas.formula import Formula
from oeiswb.search.engine.stating import stated
from oeiswb.search.evidence.prices.ranking import LEAST_POINTS

MOST_LISTED = 100
_MOST_READ = 170


class Lacking(NamedTuple):
    """The best findings, and the number of matched entries that are `unread` for want of text."""

    findings: list[Relation]
    unread: int


class _Waiting(NamedTuple):
    """A match in the queue. Until its entry `is_read`, it has the best place that it could get."""

    order: tuple[int, float]
    place: int
    match: Relation
    is_read: bool = False


def read_against_entries(cache: Cache, matches: Iterable[Relation]) -> list[Relation]:
    """Mark each match as `recorded` or not, with the line that records it."""
    readers: dict[int, EntryReader] = {}
    marked = []
    for match in matches:
        if match.number not in readers:
            readers[match.number] = EntryReader(cache, cache.entry(match.number))
        novelty = readers[match.number].novelty(stated(cache, match.recipe, match.number))
        line = novelty.line if novelty.adds < Adds.UNKNOWN else ""
        marked.append(match._replace(recorded=novelty.recorded, recorded_by=line))
    return marked


def _is_placed(cache: Cache, number: int, formula: Formula) -> bool:
    """Tell whether the offsets and shapes that a formula counts by are stated, and not guessed."""
    others = cited(formula.text)
    known = indexings(cache, {number, *others})
    is_own = formula.clauses[0].name == ("T" if known[number].shape else "a")  # not another cut
    return is_own and all(
        own.offset_stated and (not own.shape or own.shape.stated) for own in known.values()
    )


def _read(cache: Cache, match: Relation) -> tuple[Adds, Relation] | None:
    """Return what a match adds to its entry, and the match on that entry's offset."""
    entry, formula = cache.entry(match.number), stated(cache, match.recipe, match.number)
    indexing = indexings(cache, [match.number])[match.number]
    if objection(entry, indexing, formula, match.compared):
        return None
    if not _is_placed(cache, match.number, formula):
        return None
    novelty = EntryReader(cache, entry).novelty(formula)
    if novelty.adds <= Adds.UNKNOWN or novelty.unread:
        return None
    return novelty.adds, match._replace(
        formula=formula.text, indexing=formula.indexing, recorded=False
    )


class _Ranking:
    """Yields the findings, best first: by what they add, and then by points.

    A finding loses points for those like it that were yielded before, so that the list is varied.
    """

    def __init__(
        self,
        cache: Cache,
        matches: Sequence[Relation],
        names: Mapping[int, str],
        known: Mapping[int, Outline],
    ) -> None:
        self._cache, self._names, self._known = cache, names, known
        self._seen: Counter[Hashable] = Counter()
        self._places, self._reads = count(), 0
        self._listed: set[int] = set()
        self._queue: list[_Waiting] = []
        self._with_formulas = [match for match in matches if known[match.number].has_formulas]
        self._enqueue(match for match in matches if not known[match.number].has_formulas)

    def _enqueue(self, matches: Iterable[Relation]) -> None:
        for match in matches:
            name, outline = self._names[match.number], self._known[match.number]
            if objection_to_keywords(outline.keywords, is_link=bool(cited(match.formula))):
                continue
            if (points := priority(match, name, outline)) < LEAST_POINTS:
                continue
            most = Adds.MORE if outline.has_formulas else Adds.FIRST_FORMULA
            most = Adds.RESTATEMENT if wording.gives_a_formula(name) else most
            self._queue.append(
                _Waiting((-most, -points), next(self._places), match._replace(worth=points))
            )
        heapq.heapify(self._queue)

    def _next(self) -> _Waiting | None:
        """Take the first of the queue. Entries with formulas join it once no first one is left."""
        is_past = not self._queue or -self._queue[0].order[0] < Adds.FIRST_FORMULA
        if is_past and self._with_formulas and self._reads < _MOST_READ:
            self._enqueue(self._with_formulas)
            self._with_formulas = []
        return heapq.heappop(self._queue) if self._queue else None

    def __iter__(self) -> Iterator[Relation]:
        while first := self._next():
            match = first.match
            if match.number in self._listed or (self._reads >= _MOST_READ and not first.is_read):
                continue
            own = traits(match, self._names[match.number])
            repeats = sum(points * log2(1 + self._seen[trait]) for trait, points in own.items())
            if (order := (first.order[0], repeats - match.worth)) != first.order:
                heapq.heappush(self._queue, first._replace(order=order))
            elif first.is_read:
                self._seen.update(own.keys())
                self._listed.add(match.number)
                yield match
            else:
                self._reads += 1
                if found := _read(self._cache, match):
                    order = -found[0], order[1]
                    heapq.heappush(self._queue, _Waiting(order, first.place, found[1], True))


def lacking(cache: Cache, matches: Sequence[Relation], names: Mapping[int, str]) -> Lacking:
    """Choose and rank the matches that their entries lack. An entry is listed once."""
    numbers = {match.number for match in matches}
    known = outlines(cache, numbers)
    open_matches = [match for match in matches if match.number in known and not match.recorded]
    ranking = _Ranking(cache, open_matches, names, known)
    return Lacking(list(islice(ranking, MOST_LISTED)), len(numbers) - len(known))
