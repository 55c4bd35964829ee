"""The entries that a draft may name under "Cf.", each on the evidence that a formula would need."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import dropwhile
from operator import eq, not_

from oeiswb.cache.store import Cache
from oeiswb.discover.profile import Profile
from oeiswb.discover.results import Relation, Relative
from oeiswb.entries.indexing import indexing_of
from oeiswb.entries.shape import Shape
from oeiswb.recipes.formulas import famous
from oeiswb.search.evidence.prices import SWEEP_THRESHOLD
from oeiswb.search.evidence.surprise import surprises
from oeiswb.search.lines.operations import is_borne_out

_MOST_USERS = 5
_MOST_RELATIVES = 12
_CHOICE_BITS = 10.0  # for picking an entry that is not famous, among those that begin so plainly


def _alike(first: Sequence[int], second: Sequence[int]) -> bool:
    """Tell whether two lists agree as far as both go, apart from leading zeros."""
    return all(map(eq, *(dropwhile(not_, terms) for terms in (first, second))))


def _has_evidence(cache: Cache, relative: Relative, shape: Shape) -> bool:
    """Tell whether a relative and its entry share enough terms, and surprising ones."""
    assert relative.number
    if not is_borne_out(shape, relative.cached):
        return False
    if relative.kind == "lines" and indexing_of(cache, relative.number).shape:
        return False  # a line that looks like a table's first rows is an accident
    shared = relative.terms[: len(cache.sequence(relative.number).terms)]
    if relative.number in famous.SEQUENCES:
        return sum(surprises(shared)) >= SWEEP_THRESHOLD - _CHOICE_BITS
    return sum(surprises(shared)) >= SWEEP_THRESHOLD + _CHOICE_BITS


def related(cache: Cache, known: Profile, trusted: Iterable[Relation]) -> Iterator[tuple[int, str]]:
    """Yield the related entries, each with words for what it is to this one.

    Of the entry's own matches, only the `trusted` ones lend their sources.
    """
    shape = indexing_of(cache, known.entry.number).shape
    natural = [
        relative
        for relative in known.relatives
        if shape and relative.exact and "read as" not in relative.operation
        if _has_evidence(cache, relative, shape)
    ]
    for relative in natural[:_MOST_RELATIVES]:
        assert relative.number
        same = _alike(cache.sequence(relative.number).terms, relative.terms)
        yield relative.number, f"{'' if same else 'essentially the '}{relative.operation}"
    for relation in trusted:
        yield from ((number, "") for number in relation.sources)
    if known.entry.number not in famous.SEQUENCES:  # which thousands of entries are built from
        yield from ((relation.number, "") for relation in known.used_by[:_MOST_USERS])
