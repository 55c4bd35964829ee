"""Reading the relations that `discover --all` stored."""

from collections.abc import Iterable
from hashlib import blake2b
from typing import NamedTuple

from oeiswb.cache.store import Cache


class Stored(NamedTuple):
    """An entry's best recipe. `fingerprint` tells whether the terms behind it have changed."""

    target: int
    recipe: str
    score: float
    compared: int
    fingerprint: str
    sources: tuple[int, ...] = ()


def fingerprint(cache: Cache, numbers: Iterable[int]) -> str:
    """Digest the terms of a relation's entry and sources, as they are now."""
    query = "SELECT terms FROM entries WHERE number IN {} ORDER BY number"
    text = " ".join(terms for (terms,) in cache._rows_for(query, numbers))
    return blake2b(text.encode(), digest_size=16).hexdigest()


def involving(cache: Cache, number: int) -> list[Stored]:
    """Return the relations that build an entry or use it, best first."""
    rows = cache._rows(
        "SELECT * FROM relations WHERE target = ?1 "
        "OR target IN (SELECT target FROM relation_sources WHERE source = ?1) "
        "ORDER BY score DESC, target",
        number,
    )
    return [Stored(*row) for row in rows]


def references(cache: Cache, numbers: Iterable[int]) -> dict[int, set[int]]:
    """Return the entries that each entry refers to, where that is cached."""
    rows = cache._rows_for("SELECT number, refers_to FROM details WHERE number IN {}", numbers)
    return {number: set(map(int, filter(None, text.split(",")))) for number, text in rows}
