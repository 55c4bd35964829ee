"""Reading what `entries/` needs to decide a shape, and narrowing down what may be a table."""

from collections.abc import Iterable

from oeiswb.cache.fame import WITHDRAWN
from oeiswb.cache.store import Cache
from oeiswb.core.anumbers import cited

_TABLE_WORDS = 'triangle OR "triangular array" OR array OR table OR matrix OR "read by" OR "T n k"'
_LINE_WORDS = '"row sums" OR "diagonal sums" OR "antidiagonal sums" OR column OR diagonal'
_FAMOUS_FACTORS = "A007318 OR A000012"  # as in the name "A007318 * A128174"
_KEYWORDS = "SELECT number FROM {} WHERE keywords LIKE '%tabl%' OR keywords LIKE '%tabf%'"


def shape_sources(
    cache: Cache, numbers: Iterable[int]
) -> list[tuple[int, str, int | None, str, str]]:
    """Return the number, name, offset, keywords and stored terms of some entries."""
    query = (
        "SELECT number, name, e.first_index, coalesce(d.keywords, s.keywords, ''), e.terms "
        "FROM entries e LEFT JOIN details d USING (number) LEFT JOIN starter s USING (number) "
        "WHERE number IN {}"
    )
    return cache._rows_for(query, numbers)


def examples_of(cache: Cache, number: int) -> tuple[list[str], list[str]]:
    """Return the lines of an entry's examples, and those of its comments and cross-references."""
    query = "SELECT examples, comments, cross_references FROM texts WHERE number = ?"
    for examples, *remarks in cache._rows(query, number):
        return examples.split("\n"), "\n".join(remarks).split("\n")
    return [], []


def possible_tables(cache: Cache) -> list[tuple[int, float, str, str]]:
    """Return the number, fame, name and stored terms of whatever may be a table.

    Its keywords say so. Or it has none, and its name says so, or another entry's name speaks of
    its rows or columns.
    """
    named = "SELECT rowid FROM names WHERE names MATCH ?"
    numbers = {n for (n,) in cache._rows(named, f"{_TABLE_WORDS} OR {_FAMOUS_FACTORS}")}
    for table in ("details", "starter"):
        numbers.update(n for (n,) in cache._rows(_KEYWORDS.format(table)))
    for (name,) in cache._rows(f"SELECT name FROM entries WHERE number IN ({named})", _LINE_WORDS):
        numbers |= cited(name)
    query = (
        "SELECT number, fame, name, terms FROM entries LEFT JOIN details USING (number) "
        "WHERE number IN {} AND fame > ? "
        "AND (coalesce(keywords, '') = '' OR keywords LIKE '%tabl%' OR keywords LIKE '%tabf%')"
    )
    return cache._rows_for(query, numbers, WITHDRAWN)
