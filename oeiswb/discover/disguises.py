"""Terms that are no entry as they stand, and still not worth one: disguised, or too plain."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from oeiswb.cache.heads import MISSING, WIDTH
from oeiswb.cache.store import Cache
from oeiswb.core.residues import PRIME
from oeiswb.discover.relatives import entries_for
from oeiswb.search.evidence.prices.relatives import SPARE_EQUATIONS
from oeiswb.search.evidence.surprise import is_trivial
from oeiswb.search.sources import SourceIndex

_SPECIAL = 3  # first terms that an entry may define otherwise, or leave out
_PERIODS = (1, 2, 3, 4, 6)
_FEWEST_SHARED = 7
_STRIDES = (2, 3)


def _differences(terms: Sequence[int], step: int = 1) -> list[int]:
    return [y - x for x, y in zip(terms, terms[step:], strict=False)]


def is_plain(terms: Sequence[int]) -> bool:
    """Tell whether terms, but for their signs and the first few, are p(n) + c*r^n or so plain.

    Here p is a polynomial, or one for each residue of n modulo a small number. Differences take
    it away.

    >>> [is_plain([7, 1, *map(f, range(12))]) for f in (lambda n: n**4 // 2, lambda n: n * 3**n)]
    [True, False]
    """
    for rest, start, period in product((terms, list(map(abs, terms))), (0, 1, _SPECIAL), _PERIODS):
        rest = rest[start:]
        while len(rest) >= period + SPARE_EQUATIONS + 1:
            triples = zip(rest, rest[period:], rest[2 * period :], strict=False)
            is_long = len(rest) >= 2 * period + SPARE_EQUATIONS
            if is_long and all(x * z == y * y != 0 for x, y, z in triples):
                return True
            if not any(rest := _differences(rest, period)):
                return True
    return False


def _plus_a_constant(index: SourceIndex, terms: Sequence[int]) -> Iterator[int]:
    """Yield the entries b for which the terms, or their absolute values, are c*b + d."""
    for start, signed in product((0, _SPECIAL), {tuple(terms), tuple(map(abs, terms))}):
        for source in index.find(dict(enumerate(signed[start:], 1)), "affine"):
            shared = min(len(index.terms(source.number)) - source.drop, len(signed) - start)
            if shared >= _FEWEST_SHARED:
                yield source.number


def _sections(index: SourceIndex, terms: Sequence[int]) -> Iterator[int]:
    """Yield the entries that have these terms, up to sign, in every second or third place."""
    sizes = list(map(abs, terms[2:]))
    for stride in _STRIDES:
        for start in range(stride * (_SPECIAL + 2)):
            places = list(zip(range(start, WIDTH, stride), sizes, strict=False))[:_FEWEST_SHARED]
            rows = np.flatnonzero(_is_size(index.residues[places[2][0]], sizes[2]))
            for place, size in places:
                heads = index.residues[place, rows]
                rows = rows[_is_size(heads, size) | (heads == MISSING)]
            for number in index.numbers[rows[:200]].tolist():
                theirs = list(map(abs, index.terms(number)[start::stride][: len(sizes)]))
                if len(theirs) >= _FEWEST_SHARED - 1 and theirs == sizes[: len(theirs)]:
                    yield number


def _is_size(residues: np.ndarray, size: int) -> np.ndarray:
    return np.asarray((residues == size % PRIME) | (residues == -size % PRIME))


def _as_a_whole(cache: Cache, terms: Sequence[int]) -> Iterator[int]:
    index = SourceIndex.of(cache)
    yield from entries_for(cache, terms)
    yield from entries_for(cache, terms[_SPECIAL:])
    yield from _plus_a_constant(index, terms)


def disguised(cache: Cache, terms: Sequence[int]) -> int | None:
    """Return a cached entry of which these terms are a light disguise, if there is one.

    That is a shift, other signs or first terms, a constant factor or summand, interleaved zeros, a
    bisection or a trisection, or the interleaving of two entries.

    >>> from oeiswb import Cache
    >>> disguised(Cache(), [9, 3, 8, 21, 55, 144, 377, 987, 2584, 6765, 17711]) is None
    False
    """
    terms = terms[next((k for k, term in enumerate(terms) if term), 0) :]
    if len(terms) < _FEWEST_SHARED:
        return None
    if number := next(_as_a_whole(cache, terms), None):
        return number
    if number := next(_sections(SourceIndex.of(cache), terms), None):
        return number
    halves = [half for half in (terms[::2], terms[1::2]) if not is_trivial(half)]
    found = [next(entries_for(cache, half), None) for half in halves]
    return found[0] if found and all(found) and len(terms) >= 2 * _FEWEST_SHARED else None
