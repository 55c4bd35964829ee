"""Candidates for new entries: the likeliest absent relatives of all the cached tables."""

from collections import Counter
from collections.abc import Collection, Sequence
from heapq import heappop, heappush
from itertools import count
from math import log2

from oeiswb.cache.relations import Stored
from oeiswb.cache.store import Cache
from oeiswb.cache.tables import possible_tables
from oeiswb.discover.prospects import Prospect, frequencies, merit_of_name
from oeiswb.discover.relatives import TABLE_OPERATIONS
from oeiswb.discover.results import Candidate
from oeiswb.search.evidence.prices import relatives as prices
from oeiswb.search.lines.operations import Operation
from oeiswb.search.lines.tables import table_of

_TABLES_PER_CANDIDATE = 70
_USUAL_TOP = 20
_RUN, _MOST_SHIFT = 7, 4


def is_wanted(operation: Operation, groups: Collection[str]) -> bool:
    """Tell whether some groups of kinds ask for an operation's results."""
    return ("tables" if operation in TABLE_OPERATIONS else "lines") in groups


def _runs(terms: Sequence[int], is_table: bool) -> set[tuple[int, ...]]:
    """Return what two candidates share if they are the same but for signs and a shift."""
    length = 3 * _RUN if is_table else _RUN
    return {tuple(map(abs, terms[s : s + length])) for s in range(1, _MOST_SHIFT + 1)}


def absent_relatives(
    cache: Cache, groups: Collection[str], rows: Sequence[Stored], top: int
) -> list[Candidate]:
    """Take the likeliest absent relatives in turn. Each makes those like it less attractive.

    A table's fame and name bound the merit of its relatives, and so does each one's `hope`. So a
    table is read, and a relative computed, only when it could come next. The group "paper" alone
    has none: its candidates are compositions.
    """
    if not {"tables", "lines"} & set(groups):
        return []
    tables = possible_tables(cache)
    unread = sorted((prices.FAME * fame + merit_of_name(name), -n) for n, fame, name, _ in tables)
    del unread[: -_TABLES_PER_CANDIDATE * max(top, _USUAL_TOP)]
    waiting: list[tuple[float, int, float, Prospect, Operation, bool]] = []
    counts, arrival = frequencies(rows), count()
    chosen: list[Candidate] = []
    seen: set[tuple[int, ...]] = set()
    taken: Counter[object] = Counter()

    def repetition(prospect: Prospect, operation: Operation) -> float:
        same_table, same_part = taken[prospect.name], taken[prospect.roles[operation].part]
        return prices.SAME_TABLE * log2(1 + same_table) + prices.SAME_PART * log2(1 + same_part)

    while (waiting or unread) and len(chosen) < top:
        if unread and (not waiting or unread[-1][0] > -waiting[0][0]):
            fame, negated = unread.pop()
            table = table_of(cache, -negated)
            if table and (new := Prospect.of(cache, table)):
                for op in (op for op in new.roles if is_wanted(op, groups)):
                    heappush(waiting, (-fame - new.hope(op), next(arrival), fame, new, op, False))
            continue
        last, k, fame, prospect, operation, is_checked = heappop(waiting)
        own = prospect.relative(operation) if is_checked else None
        merit = prospect.merit(operation, own) if own else prospect.hope(operation)
        now = repetition(prospect, operation) - fame - merit
        if now > last + 1e-9:
            heappush(waiting, (now, k, fame, prospect, operation, is_checked))
        elif not own:
            if prospect.offered(operation, prices.FEWEST_TERMS):
                heappush(waiting, (now, k, fame, prospect, operation, True))
        elif seen.isdisjoint(runs := _runs(own.terms, operation in TABLE_OPERATIONS)):
            chosen.append(prospect.candidate(operation, own, counts[operation]))
            seen |= runs
            taken.update([prospect.name, prospect.roles[operation].part])
    return chosen
