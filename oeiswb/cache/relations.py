"""Reading what `discover --all` stored: relations, near misses and candidates."""

import json
from collections.abc import Collection, Iterable
from typing import Any, NamedTuple

from oeiswb.cache.store import Cache


class Stored(NamedTuple):
    """A recipe for an entry. `fingerprint` tells whether the entries behind it have changed.

    `method` is the kind that found it, and `group` that kind's group, such as "tables". An
    entry's best has `rank` 0. `priority` orders findings for a contributor, and is 0 for one
    that is of no use. A near miss has a `first_difference`, where the entry `has` one term and the
    recipe gives another `value`. If that term is a suspect, `place` names it, as in "T(9,4)".
    A doubtful match has a sorted entry, and a recipe that stops being sorted at `unsorted_at`.
    """

    target: int
    group: str
    rank: int
    method: str
    recipe: str
    formula: str
    indexing: str
    remark: str
    sources: tuple[int, ...]
    score: float
    compared: int
    unchecked: int
    priority: float
    fingerprint: str
    first_difference: int | None = None
    has: str | None = None
    value: str | None = None
    place: str | None = None
    unsorted_at: int | None = None

    @property
    def is_match(self) -> bool:
        return not (self.first_difference or self.unsorted_at)


_SOURCES = Stored._fields.index("sources")


def _stored(rows: Iterable[tuple[Any, ...]]) -> list[Stored]:
    def listed(text: str) -> tuple[int, ...]:
        return () if text == "[]" else tuple(json.loads(text))

    return [Stored._make((*r[:_SOURCES], listed(r[_SOURCES]), *r[_SOURCES + 1 :])) for r in rows]


def of_groups(cache: Cache, groups: Collection[str]) -> list[Stored]:
    """Return all that the kinds of some groups found."""
    query = "SELECT * FROM relations WHERE kind IN (SELECT value FROM json_each(?))"
    return _stored(cache._rows(query, json.dumps(list(groups))))


def building(cache: Cache, numbers: Iterable[int]) -> list[Stored]:
    """Return what was found for some entries, each one's best first."""
    query = "SELECT * FROM relations WHERE target IN {} ORDER BY target, rank, score DESC"
    return _stored(cache._rows_for(query, numbers))


def using(cache: Cache, numbers: Collection[int]) -> list[Stored]:
    """Return what was found with any of some entries as a source."""
    users = cache._rows_for("SELECT target FROM relation_sources WHERE source IN {}", numbers)
    wanted = set(numbers)
    found = building(cache, {target for (target,) in users})
    return [stored for stored in found if not wanted.isdisjoint(stored.sources)]


def chosen_candidates(cache: Cache, request: str | None = None) -> list[dict[str, Any]] | None:
    """Return the stored candidates, if there are any and they answer this request."""
    rows = cache._rows(
        "SELECT chosen FROM candidates WHERE request = coalesce(?, request)", request
    )
    return json.loads(rows[0][0]) if rows else None


def references(cache: Cache, numbers: Iterable[int]) -> dict[int, set[int]]:
    """Return the entries that each entry refers to, where that is cached."""
    rows = cache._rows_for("SELECT number, refers_to FROM details WHERE number IN {}", numbers)
    return {number: set(map(int, filter(None, text.split(",")))) for number, text in rows}
