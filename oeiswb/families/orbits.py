"""Applying a sequence to its own values again and again."""

from collections.abc import Callable
from functools import lru_cache

from oeiswb.core.integers import expect_steps
from oeiswb.core.sequence import Seq


class _Orbit:
    """The values x, b(x), b(b(x)), ... Once they repeat, any step is known at once."""

    def __init__(self, b: Seq, start: int) -> None:
        self._b = b
        self._values = [start]
        self._first_seen = {start: 0}
        self._cycle_start: int | None = None

    def after(self, steps: int) -> int:
        values = self._values
        while self._cycle_start is None and len(values) <= steps:
            expect_steps(len(values), f"applying {self._b} so many times")
            value = self._b(values[-1])
            if value in self._first_seen:
                self._cycle_start = self._first_seen[value]
            else:
                self._first_seen[value] = len(values)
                values.append(value)
        if self._cycle_start is None or steps < len(values):
            return values[steps]
        start = self._cycle_start
        return values[start + (steps - start) % (len(values) - start)]


def iterated(b: Seq, start: Callable[[int], int]) -> Callable[[int, int], int]:
    """Return the function that applies `b` j times to start(i)."""
    orbit = lru_cache(maxsize=1 << 13)(lambda value: _Orbit(b, value))
    return lambda i, j: orbit(start(i)).after(j)
