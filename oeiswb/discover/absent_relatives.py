"""Candidates for new entries: relatives of a table that is in the OEIS, which the cache lacks.

A candidate's merit is log2 of the chance that a contributor would add it: the fame of its table,
which is about log2 of the number of entries that cite it, plus log2 of the share of tables like it
for which that relative is an entry.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from functools import cache as once
from heapq import heapify, heappop, heappush
from math import log2

from oeiswb.cache.relations import Stored
from oeiswb.cache.store import Cache
from oeiswb.cache.swept import fames
from oeiswb.core.anumbers import anumber
from oeiswb.discover.candidates import CANDIDATE_TERMS
from oeiswb.discover.relatives import OPERATIONS, TABLE_OPERATIONS, relative, suits
from oeiswb.discover.results import Candidate, Relative
from oeiswb.kinds.lines.tracing import operation_cost
from oeiswb.recipes.offsets import by_position
from oeiswb.recipes.parser import parse
from oeiswb.recipes.tree import Entry, Recipe, walk
from oeiswb.search.engine.stating import indexed_as, stated
from oeiswb.search.evidence.prices.ranking import PRIOR_TABLES, RELATIVE_BITS, REPEAT_RELATIVE_BITS
from oeiswb.search.evidence.surprise import is_trivial, surprises
from oeiswb.search.lines.operations import Operation
from oeiswb.search.lines.tables import Table, entry_target, table_of
from oeiswb.search.target import Target
from oeiswb.search.views.table_shapes import is_square, is_stated_table

_ANY_TABLE = Entry(1)
_OPERATION_OF = {operation.apply(_ANY_TABLE): operation for operation in OPERATIONS}
_TABLES_PER_CANDIDATE = 10
_TRIES_PER_CANDIDATE = 60
_RUN, _MOST_SHIFT = 20, 4


@once
def _operation_in(recipe: str) -> Operation | None:
    parts = (part for part in walk(by_position(parse(recipe))) if isinstance(part, Recipe))
    return next((_OPERATION_OF[p] for p in parts if p in _OPERATION_OF), None)


class Frequencies:
    """How often each relative is an entry, for triangles and for arrays, by a sweep's rows."""

    def __init__(self, cache: Cache, rows: Iterable[Stored]) -> None:
        links = [r for r in rows if r.is_match and len(r.sources) == 1 and '"' not in r.recipe]
        names = cache.names({row.sources[0] for row in links})
        pairs = set()
        for row in links:
            text = row.recipe.replace(anumber(row.sources[0]), str(_ANY_TABLE))
            if row.group != "sequences" and (operation := _operation_in(text)):
                pairs.add((row.sources[0], operation))
        self._counts = Counter((is_square(Target((), name=names[n])), op) for n, op in pairs)

    def merit(self, table: Table, operation: Operation) -> float:
        """Return log2 of about how many tables of this shape have that relative as an entry."""
        prior = PRIOR_TABLES * 2 ** -operation_cost(operation) / (1 + OPERATIONS.index(operation))
        return log2(self._counts[table.square, operation] + prior)

    def reason(self, table: Table, operation: Operation, own: Relative) -> str:
        """Say why a relative is worth a look, and which of its terms rest on a conjecture."""
        shape = "array" if table.square else "triangle"
        text = f"{anumber(table.number)} is an entry"
        if (count := self._counts[table.square, operation]) > 1:
            text += f", and {count:,} {shape}s have this relative as one"
        if len(own.terms) > own.cached:
            text += f"; terms after the first {own.cached} rest on a conjectured rule"
        return text


def is_acceptable(table: Table, operation: Operation, own: Relative) -> bool:
    """Tell whether an absent relative has a name that an editor would know, and some content."""
    if own.number or (table.square and not operation.array_title):
        return False
    if any(is_trivial(own.terms[start::2]) for start in (0, 1)):
        return False  # it is its other bisection, padded
    if operation not in TABLE_OPERATIONS and 2 * own.terms.count(0) > len(own.terms):
        return False  # it is a sequence with zeros put between its terms
    return sum(surprises(own.terms)) >= RELATIVE_BITS


def candidate(cache: Cache, own: Relative, reason: str) -> Candidate:
    """Make a candidate of a relative. Its formula speaks of the table, and not of the rule."""
    formula = stated(cache, own.plain, own.table)
    name = f"{own.title[0].upper()}{own.title[1:]}."
    recipe = indexed_as(own.recipe, formula)
    return Candidate(recipe, own.terms, reason, name, formula.text, formula.indexing, own.kind)


def _runs(terms: Sequence[int]) -> set[tuple[int, ...]]:
    """Return what two candidates share if they are the same but for signs and a shift."""
    return {tuple(map(abs, terms[start : start + _RUN])) for start in range(_MOST_SHIFT + 1)}


def _best_known_tables(cache: Cache, rows: Sequence[Stored], most: int) -> dict[Table, float]:
    """Return the tables that have a rule, with their fame."""
    ruled = fames(cache, {row.target for row in rows if row.is_match and row.formula[:1] == "T"})
    tables: dict[Table, float] = {}
    for number in sorted(ruled, key=lambda number: -ruled[number]):
        target = entry_target(cache, number)
        table = table_of(cache, number) if target and is_stated_table(target) else None
        if table and table.rule:
            tables[table] = ruled[number]
        if len(tables) == most:
            break
    return tables


def absent_relatives(
    cache: Cache, groups: Collection[str], rows: Sequence[Stored], top: int
) -> list[Candidate]:
    """Take the likeliest absent relatives in turn. Each makes those like it less attractive.

    The group "paper" alone has none: its candidates are compositions.
    """
    if not {"tables", "lines"} & set(groups):
        return []
    frequencies = Frequencies(cache, rows)
    operations = [
        op for op in OPERATIONS if ("tables" if op in TABLE_OPERATIONS else "lines") in groups
    ]
    options = [
        (fame + frequencies.merit(table, operation), table, operation)
        for table, fame in _best_known_tables(cache, rows, _TABLES_PER_CANDIDATE * top).items()
        for operation in operations
        if suits(operation, table)
    ]
    waiting = [(-merit, k) for k, (merit, _, _) in enumerate(options)]
    heapify(waiting)
    chosen: list[Candidate] = []
    seen: set[tuple[int, ...]] = set()
    taken: Counter[object] = Counter()
    tries = _TRIES_PER_CANDIDATE * top
    while waiting and tries and len(chosen) < top:
        last, k = heappop(waiting)
        merit, table, operation = options[k]
        now = REPEAT_RELATIVE_BITS * log2((1 + taken[table]) * (1 + taken[operation])) - merit
        if now > last:
            heappush(waiting, (now, k))
            continue
        own, tries = relative(cache, table, operation), tries - 1
        if not own or seen & _runs(own.terms) or len(own.terms) < CANDIDATE_TERMS:
            continue
        if is_acceptable(table, operation, own):
            chosen.append(candidate(cache, own, frequencies.reason(table, operation, own)))
            seen |= _runs(own.terms)
            taken.update([table, operation])
    return chosen
