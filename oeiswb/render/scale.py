"""Bringing integers of any size onto an axis. Floats only place the dots."""

from collections.abc import Iterable
from math import log10
from typing import NamedTuple

_FLOATS_END = 10**150  # plotting squares its numbers
_WIDE_SPREAD = 200


class Scale(NamedTuple):
    """A linear scale, or one on which 0, 1, 10, 100, ... are a step apart, and so are negatives.

    >>> scale = Scale.of([0, -1, 100, 10**5000])
    >>> [scale.place(term) for term in (0, -1, 100, 10**5000)]
    [0.0, -1.0, 3.0, 5001.0]
    """

    logarithmic: bool

    @staticmethod
    def of(terms: Iterable[int]) -> "Scale":
        """Choose logarithms if the largest term would flatten a quarter of the others."""
        sizes = sorted(abs(term) for term in terms if term) or [1]
        flattened = sizes[-1] > max(1000, _WIDE_SPREAD * sizes[(len(sizes) - 1) // 4])
        return Scale(flattened or sizes[-1] >= _FLOATS_END)

    def place(self, term: int) -> float:
        """Return a term's coordinate."""
        if not (self.logarithmic and term):
            return float(term)
        return 1 + log10(term) if term > 0 else -1 - log10(-term)
