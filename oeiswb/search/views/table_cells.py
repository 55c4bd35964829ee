"""Which cells of a table are known. Many tables have the same ones, and share the work on them."""

from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from oeiswb.core.residues import PRIME
from oeiswb.core.vectors import Vector
from oeiswb.expr.parameters import compiled
from oeiswb.guess.modular import reduce


class Pattern:
    """Some `cells` (n, k) of a table whose rows have a certain width. Get one from `pattern_of`.

    `margin` is each cell's distance from the nearer end of its row, and `slope` is the number of
    terms by which the rows grow. A table's vector of terms has three more places at its end, for
    a cell that lies OUTSIDE the table, for the constant ONE, and for a cell that is UNKNOWN.

    >>> pattern = pattern_of("n+1", ((0, 0), (1, 0), (1, 1)))
    >>> pattern.places(1, 0).tolist(), pattern.OUTSIDE
    ([3, 0, 3], 3)
    """

    def __init__(self, width: str, cells: tuple[tuple[int, int], ...]) -> None:
        self.cells, self._width = cells, compiled(width, "RowRule")
        self.n, self.k = np.array(cells, np.int64).reshape(-1, 2).T
        self._widths = list(map(self._width, range(int(self.n.max(initial=0)) + 1)))
        self.margin = np.minimum(self.k, np.array(self._widths)[self.n] - 1 - self.k)
        self.slope = min((self._width(16) - self._width(4)) / 12, 4)
        self.OUTSIDE, self.ONE, self.UNKNOWN = range(len(cells), len(cells) + 3)
        self._place = {cell: place for place, cell in enumerate(cells)}
        self._shifted: dict[tuple[int, int], Vector] = {}

    def _place_of(self, n: int, k: int) -> int:
        inside = n >= 0 and 0 <= k < self._widths[n]
        return self._place.get((n, k), self.UNKNOWN) if inside else self.OUTSIDE

    def places(self, i: int, j: int) -> Vector:
        """Return for each cell (n, k) the place of cell (n - i, k - j), where i >= 0."""
        if (i, j) not in self._shifted:
            self._shifted[i, j] = np.array([self._place_of(n - i, k - j) for n, k in self.cells])
        return self._shifted[i, j]

    def values_of(self, polynomial: Mapping[tuple[int, int], int]) -> Vector:
        """Return the residues of a polynomial, given as {(a, b): coefficient of n^a k^b}."""
        total = np.zeros(len(self.cells), np.int64)
        for (a, b), c in polynomial.items():
            total += reduce(reduce(self.n ** int(a) * self.k ** int(b)) * (int(c) % PRIME))
        values: Vector = reduce(total)
        return values


pattern_of = lru_cache(1 << 11)(Pattern)
