"""The shape of a table, and the names of the places in an entry."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from math import isqrt
from typing import Any, Literal, NamedTuple, TypeVar

T = TypeVar("T")
Sort = Literal["triangle", "array", "irregular"]
Direction = Literal["upwards", "downwards"]

REGULAR = "n+1"


@dataclass(frozen=True)
class Shape:
    """How a list of terms is cut into rows, and how its cells are numbered.

    `row_lengths` has the whole length of each row that the terms begin, as far as that is known.
    For an array, these rows are its antidiagonals. `width` is a rule for the lengths, with n = 0
    for the first row, if there is one. `stated` is false if the rows are a guess.

    An array read downwards lists T(0,0), T(0,1), T(1,0), ... One whose `direction` is not known
    is numbered as if it were read so. `first_row` and `first_column` are None where nothing tells
    them, and cells then count from 0. Positions in the list count from 1.

    >>> shape = Shape("array", "upwards", (1, 2, 3), True, first_row=1, first_column=0)
    >>> shape.cell(2), shape.position(2, 0), shape.grid("abcdef")
    ((2, 0), 2, [['a', 'c', 'f'], ['b', 'e'], ['d']])
    """

    sort: Sort
    direction: Direction | None
    row_lengths: tuple[int, ...]
    stated: bool
    width: str | None = REGULAR
    first_row: int | None = None
    first_column: int | None = None

    @property
    def regular(self) -> bool:
        """Tell whether the rows have 1, 2, 3, ... terms, as the keyword tabl means."""
        return self.sort != "irregular"

    @property
    def origin(self) -> tuple[int, int]:
        """Return the first cell. Columns count like rows from 0 or 1, unless the entry says."""
        row = self.first_row or 0
        return row, min(max(row, 0), 1) if self.first_column is None else self.first_column

    @cached_property
    def _starts(self) -> list[int]:
        return list(accumulate(self.row_lengths, initial=0))

    def rows(self, terms: Sequence[T]) -> list[list[T]]:
        """Cut terms as they are listed. The last row may be short, and unknown rows are omitted."""
        pairs = pairwise(self._starts)
        return [list(terms[start:stop]) for start, stop in pairs if start < len(terms)]

    def grid(self, terms: Sequence[T]) -> list[list[T]]:
        """Return the rows as a person draws them: an array's own rows, not its antidiagonals."""
        listed = self.rows(terms)
        if self.sort != "array":
            return listed
        rows: list[list[T]] = [[] for _ in listed]
        for d, antidiagonal in enumerate(listed):
            for place, term in enumerate(antidiagonal):
                rows[d - place if self.direction == "upwards" else place].append(term)
        return [row for row in rows if row]

    def cell(self, position: int) -> tuple[int, int] | None:
        """Return the row and column of a position, or None if its row is not known."""
        if position < 1:
            return None
        if self.regular:
            n = (isqrt(8 * position - 7) - 1) // 2
            k = position - 1 - n * (n + 1) // 2
        elif position <= self._starts[-1]:
            n = bisect_left(self._starts, position) - 1
            k = position - 1 - self._starts[n]
        else:
            return None
        if self.sort == "array":
            n, k = (n - k, k) if self.direction == "upwards" else (k, n - k)
        return n + self.origin[0], k + self.origin[1]

    def position(self, row: int, column: int) -> int | None:
        """Return the position of a cell, or None if the table is not known to have it."""
        n, k = row - self.origin[0], column - self.origin[1]
        if n < 0 or k < 0:
            return None
        if self.sort == "array":
            n, k = n + k, k if self.direction == "upwards" else n
        if self.regular:
            return n * (n + 1) // 2 + k + 1 if k <= n else None
        is_inside = n < len(self.row_lengths) and k < self.row_lengths[n]
        return self._starts[n] + k + 1 if is_inside else None

    @property
    def words(self) -> str:
        """Describe the shape, and say so if it is a guess."""
        if self.sort == "array":
            how = f"antidiagonals {self.direction or '(the direction is not stated)'}"
            said = f"a square array, read by {how}"
        else:
            said = f"{'a' if self.regular else 'an irregular'} triangle, read by rows"
        return said if self.stated else f"{said} (a guess)"

    def as_json(self) -> dict[str, Any]:
        return {
            "sort": self.sort,
            "direction": self.direction,
            "row_lengths": list(self.row_lengths),
            "stated": self.stated,
        }


class Indexing(NamedTuple):
    """How an entry's terms are indexed.

    `offset` is the index of the first term, and of a table's first row. It is None if nothing
    tells it, and `offset_stated` is false if it is inferred, as from a range in the name. `shape`
    is None unless the entry is taken for a table, and `plain` says that its keywords rule that out.
    """

    offset: int | None = None
    offset_stated: bool = False
    shape: Shape | None = None
    plain: bool = False

    @property
    def stated_offset(self) -> int | None:
        """Return the offset, unless it is a guess."""
        return self.offset if self.offset_stated else None

    def place(self, position: int) -> str:
        """Name a position in the surest way: as a cell, by its index, or by counting from 1.

        >>> triangle = Shape("triangle", None, (), True, first_row=0)
        >>> [known.place(79) for known in (Indexing(0, True, triangle), Indexing(0, True))]
        ['T(12,0)', 'a(78)']
        >>> Indexing().place(79)
        'term 79'
        """
        if self.stated_offset is None:
            return f"term {position}"
        shape = self.shape
        is_sure = shape and shape.stated and (shape.sort != "array" or shape.direction)
        if shape and is_sure and (cell := shape.cell(position)):
            return f"T({cell[0]},{cell[1]})"
        return f"a({self.stated_offset + position - 1})"
