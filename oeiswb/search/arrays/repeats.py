"""The screen for shapes that force some terms to be equal."""

import numpy as np

from oeiswb.cache.heads import MISSING
from oeiswb.core.vectors import Vector
from oeiswb.search.arrays.array_kind import Pairs, pairs

SCREENED = 48  # terms that the screen looks at
FEWEST_REPEATS = 4  # a shape that repeats less than this within the terms predicts too little


class Repeats:
    """If a shape has the label f(p) at position p, then f(p) = f(q) must give t(p) = t(q).

    It is enough to compare each position with the first that has its label. The labels of
    `reluctant` are 1; 1, 2; 1, 2, 3; ..., so it needs t(2) = t(4) = t(1) and t(5) = t(3).

    >>> screen = Repeats(np.array([[1, 1, 2, 1, 2, 3, 1, 2]]))
    >>> block = np.array([[7, 7, 9, 7, 9, 4, 7, 9], [7, 7, 9, 7, 8, 4, 7, 9]]).T
    >>> screen.passing(block, np.array([8, 8]))  # shape 0 passes column 0 alone
    [(0, 0)]
    """

    def __init__(self, labels: Vector) -> None:
        self._width = width = min(labels.shape[1], SCREENED)
        labels, positions = labels[:, :width], np.arange(width)
        first = (labels[:, :, None] == labels[:, None, :]).argmax(axis=1)
        self._comparisons = first * width + positions
        enough = np.cumsum(first != positions, axis=1) >= FEWEST_REPEATS
        self._shortest = np.where(enough[:, -1], enough.argmax(axis=1) + 1, np.iinfo(int).max)

    def passing(self, block: Vector, lengths: Vector) -> Pairs:
        """Return each shape with each column that repeats wherever the shape does."""
        head = block[: self._width]
        equal = (head[:, None] == head[None, :]) | (head == MISSING)
        # Row p * width + q says whether t(p) = t(q), with one bit for each column.
        packed = np.packbits(equal.reshape(self._width**2, -1), axis=1)
        fits = np.bitwise_and.reduce(packed[self._comparisons], axis=1)
        hopeful = np.flatnonzero(fits.any(axis=1))
        found, columns = np.nonzero(np.unpackbits(fits[hopeful], axis=1, count=block.shape[1]))
        shapes = hopeful[found]
        enough = lengths[columns] >= self._shortest[shapes]
        return pairs(shapes[enough], columns[enough])
