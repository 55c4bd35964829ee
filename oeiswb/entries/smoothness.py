"""Guessing a table's rows from its terms alone.

A list of terms does not say where its rows end. But cut in the right places, a table changes
smoothly down its columns and along its diagonals, and cut in wrong places it does not.
"""

from collections.abc import Sequence
from functools import lru_cache
from math import inf, log2
from typing import NamedTuple

from oeiswb.entries.widths import FAST_WIDTHS, WIDTHS, row_starts

FEWEST_CELLS = 10

_TRIED = (*WIDTHS, *FAST_WIDTHS)
_MEASURED_TERMS = 66
_STRIDES = (1, 2, 3, 4)  # a list that is smooth in one of these is a few sequences taken in turn
_UNEVEN_HANDICAP = 1.15  # uneven rows must be smoother than a triangle's by this factor
_RARITY_HANDICAP = 0.03  # and by this much more for each commoner width

_Triples = list[tuple[int, int, int]]


class Roughness(NamedTuple):
    """The mean second difference of log|term|: `along` the list, and in each way to cut it."""

    along: float
    by_width: dict[str, float]

    @property
    def ranked(self) -> list[str]:
        """Return the widths, smoothest first."""
        return sorted(self.by_width, key=self.by_width.__getitem__)


@lru_cache(2048)
def _lines(width: str, length: int) -> tuple[_Triples, _Triples]:
    """Return the places of all three cells in a line: down the columns, and down the diagonals."""
    starts = row_starts(width, 4 * length)
    rows = list(zip(starts, starts[1:], starts[2:], starts[3:], strict=False))
    columns = [(a + k, b + k, c + k) for a, b, c, _ in rows for k in range(b - a) if c + k < length]
    diagonals = [
        (b - k, c - k, d - k) for a, b, c, d in rows for k in range(1, b - a + 1) if d - k < length
    ]
    return columns, diagonals


def _mean_bend(sizes: Sequence[float], triples: _Triples) -> float:
    bends = [abs(sizes[a] - 2 * sizes[b] + sizes[c]) for a, b, c in triples]
    return sum(bends) / len(bends) if bends else inf


def roughness(terms: Sequence[int]) -> Roughness:
    """Measure the first terms. Each uneven width has a handicap, which grows with its rarity.

    >>> roughness([1, 1, 1, 1, 2, 3, 2, 1, 1, 3, 6, 7, 6, 3, 1, 1, 4, 10, 16, 19]).ranked[0]
    '2*n+1'
    """
    sizes = [log2(1 + abs(term)) for term in terms[:_MEASURED_TERMS]]
    strides = ([(p, p + s, p + 2 * s) for p in range(len(sizes) - 2 * s)] for s in _STRIDES)
    by_width = {}
    for rank, width in enumerate(_TRIED):
        columns, diagonals = (_mean_bend(sizes, line) for line in _lines(width, len(sizes)))
        handicap = _UNEVEN_HANDICAP + _RARITY_HANDICAP * (rank - 1) if rank else 1
        by_width[width] = handicap * (columns + diagonals + 2 * min(columns, diagonals)) / 4
    return Roughness(min(_mean_bend(sizes, line) for line in strides), by_width)
