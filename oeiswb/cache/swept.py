"""Reading entries for the sweep, and the record of what it has done with them."""

from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from oeiswb.cache.fame import WITHDRAWN
from oeiswb.cache.store import Cache
from oeiswb.core.anumbers import anumber
from oeiswb.formats.records import unframe

_PAGE = 4096  # entries that are read at once, which bounds the memory that b-files take
_ENTRIES = (
    "SELECT number, fame, name, e.first_index, coalesce(d.keywords, s.keywords, ''), e.terms "
    "FROM entries e LEFT JOIN details d USING (number) LEFT JOIN starter s USING (number) "
)


class Listing(NamedTuple):
    """What the sweep reads of an entry."""

    number: int
    fame: float
    name: str
    offset: int | None
    keywords: str
    terms: str


def listings(cache: Cache, numbers: Iterable[int]) -> list[Listing]:
    """Return those of the entries that have terms and are not withdrawn."""
    query = _ENTRIES + "WHERE number IN {} AND fame > ? AND e.terms != ''"
    return [Listing(*row) for row in cache._rows_for(query, numbers, WITHDRAWN)]


def all_listings(cache: Cache) -> Iterator[Listing]:
    """Yield every entry that has terms and is not withdrawn."""
    query = _ENTRIES + "WHERE number > ? AND fame > ? AND e.terms != '' ORDER BY number LIMIT ?"
    last = -1
    while rows := cache._rows(query, last, WITHDRAWN, _PAGE):
        yield from map(Listing._make, rows)
        last = rows[-1][0]


def unused_bfile(cache: Cache, number: int) -> tuple[int, list[str]]:
    """Return the first index and the terms of a b-file that disagrees with its entry, if any."""
    query = "SELECT first_index, terms FROM bfiles WHERE number = ? AND disagreement != ''"
    for first, terms in cache._rows(query + " AND NOT synthesized", number):
        return first, unframe(terms)
    return 0, []


def swept_digests(cache: Cache) -> dict[int, int]:
    """Return the digest that each entry had when a sweep last saw it."""
    return dict(cache._rows("SELECT number, digest FROM swept"))


def unswept(cache: Cache, groups: Collection[str]) -> list[int]:
    """Return the entries on which one of these groups of kinds is still to be tried."""
    lacks = " OR ".join(["instr(kinds, ?) = 0"] * len(groups))
    rows = cache._rows(f"SELECT number FROM swept WHERE {lacks} ORDER BY number", *groups)
    return [number for (number,) in rows]


def seeking(cache: Cache, keys: set[str]) -> set[int]:
    """Return the entries for which the sweep looked for a source with one of these keys."""
    rows = cache._rows("SELECT number, sought FROM swept WHERE sought != ''")
    return {number for number, sought in rows if not keys.isdisjoint(sought.split())}


def mentioning(cache: Cache, numbers: Iterable[int]) -> set[int]:
    """Return the entries whose names mention any of these."""
    query = "SELECT rowid FROM names WHERE names MATCH ?"
    return {row[0] for number in numbers for row in cache._rows(query, anumber(number))}


def read_in_bulk(cache: Cache) -> None:
    """Read without a memory map, which would add its size to each worker's memory."""
    cache._rows("PRAGMA mmap_size = 0")


def fames(cache: Cache, numbers: Iterable[int]) -> dict[int, float]:
    """Return how well known some entries are."""
    return dict(cache._rows_for("SELECT number, fame FROM entries WHERE number IN {}", numbers))
