"""Whether some terms are already an entry: from any position, and with any signs."""

from collections.abc import Sequence
from typing import NamedTuple

from oeiswb.cache.lookups import stored_rows
from oeiswb.cache.store import Cache
from oeiswb.core.integers import to_text
from oeiswb.formats.reading import Filled
from oeiswb.formats.records import frame, length
from oeiswb.lookup.runs import Run, narrowed
from oeiswb.search.evidence.prices.terms import FEWEST_TO_IDENTIFY, IDENTIFYING_TERMS, TELLING_BITS
from oeiswb.search.evidence.surprise import is_degenerate, surprises

_ANCHOR = 8
_SKIPPED = 2  # an entry may leave out so many first terms


class Occurrence(NamedTuple):
    """An entry whose term `position` is the first of the given ones, on `compared` terms.

    Where the entry has them in another form, `differs` says how. `filled` has its values for the
    terms that were typed as unknown.
    """

    number: int
    position: int
    compared: int
    fame: float
    differs: str = ""
    filled: tuple[Filled, ...] = ()


def entries_like(cache: Cache, terms: Sequence[int], *, loosely: bool = False) -> list[Occurrence]:
    """Find the entries that agree with these terms wherever they overlap, likeliest first.

    With `loosely`, signs and the first two terms may differ.

    >>> from oeiswb import Cache
    >>> entries_like(Cache(), [5, 8, 13, 21, 34, 55])[0][:3]
    (45, 6, 6)
    """
    if len(terms) < FEWEST_TO_IDENTIFY or is_degenerate(terms):
        return []
    wanted = [to_text(abs(term) if loosely else term) for term in terms]
    skipped = _SKIPPED if loosely and len(terms) >= _ANCHOR else 0
    sought, bits = wanted[skipped:], surprises(terms[:IDENTIFYING_TERMS])
    telling = next((n for n in range(len(bits)) if sum(bits[:n]) >= TELLING_BITS), len(bits))
    needle = frame(sought)
    found = []
    for number, fame, stored in stored_rows(cache, narrowed(cache, [Run(sought[:_ANCHOR])], None)):
        framed = stored.replace("-", "") if loosely else stored
        place = framed.find(needle)
        if place < 0:  # the entry may end before the terms do
            opening = frame(sought[: max(_ANCHOR, telling - skipped)])
            place = framed.find(opening, max(0, len(framed) - len(needle)))
            while place >= 0 and not needle.startswith(framed[place:]):
                place = framed.find(opening, place + 1)
        if place >= 0:
            position = framed.count(",", 0, place) + 1 - skipped
            compared = min(len(sought), length(framed[place:]))
            if position <= FEWEST_TO_IDENTIFY or compared >= min(
                len(sought), 2 * IDENTIFYING_TERMS
            ):
                found.append(Occurrence(number, position, compared, fame))
    return sorted(found, key=lambda o: (-o.compared, min(abs(o.position - 1), 8) - o.fame))
