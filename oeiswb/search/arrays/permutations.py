"""The screen for terms that are an entry's own, in another order.

Nothing in such terms has to repeat. So each permutation is undone, and the first terms of the
result are looked up by a hash among the first terms of all entries.
"""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from oeiswb.cache.heads import MISSING
from oeiswb.core.vectors import Vector
from oeiswb.entries.smoothness import is_sorted
from oeiswb.guess.modular import WEIGHTS
from oeiswb.search.arrays.array_kind import Block, pairs
from oeiswb.search.context import Context
from oeiswb.search.evidence.prices.terms import FEW_VALUES
from oeiswb.search.evidence.surprise import is_sparse
from oeiswb.search.keys import KeyIndex
from oeiswb.search.sources import DROPS, SourceIndex
from oeiswb.search.views import View

_HASHED_TERMS = (21, 12)  # the shorter hash serves where a target is too short for the longer
_FOR_FEW_VALUES = 24  # permutations that the sweep tries on a table with few distinct values
_ODD_WEIGHTS = [np.uint32(8 * weight + 1) for weight in WEIGHTS]  # invertible modulo 2^32


def _hashes(residues: Vector, places: Vector) -> Vector:
    """Return sum of weight(k) * t(places(k)) modulo 2^32, for each row of places and column t."""
    keys = np.zeros((len(places), residues.shape[1]), np.uint32)
    for k in range(places.shape[1]):
        keys += (residues.view(np.uint32) * _ODD_WEIGHTS[k])[places[:, k]]
    return keys


def _entry_hashes(source_index: SourceIndex, size: int) -> KeyIndex:
    """Index every entry's first terms, with up to two of them dropped."""
    residues = source_index.residues
    keys = np.zeros((DROPS, residues.shape[1]), np.uint32)
    for k in range(size):
        keys += residues[k : k + DROPS].view(np.uint32) * _ODD_WEIGHTS[k]
    kept = keys[residues[size - 1 : size - 1 + DROPS] != MISSING]
    return KeyIndex(kept, np.zeros(len(kept), np.uint32))


def _worth_undoing(view: View, width: int, count: int, thorough: bool) -> int:
    """Return how many of `count` permutations, cheapest first, are worth undoing on a view.

    A sorted sequence needs none, since it is what others are rearranged from. Terms with few values
    get few in the sweep: one of many permutations will always make them begin like some entry.
    """
    head = view.terms[: _HASHED_TERMS[0]]
    if is_sorted(head) and is_sorted(view.terms[:width]):
        return 0
    if thorough or count == 1 or (len(set(head)) > FEW_VALUES and not is_sparse(head)):
        return count
    return 0 if view.target.is_ordinary_entry else _FOR_FEW_VALUES


def permuted_entries(context: Context, block: Block, places: Vector) -> Iterator[tuple[int, int]]:
    """Yield each permutation with each column that it seems to turn into an entry.

    In permutation r, the source's term k stands at `places[r, k]`, all counted from 0.
    """
    width, lengths = block.shapes.width, block.lengths
    counts = [_worth_undoing(view, width, len(places), context.thorough) for view in block.views]
    promising = np.arange(len(places))[:, None] < np.array(counts)
    needed_before = np.full(len(places), width)
    for size in (size for size in _HASHED_TERMS if size <= width):
        needed = places[:, :size].max(axis=1)
        usable = promising & (needed[:, None] < lengths) & (needed_before[:, None] >= lengths)
        rows, columns = np.flatnonzero(usable.any(axis=1)), np.flatnonzero(usable.any(axis=0))
        needed_before = needed
        if not len(rows):
            continue
        part = np.ascontiguousarray(block.residues[:, columns])
        keys = _hashes(part, places[rows, :size])
        moved = keys != _hashes(part, np.arange(size)[None])
        entries = context.shared(
            (_entry_hashes, size), partial(_entry_hashes, context.source_index, size)
        )
        row, column = divmod(entries.present(keys.ravel()), len(columns))
        keep = usable[rows[row], columns[column]] & moved[row, column]
        yield from pairs(rows[row[keep]], columns[column[keep]])


def source_terms(places: Sequence[int], terms: Sequence[int]) -> dict[int, int]:
    """Undo a permutation: return the source's terms by position, as far as the terms show them.

    >>> source_terms([0, 2, 1, 5, 4, 3], [2, 5, 3, 13])
    {1: 2, 2: 3, 3: 5, 6: 13}
    """
    known = min(len(terms), len(places))
    return {position: terms[place] for position, place in enumerate(places, 1) if place < known}


def mirror_places(width: int) -> Vector:
    """Return the permutation that reverses each row of a triangle. `width` stands for "later".

    >>> mirror_places(8).tolist()
    [0, 2, 1, 5, 4, 3, 8, 8]
    """
    places: list[int] = []
    row_length = 1
    while len(places) < width:
        places += reversed(range(len(places), len(places) + row_length))
        row_length += 1
    return np.minimum(places[:width], width)
