"""Naming the sources that have been read off an array."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import count, islice, product, takewhile

from oeiswb.recipes.tree import Call, Listed, Recipe
from oeiswb.search.arrays.shapes import fill
from oeiswb.search.finder import Finder

ALTERNATIVES = 4  # recipes of one shape that are put to the judge


def written_out(wanted: Mapping[int, int]) -> Listed:
    """List a source that is not cached, up to its first term that the array does not show.

    >>> print(written_out({1: 17, 2: 4, 4: 23}))
    [17, 4]
    """
    return Listed(tuple(wanted[p] for p in takewhile(wanted.__contains__, count(1))))


def with_sources(
    finder: Finder, template: Call, wanted: Sequence[Mapping[int, int]], order: Call
) -> Iterator[Call]:
    """Fill a template with sources that have the wanted terms, by position, likeliest first.

    A thorough search writes out a source that it cannot name.
    """
    choices: list[list[Recipe]] = []
    for terms in wanted:
        found: list[Recipe] = [source.recipe for source in finder.find(terms)]
        if not found and not (finder.thorough and 1 in terms):
            return
        choices.append(found or [written_out(terms)])
    for sources in islice(product(*choices), ALTERNATIVES):
        yield fill(template, sources, order)
