"""Whether some terms are already an entry: from any position, and with any signs."""

from collections.abc import Sequence
from typing import NamedTuple

from oeiswb.cache.store import Cache
from oeiswb.core.integers import to_text
from oeiswb.formats.records import unframe
from oeiswb.search.evidence import is_degenerate, surprises
from oeiswb.search.runs import Run, narrowed, stored_rows

_ANCHOR = 8
_FEWEST = 5
_SKIPPED = 2  # an entry may leave out so many first terms
_LONG = 12  # an entry that ends must have agreed on so many terms, or on terms as surprising
_TELLING_BITS = 40
_PLACES_PER_ENTRY = 20


class Occurrence(NamedTuple):
    """An entry whose term `position` is the first of the given ones, on `compared` terms."""

    number: int
    position: int
    compared: int
    fame: float


def entries_like(cache: Cache, terms: Sequence[int], *, loosely: bool = False) -> list[Occurrence]:
    """Find the entries that agree with these terms wherever they overlap, likeliest first.

    With `loosely`, signs and the first two terms may differ.

    >>> from oeiswb import Cache
    >>> entries_like(Cache(), [5, 8, 13, 21, 34, 55])[0][:3]
    (45, 6, 6)
    """
    if len(terms) < _FEWEST or is_degenerate(terms):
        return []
    wanted = [to_text(abs(term) if loosely else term) for term in terms]
    skipped = _SKIPPED if loosely and len(terms) >= _ANCHOR else 0
    anchor = wanted[skipped : skipped + _ANCHOR]
    needle, bits = f",{','.join(anchor)},", surprises(terms[:_LONG])
    found = []
    for number, fame, stored in stored_rows(cache, narrowed(cache, [Run(anchor)], None)):
        framed = stored.replace("-", "") if loosely else stored
        place = framed.find(needle)
        for _ in range(_PLACES_PER_ENTRY):
            if place < 0:
                break
            own = unframe(framed[place:], len(wanted) - skipped)
            count = skipped + len(own)
            telling = count >= min(len(wanted), _LONG) or sum(bits[:count]) >= _TELLING_BITS
            if telling and own == wanted[skipped:count]:
                position = framed.count(",", 0, place) + 1 - skipped
                found.append(Occurrence(number, position, len(own), fame))
                break
            place = framed.find(needle, place + 1)
    return sorted(found, key=lambda o: (-o.compared, min(abs(o.position - 1), 8) - o.fame))
