"""A sequence that is a line of a cached table: its row sums, a column, its central terms, ...

The terms 1, 2, 6, 24, 120, 720 are the row sums of the Eulerian triangle 1; 1, 1; 1, 4, 1; ...
The screen looks a sequence up in an index of all lines of all tables. A cached table has only a
dozen rows, and many sequences share their first dozen terms, so the solver asks for more.
"""

from collections.abc import Iterator, Sequence
from functools import cache as once
from functools import partial
from math import inf
from typing import NamedTuple

import numpy as np

from oeiswb.cache.store import Cache
from oeiswb.core.vectors import Vector
from oeiswb.entries.indexing import indexing_of
from oeiswb.entries.shape import REGULAR
from oeiswb.recipes.tree import Entry, Recipe, call
from oeiswb.search.context import Context
from oeiswb.search.evidence.costs import recipe_cost, source_costs
from oeiswb.search.evidence.prices import CITED_FAME, FAME_GAP, THRESHOLD
from oeiswb.search.evidence.prices.tables import LINE_RIVAL_FAME
from oeiswb.search.evidence.surprise import is_trivial, surprises
from oeiswb.search.kind import Kind, Lead, Proposal
from oeiswb.search.lines.index import ROWS, LineIndex
from oeiswb.search.lines.operations import Operation, alignments, is_borne_out
from oeiswb.search.lines.tables import (
    stored_rule,
    terms_of,
)
from oeiswb.search.target import Target
from oeiswb.search.views import View
from oeiswb.search.views.table_shapes import (
    is_a_known_table,
    is_stated_table,
)

_MOST_TRIED = 4
_PAIRING = 1 << 40  # above every A-number
_EXTENDED_ROWS = ROWS + 5


class Trace(NamedTuple):
    """A table whose line a sequence may be, on `known` terms, and about the `cost` of that."""

    cost: float
    table: int
    known: int
    operation: Operation

    @property
    def recipe(self) -> Recipe:
        return self.operation.apply(Entry(self.table))

    def continued(self, rule: Recipe) -> Recipe:
        """Return the recipe of the line, with the table continued by a rule."""
        return self.operation.apply(call("continued", Entry(self.table), rule))

    def cuts_rightly(self, cache: Cache) -> bool:
        """Tell whether this is a line of the table as it is shaped, and long enough to count."""
        shape = indexing_of(cache, self.table).shape
        if not shape or (self.operation.width or REGULAR) != shape.width:
            return False
        return self.operation.suits(shape) and is_borne_out(shape, self.known)

    def is_ruled_out(self, cache: Cache) -> bool:
        """Tell whether the table states that it has other rows than the line needs, or none."""
        indexing = indexing_of(cache, self.table)
        if not (shape := indexing.shape):
            return indexing.plain
        return shape.stated and (self.operation.width or REGULAR) != shape.width

    def title(self, cache: Cache) -> str:
        """Name the line, as in "row sums of A008292"."""
        return self.operation.of(Entry(self.table), indexing_of(cache, self.table).shape)


@once
def operation_cost(operation: Operation) -> float:
    """Return the bits that an operation adds to the cost of its table."""
    table = Entry(1)
    return recipe_cost(operation.apply(table), float) - recipe_cost(table, float)


def traces(
    context: Context, targets: Sequence[Target], most: int, fame_gap: float = inf
) -> dict[int, list[Trace]]:
    """Return the cheapest lines that agree modulo the prime, by the place of each target.

    A table is left out if the target is more famous by `fame_gap`, unless it names the table.
    """
    index = context.shared(LineIndex, lambda: LineIndex(context.source_index.cache))
    own_fames = np.array([target.fame for target in targets])
    cited = [place * _PAIRING + n for place, t in enumerate(targets) for n in t.cited]
    found: dict[int, set[Trace]] = {}
    for hits in index.search([target.terms for target in targets]):
        fames = np.where(
            np.isin(hits.places * _PAIRING + hits.tables, cited), CITED_FAME, hits.fames
        )
        costs: Vector = source_costs(fames) + operation_cost(hits.operation)
        kept = np.flatnonzero((own_fames[hits.places] - fames < fame_gap) | (fames == CITED_FAME))
        kept = kept[np.lexsort((hits.tables[kept], costs[kept], hits.places[kept]))]
        ranks = np.arange(len(kept)) - hits.places[kept].searchsorted(hits.places[kept])
        columns = (
            column[kept[ranks < most]].tolist()
            for column in (hits.places, costs, hits.tables, hits.known)
        )
        for place, cost, table, known in zip(*columns, strict=True):
            if table != targets[place].number:
                found.setdefault(place, set()).add(Trace(cost, table, known, hits.operation))
    return {
        place: sorted(own, key=lambda t: (*t[:3], t.operation.title))[:most]
        for place, own in found.items()
    }


def aligned(cache: Cache, line: Recipe, terms: Sequence[int], rows: int = ROWS) -> Recipe | None:
    """Return the recipe that makes some terms from a line, on the line's first rows."""
    return next(alignments(line, terms_of(cache, line, rows), terms), None)


class Lines(Kind[View]):
    """A table that the target's name mentions is taken at its word. Others must pass more tests."""

    name = "lines"
    group = "lines"
    words = "a column, a diagonal, the central terms or the row sums of a cached table"
    effort = 12.0
    relates = True
    least_cost = 8.0
    examples = ("A049118", "A079284", "A132479")
    misses = {"A000027": "a constant or linear line says nothing"}

    def screen(self, views: Sequence[View]) -> Iterator[Lead[View]]:
        plain = [
            view
            for view in views
            if not (is_stated_table(view.target) or is_a_known_table(view.target))
        ]
        targets = [view.target for view in plain]
        found = traces(self.context, targets, _MOST_TRIED, FAME_GAP) if plain else {}
        for place, own in found.items():
            if telling := self._telling(targets[place], own):
                yield Lead(plain[place], telling[0].cost, telling)

    def _telling(self, target: Target, own: list[Trace]) -> list[Trace]:
        """Keep the lines with enough terms to pay for their table, and to tell entries apart."""
        zeros = next((k for k, term in enumerate(target.terms) if term), 0)
        bits = surprises(target.terms[: zeros + ROWS + 1])
        paid = [t for t in own if sum(bits[: zeros + t.known + 1]) - t.cost >= THRESHOLD]
        cited = [trace for trace in paid if trace.table in target.cited]
        if cited or not paid or self._has_rival(target, max(t.known for t in paid)):
            return cited
        return [trace for trace in paid if not self._has_rival(target, trace.known)]

    def solve(self, lead: Lead[View]) -> Iterator[Proposal]:
        """Offer one line of each table. A reader also gets it continued by the table's rule."""
        cache, target = self.context.source_index.cache, lead.view.target
        offered = set()
        for trace in lead.hint:
            if trace.table in offered or not (recipe := aligned(cache, trace.recipe, target.terms)):
                continue
            is_cited = trace.table in target.cited
            if trace.is_ruled_out(cache) if is_cited else not trace.cuts_rightly(cache):
                continue
            rule = self._rule(trace.table) if self.context.thorough or not is_cited else None
            longer = rule and aligned(cache, trace.continued(rule), target.terms, _EXTENDED_ROWS)
            if is_cited or longer or not rule:
                offered.add(trace.table)
                for own in filter(None, [recipe, longer if self.context.thorough else None]):
                    yield Proposal(own, remark=trace.title(cache))

    def _rule(self, table: int) -> Recipe | None:
        """Return the rule that a sweep has stored for a table. It refutes many look-alikes."""
        cache = self.context.source_index.cache
        return self.context.shared((Lines, table), partial(stored_rule, cache, table))

    def _has_rival(self, target: Target, known: int) -> bool:
        """Tell whether a plain rule or a better known entry also has the terms that are checked.

        Row sums that begin like the Catalan numbers are those, and not one of their look-alikes.
        """
        index, shared = self.context.source_index, target.terms[1:known]
        return is_trivial(shared) or any(
            source.number != target.number
            and index.fame(source.number) > target.fame + LINE_RIVAL_FAME
            for source in index.find(dict(enumerate(shared, 1)), most=1)
        )
