"""An entry's offset and shape: from its keywords, name and example, and only then its terms."""

from collections.abc import Collection, Iterable, Sequence

from oeiswb.cache.store import Cache
from oeiswb.cache.swept import Listing, listings
from oeiswb.core.anumbers import number_of
from oeiswb.entries import names
from oeiswb.entries.shape import REGULAR, Indexing, Shape
from oeiswb.entries.smoothness import roughness
from oeiswb.entries.widths import row_lengths
from oeiswb.formats.records import integers


def indexing(
    name: str,
    terms: Sequence[int],
    offset: int | None = None,
    keywords: Collection[str] = (),
    examples: Sequence[str] = (),
) -> Indexing:
    """Decide from what is known of an entry. Without `keywords`, only the dumps are known."""
    if not ("tabl" in keywords or "tabf" in keywords or names.names_a_table(name)):
        return Indexing(offset, offset is not None, None, bool(keywords))
    square = names.names_a_square(name) and "tabf" not in keywords
    stated = square or "tabl" in keywords
    width = REGULAR if stated else roughness(terms).ranked[0]
    lengths = row_lengths(width, len(terms))
    if square:
        shape = Shape("array", names.named_direction(name), lengths, stated, width, offset)
    else:
        shape = Shape(
            "triangle" if width == REGULAR else "irregular", None, lengths, stated, width, offset
        )
    return Indexing(offset, offset is not None, shape)


def listed_indexing(cache: Cache, listing: Listing) -> Indexing:
    """Decide for an entry that has been read already, as in a sweep."""
    keywords = listing.keywords.split(",") if listing.keywords else ()
    return indexing(listing.name, integers(listing.terms), listing.offset, keywords)


def indexings(cache: Cache, numbers: Iterable[int]) -> dict[int, Indexing]:
    """Decide for those of some entries that are cached."""
    return {own.number: listed_indexing(cache, own) for own in listings(cache, numbers)}


def indexing_of(cache: Cache, entry: str | int) -> Indexing:
    """Decide for one entry. Of one that is not cached, nothing is known."""
    number = number_of(entry)
    return indexings(cache, [number]).get(number, Indexing())
