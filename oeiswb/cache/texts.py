"""Reading and searching the text of full entries."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Literal, NamedTuple

from oeiswb.cache.database import Database
from oeiswb.core.anumbers import anumber
from oeiswb.formats.records import FullText

Field = Literal["comments", "formulas", "cross_references", "author"]

_PAGE = 2000  # entries that are read at once
_TEXT = (
    "comments, formulas, examples, links, books, cross_references, author, EXISTS (SELECT 1 "
    "FROM versions v WHERE v.number = texts.number AND part = 'text' AND shift IS NOT 0)"
)
_ENTRIES = (
    f"SELECT number, name, first_index, keywords, {_TEXT} FROM texts "
    "CROSS JOIN entries USING (number) CROSS JOIN details USING (number) WHERE "
)


class FullEntry(NamedTuple):
    """A full entry without its terms. `offset` is that of the terms in use."""

    number: int
    name: str
    offset: int | None
    keywords: tuple[str, ...]
    text: FullText


def _text(columns: Sequence[Any]) -> FullText:
    *fields, author, outdated = columns
    lines = [tuple(field.split("\n")) if field else () for field in fields]
    return FullText._make([*lines, author, bool(outdated)])


def texts(cache: Database, numbers: Iterable[int]) -> dict[int, FullText]:
    """Return the text of those entries whose whole text is cached."""
    rows = cache._rows_for(f"SELECT number, {_TEXT} FROM texts WHERE number IN {{}}", numbers)
    return {row[0]: _text(row[1:]) for row in rows}


def _pages(cache: Database, numbers: Iterable[int] | None) -> Iterator[list[Any]]:
    if numbers is None:
        last = -1
        while rows := cache._rows(_ENTRIES + "number > ? ORDER BY number LIMIT ?", last, _PAGE):
            yield rows
            last = rows[-1][0]
        return
    ordered = sorted(set(numbers))
    for start in range(0, len(ordered), _PAGE):
        query = _ENTRIES + "number IN {} ORDER BY number"
        yield cache._rows_for(query, ordered[start : start + _PAGE])


def full_entries(cache: Database, numbers: Iterable[int] | None = None) -> Iterator[FullEntry]:
    """Yield, in order, the entries whose whole text is cached: all of them, or those named."""
    for rows in _pages(cache, numbers):
        for number, name, offset, keywords, *text in rows:
            words = tuple(filter(None, keywords.split(",")))
            yield FullEntry(number, name, offset, words, _text(text))


def inferred_offsets(cache: Database) -> frozenset[int]:
    """Return the entries whose offset no file states: it was moved along with their terms."""
    query = (
        "SELECT number FROM versions WHERE part = 'offset' AND shift != 0 "
        "AND number NOT IN (SELECT number FROM bfiles WHERE disagreement = '')"
    )
    return cache._kept(inferred_offsets, lambda: frozenset(n for (n,) in cache._rows(query)))


def count(cache: Database) -> int:
    """Count the entries whose whole text is cached."""
    return int(cache._rows("SELECT count(*) FROM texts")[0][0])


def matching(cache: Database, field: Field, expression: str) -> set[int]:
    """Return the entries in which one field matches a query of FTS5."""
    query = "SELECT rowid FROM passages WHERE passages MATCH ?"
    return {number for (number,) in cache._rows(query, f"{field} : ({expression})")}


def citing(cache: Database, number: int) -> set[int]:
    """Return the other entries whose name, comments, formulas or cross-references cite one."""
    query = " UNION ".join(
        f"SELECT rowid FROM {t} WHERE {t} MATCH ?1" for t in ("names", "passages")
    )
    return {found for (found,) in cache._rows(query, anumber(number))} - {number}
