"""`show`: an entry, with the stored relations that still hold, and its place among the tables."""

from collections.abc import Sequence
from itertools import islice
from typing import Any, NamedTuple

from oeiswb.cache.relations import Stored, building, chosen_candidates, using
from oeiswb.cache.stamps import fingerprint
from oeiswb.cache.store import Cache, CachedEntry
from oeiswb.core.anumbers import CREDIT, anumber, link
from oeiswb.core.integers import to_text
from oeiswb.discover import freshness
from oeiswb.discover.confirming import reviewed
from oeiswb.discover.lacking import read_against_entries
from oeiswb.discover.relatives import relatives
from oeiswb.discover.reporting import best_matches, relations, reversal, saying, suspect
from oeiswb.discover.results import Candidate, Relation, Relative, Suspect
from oeiswb.discover.sweeper import Block, Sweeper
from oeiswb.entries.indexing import indexing_of
from oeiswb.entries.shape import Indexing
from oeiswb.kinds.lines.tracing import aligned, traces
from oeiswb.recipes.tree import Entry, sources, undropped
from oeiswb.search.context import Context
from oeiswb.search.engine.stating import indexed_as, stated
from oeiswb.search.evidence.prices import SWEEP_THRESHOLD
from oeiswb.search.evidence.surprise import is_trivial, surprises
from oeiswb.search.kind import GROUPS
from oeiswb.search.lines.tables import Table, entry_target, table_of, terms_of
from oeiswb.search.sources import SourceIndex
from oeiswb.search.views.table_shapes import is_stated_table

_TEXT_KEYS = ("comments", "formulas", "examples", "links", "references", "cross_references")
_TABLES_TRIED = 12
_TABLES_SHOWN = 5
_CANDIDATES_SHOWN = 5


class Profile(NamedTuple):
    """`outdated` counts the stored relations that changed terms have broken.

    A `table` has `relatives`: those of its lines, mirror image and inverse that are entries. Any
    other entry may be a `line_of` some tables, of which the best known are listed. Unless
    the entry was `searched` in full, `explain` may find more than it is `built_from`.
    """

    entry: CachedEntry
    built_from: list[Relation]
    used_by: list[Relation]
    outdated: int
    names: dict[int, str]
    suspects: Sequence[Suspect] = ()
    relatives: Sequence[Relative] = ()
    line_of: Sequence[Relation] = ()
    table: Table | None = None
    searched: bool = False
    indexing: Indexing = Indexing()
    candidates: Sequence[Candidate] = ()

    @property
    def text_note(self) -> str:
        """Say why the entry's text is missing, or why it may not suit the terms, if that is so."""
        if self.entry.text is None:
            return (
                "The full entry, with its offset, comments and formulas, is not cached. "
                "`oeiswb sync --full` gets every entry in full, and "
                f"`oeiswb fetch {anumber(self.entry.number)}{self._refresh}` gets this one."
            )
        return self.entry.text.outdated * (
            "The text is older than the terms, which now begin differently, so its formulas may "
            "count from another place. `oeiswb sync --full` renews it."
        )

    @property
    def _refresh(self) -> str:
        """An earlier release may have fetched the entry, and kept only a part of it."""
        return " --refresh" * (self.entry.references is not None)

    def as_json(self) -> dict[str, Any]:
        entry, shape = self.entry, self.indexing.shape
        return {
            "id": anumber(entry.number),
            "name": entry.name,
            "offset": entry.offset,
            "terms": list(map(to_text, entry.terms)),
            "computed": entry.computed,
            "origin": entry.origin and entry.origin._asdict(),
            "keywords": entry.keywords,
            "references": entry.references and list(map(anumber, entry.references)),
            "citations": entry.citations,
            "notes": entry.bfile_notes,
            "text": entry.text and {key: list(getattr(entry.text, key)) for key in _TEXT_KEYS},
            "author": entry.text and entry.text.author,
            "shape": shape and shape.as_json(),
            "built_from": [relation.as_json() for relation in self.built_from],
            "used_by": [relation.as_json() for relation in self.used_by],
            "outdated_relations": self.outdated,
            "suspects": [suspect.as_json() for suspect in self.suspects],
            "relatives": [relative.as_json() for relative in self.relatives],
            "line_of": [relation.as_json() for relation in self.line_of],
            "link": link(entry.number),
            "credit": CREDIT,
        }


def _line_of(cache: Cache, number: int, known: set[int]) -> list[Relation]:
    """Return the best known tables that have an entry as a line, other than the `known` ones."""
    target = entry_target(cache, number)
    if not target or is_stated_table(target) or is_trivial(target.terms):
        return []
    found: dict[int, Relation] = {}
    for trace in traces(Context(SourceIndex.of(cache)), [target], _TABLES_TRIED).get(0, ()):
        recipe = aligned(cache, trace.recipe, target.terms)
        if (
            not recipe
            or trace.table in known
            or trace.table in found
            or not trace.cuts_rightly(cache)
        ):
            continue
        terms = terms_of(cache, recipe, len(target.terms))
        score = sum(surprises(terms)) - trace.cost
        if score >= SWEEP_THRESHOLD and terms == target.terms[: len(terms)]:
            formula = stated(cache, recipe, number)
            found[trace.table] = Relation(
                *(number, str(indexed_as(recipe, formula)), score, len(terms), None),
                *(formula.text, formula.indexing),
                kind="lines",
                sources=(trace.table,),
                unchecked=len(target.terms) - len(terms),
                remark=trace.title(cache),
            )
    return list(found.values())[:_TABLES_SHOWN]


def _candidates(cache: Cache, number: int) -> list[Candidate]:
    """Return the best of the last sweep's candidates that are built from an entry."""
    stored = [keys for keys in chosen_candidates(cache) or () if anumber(number) in keys["sources"]]
    current = (freshness.current_candidate(cache, keys) for keys in stored)
    return list(islice(filter(None, current), _CANDIDATES_SHOWN))


def _explained(cache: Cache, number: int) -> list[Stored]:
    """Return those answers of `explain` that have the evidence which a sweep asks for."""
    from oeiswb.explain.driver import explain

    terms = len(cache.sequence(number).terms)
    return [
        Stored(
            target=number,
            group=answer.kind,
            rank=rank,
            method="",
            recipe=str(answer.recipe),
            formula=answer.formula,
            indexing=answer.statement.indexing,
            remark=answer.remark.partition("\n")[0],
            sources=tuple(sources(answer.recipe)),
            score=answer.score,
            compared=answer.compared,
            unchecked=terms - answer.compared,
            priority=0.0,
            fingerprint=fingerprint(cache, [number, *sources(answer.recipe)]),
        )
        for rank, answer in enumerate(explain(cache, anumber(number)).matches)
        if answer.score >= SWEEP_THRESHOLD and not isinstance(undropped(answer.recipe)[0], Entry)
    ]


def _searched(cache: Cache, number: int, quick: bool) -> list[Stored]:
    """Sweep an entry by itself. Unless `quick`, put the answers of `explain` before the sweep's."""
    swept = Sweeper(SourceIndex.of(cache)).sweep(Block(GROUPS, [number])).rows
    explained = [] if quick else _explained(cache, number)
    return explained + [row._replace(rank=row.rank + len(explained)) for row in swept]


def profile(
    cache: Cache, entry: str | int, *, search: bool = False, quick: bool = False
) -> Profile:
    """Gather what is known of an entry. Its lines are looked up even before a sweep.

    With `search`, its formulas are sought afresh, as `explain` and a sweep would, and nothing is
    stored. This is the one answer that `show`, the page and `draft` give. A `quick` search is the
    sweep's part alone.
    """
    with cache._snapshot():
        cached = cache.entry(entry)
        number = cached.number
        searches = search and bool(cached.terms)
        own = _searched(cache, number, quick) if searches else building(cache, [number])
        uses = using(cache, [number])
        stored = [row for row in own + uses if row.is_match]
        current = [row for old in stored if (row := freshness.current(cache, old))]
        built_from = best_matches(row for row in current if row.target == number)
        said = set(map(reversal, built_from))
        used_by = [r for r in current if r.target != number and saying(r) not in said]
        used_by.sort(key=lambda row: (-row.score, row.target))
        odd = filter(None, (freshness.current(cache, row) for row in own if row.place))
        suspects = reviewed(cache, map(suspect, odd))
        table = table_of(cache, number, own)
        kin = [r for r in relatives(cache, table).values() if r.number] if table else []
        used = {n for row in built_from for n in row.sources}
        line_of = [] if table else _line_of(cache, number, used)
        mentioned = {n for row in current for n in (row.target, *row.sources)}
        mentioned.update(*(r.sources for r in line_of), (r.number for r in kin if r.number))
        return Profile(
            cached,
            read_against_entries(cache, relations(cache, built_from, current)),
            relations(cache, used_by),
            len(stored) - len(current),
            cache.names(mentioned),
            suspects[:1],
            kin,
            read_against_entries(cache, line_of),
            table,
            searches and not quick,
            indexing_of(cache, number),
            _candidates(cache, number),
        )
