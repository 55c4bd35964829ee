"""Rules for the lengths of a table's rows n = 0, 1, 2, ..."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate, count, takewhile

from oeiswb.entries.shape import REGULAR
from oeiswb.expr.parameters import RowRule, compiled

# The commonest widths, and how many triangles had each, in a sample of 3,398 whose rows are stated.
FREQUENCIES = {
    REGULAR: 2394,
    "n//2+1": 78,
    "2*n+1": 57,
    "(n+1)//2+1": 21,
    "max(n,1)": 19,
    "n*(n+1)//2+1": 15,
    "n^2+1": 15,
    "2^n": 13,
    "n*(n-1)//2+1": 12,
    "max((n+1)//2,1)": 9,
    "n//3+1": 9,
    "n+3": 7,
    "2*n+2": 6,
    "max(n-1,1)": 6,
    "n+2": 4,
    "n//4+1": 3,
    "3*n+1": 3,
    "2*n+3": 2,
    "n+4": 2,
    "4*n+1": 1,
    "n//2+2": 0,
    "max(2*n,1)": 0,
    "max(2*n-1,1)": 0,
    "3*n//2+1": 0,
}
WIDTHS = tuple(FREQUENCIES)

_KEPT_ROWS = 64


@lru_cache(1024)
def row_starts(width: RowRule, length: int) -> tuple[int, ...]:
    """Return the number of terms before each row, for every row that begins within `length`.

    >>> row_starts("2*n+1", 10)
    (0, 1, 4, 9)
    """
    starts = accumulate(map(compiled(width, "RowRule"), count()), initial=0)
    return tuple(takewhile(lambda start: start < length, starts))


@lru_cache(1024)
def row_lengths(width: str, length: int) -> tuple[int, ...]:
    """Return the whole length of every row that begins within `length` terms."""
    return tuple(map(compiled(width, "RowRule"), range(len(row_starts(width, length)))))


@lru_cache(64)
def _first_lengths(width: str, rows: int) -> tuple[int, ...]:
    return tuple(map(compiled(width, "RowRule"), range(rows)))


def fitted_width(lengths: Sequence[int], ends_whole: bool = False) -> str | None:
    """Find the rule for the lengths of some rows. Unless it `ends_whole`, the last may be short.

    >>> [fitted_width(rows) for rows in ([1, 2, 4, 7, 11, 3], [5, 8, 11, 14], [1, 2, 2, 3, 2, 4])]
    ['n*(n+1)//2+1', '3*n+5', None]
    """
    *whole, last = lengths

    def fits(rule: Sequence[int]) -> bool:
        own = rule[len(whole)]
        return list(rule[: len(whole)]) == whole and (own == last if ends_whole else own >= last)

    for width in WIDTHS:
        first = _first_lengths(width, _KEPT_ROWS)
        begins = all(own == row for own, row in zip(first, whole, strict=False))
        if begins and fits(_first_lengths(width, max(_KEPT_ROWS, len(lengths)))):
            return width
    start = lengths[0]
    for c in (1, 2, 3, 4):  # floor((a*n + b)/c)
        for a in range(9):
            for b in range(c * start, c * start + c) if 0 < start < 13 else ():
                if fits([(a * n + b) // c for n in range(len(lengths))]):
                    top = f"{b}" if not a else f"n+{b}" if a == 1 else f"{a}*n+{b}"
                    return top if c == 1 else f"({top})//{c}"
    return None
