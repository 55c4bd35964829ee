"""What can be told of many full entries at once, without reading their text."""

from collections.abc import Iterable
from typing import NamedTuple

from oeiswb.cache.store import Cache


class Outline(NamedTuple):
    """An entry's keywords, and whether it has a formula section."""

    keywords: frozenset[str]
    has_formulas: bool


def outlines(cache: Cache, numbers: Iterable[int]) -> dict[int, Outline]:
    """Return the outlines of those of some entries whose text is cached."""
    query = (
        "SELECT number, keywords, formulas != '' FROM texts JOIN details USING (number) "
        "WHERE number IN {}"
    )
    return {
        number: Outline(frozenset(keywords.split(",")), bool(has_formulas))
        for number, keywords, has_formulas in cache._rows_for(query, numbers)
    }
