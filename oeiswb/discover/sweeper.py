"""The sweep of one block of entries, which is what each worker does."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache as once
from pathlib import Path
from typing import Any, NamedTuple

from oeiswb.cache.relations import Stored
from oeiswb.cache.store import Cache
from oeiswb.cache.swept import Listing, listings, read_in_bulk
from oeiswb.core.workers import few_collections
from oeiswb.discover.changes import sought_key
from oeiswb.discover.outcomes import outcome
from oeiswb.expr.expressions import Number
from oeiswb.kinds import all_kinds
from oeiswb.recipes.tree import sources
from oeiswb.search.context import Context
from oeiswb.search.engine.prefixes import carry, seek_near_misses
from oeiswb.search.engine.running import Engine
from oeiswb.search.evidence.prices.typos import SUSPECT_BITS
from oeiswb.search.finder import Finder
from oeiswb.search.lines.tables import target_of
from oeiswb.search.sources import Source, SourceIndex
from oeiswb.search.target import Target, Verdict
from oeiswb.search.views.table_shapes import is_stated_table

SEARCHED_TERMS = 160  # of a b-file; what they suggest is then checked on all

_CARRIED = 6
_PREFIX_SHARES = (0.55, 0.8)  # of a table's terms: there a later typo cannot hide its rule
_SHORTEST_PREFIX = 21
_PREFIX_EFFORT = 10.0


class Block(NamedTuple):
    """Some entries, and the groups of kinds to try on them."""

    groups: tuple[str, ...]
    numbers: Sequence[int]


class Swept(NamedTuple):
    """What was found in a block, and for each entry the keys of the sources that were `sought`."""

    rows: list[Stored]
    sought: dict[int, str]


class _NotingFinder(Finder):
    """Notes what it is asked for, so that a later sweep can tell if a new entry would answer."""

    noted: set[str | None]

    def find(self, wanted: Mapping[int, Number], *args: Any, **options: Any) -> list[Source]:
        self.noted.add(sought_key(wanted))
        return super().find(wanted, *args, **options)


@dataclass(frozen=True, kw_only=True)
class _NotingContext(Context):
    sought: dict[int | None, set[str | None]]

    def finder(self, target: Target) -> Finder:
        finder = _NotingFinder(self.source_index, target, self.thorough)
        finder.noted = self.sought.setdefault(target.number, set())
        return finder


def _is_settled(target: Target) -> bool:
    """Tell whether a rule gives all the terms, or all but one.

    A wrong term may hide in a source, if that is chosen among many or runs out before the term.
    """
    return any(
        verdict.lone or (verdict.matches and not _may_hide_a_term(target, verdict))
        for verdict in target.verdicts.values()
        if verdict and verdict.score >= SUSPECT_BITS
    )


def _may_hide_a_term(target: Target, verdict: Verdict) -> bool:
    obscure = set(sources(verdict.recipe)) - set(target.cited)
    return verdict.compared < len(target.terms) or (bool(obscure) and not verdict.origin.relates)


class Sweeper:
    """Runs the engine on blocks of entries. Its indexes are built once, for all of them."""

    def __init__(self, source_index: SourceIndex) -> None:
        self._cache = source_index.cache
        self._context = _NotingContext(source_index, sought={})

    @staticmethod
    def in_bulk(cache: Cache) -> "Sweeper":
        """Make a sweeper for many entries, which repay the time that indexes take to build."""
        return Sweeper(SourceIndex(cache, in_bulk=True))

    def sweep(self, block: Block) -> Swept:
        """Search each entry's first terms, and check the results on all its terms."""
        with self._cache._snapshot(), few_collections():
            entries = listings(self._cache, block.numbers)
            starts = [target_of(self._cache, listing, SEARCHED_TERMS) for listing in entries]
            Engine(self._context, all_kinds(block.groups)).run(starts)
            self._seek_typos(block.groups, starts)
            targets = map(self._whole, entries, starts)
            rows = [row for target in targets for row in outcome(self._cache, target)]
            for start in starts:
                start.forget()
        noted = self._context.sought
        sought = {n: "".join(f" {k}" for k in noted.pop(n, ()) if k) for n in block.numbers}
        return Swept(rows, sought)

    def _seek_typos(self, groups: Sequence[str], targets: Sequence[Target]) -> None:
        """Try the cheap kinds again on the first rows of the tables that nothing explains."""
        kinds = all_kinds([group for group in groups if group == "tables"])
        engine = Engine(self._context, kinds, _PREFIX_EFFORT)
        tables = [target for target in targets if kinds and is_stated_table(target)]
        for share in _PREFIX_SHARES:
            tables = [target for target in tables if not _is_settled(target)]
            prefixes = ((target, int(share * len(target.terms))) for target in tables)
            seek_near_misses(engine, [(t, n) for t, n in prefixes if n >= _SHORTEST_PREFIX])

    def _whole(self, listing: Listing, start: Target) -> Target:
        """Check on a whole b-file what its first terms suggest, if the limits on work allow."""
        if len(start.terms) < SEARCHED_TERMS or not any(start.verdicts.values()):
            return start
        whole = target_of(self._cache, listing)
        verdicts = start.ranked()[:_CARRIED] + start.ranked(whole=False)[:_CARRIED]
        carry(self._context.source_index, whole, verdicts)
        if not any(whole.verdicts.values()):
            whole.verdicts = start.verdicts
        return whole


@once
def _own_sweeper(path: Path) -> Sweeper:
    cache = Cache(path)
    read_in_bulk(cache)
    return Sweeper.in_bulk(cache)


def sweep_in_worker(path: Path, block: Block) -> Swept:
    """Sweep a block in a process that does nothing else, and keeps its cache open."""
    return _own_sweeper(path).sweep(block)
