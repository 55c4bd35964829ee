"""An entry's terms as a function T(n,k), and the other usual ways to number its cells."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import islice, product
from typing import NamedTuple

from oeiswb.core.errors import UndefinedTermError, UnknownTermError
from oeiswb.entries.shape import Shape


class Table:
    """The `terms` of an entry in a `shape`. Called with a row and a column, it gives that cell.

    A cell outside the table is 0, and is counted in `outside`, since a formula may mean another
    value there. One beyond the known terms raises `UnknownTermError`.

    >>> pascal = Table(Shape("triangle", None, (1, 2, 3), True), [1, 1, 1, 1, 2, 1])
    >>> pascal(2, 1), pascal(2, 3), pascal.outside
    (2, 0, 1)
    """

    def __init__(self, shape: Shape, terms: Sequence[int]) -> None:
        self.shape, self.terms, self.outside = shape, terms, 0
        self.origin = shape.origin
        self._known: dict[tuple[int, int], int] = {}

    def __call__(self, n: int, k: int) -> int:
        if (value := self._known.get((n, k))) is not None:
            return value
        if not self.has(n, k):
            self.outside += 1
            return 0
        position = self.shape.position(n, k)
        if position is None or position > len(self.terms):
            raise UnknownTermError("this cell is beyond the known terms.")
        value = self._known[n, k] = self.terms[position - 1]
        return value

    def has(self, n: int, k: int) -> bool:
        """Tell whether a cell may belong to the table, listed or not."""
        shape = self.shape
        row, column = self.origin
        if n < row or k < column:
            return False
        if shape.sort == "irregular":
            return n - row >= len(shape.row_lengths) or k - column < shape.row_lengths[n - row]
        return shape.sort == "array" or k - column <= n - row

    def row_end(self, n: int) -> int:
        """Return the last column of a row."""
        shape = self.shape
        row, column = self.origin
        if shape.sort == "array":
            raise UndefinedTermError("the rows of an array have no end.")
        if n - row >= len(shape.row_lengths):
            raise UnknownTermError("this row is beyond the known terms.")
        return column - 1 + (shape.row_lengths[n - row] if n >= row else 0)

    def polynomial(self, n: int, x: int) -> int:
        """Return the row polynomial Sum_k T(n,k)*x^k."""
        columns = range(self.shape.origin[1], self.row_end(n) + 1)
        self.outside += not columns
        return sum(self(n, k) * x**k for k in columns)

    def cells(self, most: int) -> Iterator[tuple[int, int]]:
        """Yield the first cells, as they are listed."""
        shape, (row, column) = self.shape, self.origin
        is_array, is_upwards = shape.sort == "array", shape.direction == "upwards"
        listed = ((n, k) for n, length in enumerate(shape.row_lengths) for k in range(length))
        for n, k in islice(listed, min(most, len(self.terms))):
            if is_array:
                n, k = (n - k, k) if is_upwards else (k, n - k)
            yield n + row, k + column


class Reading(NamedTuple):
    """A way to number the cells, and the `words` for how it differs from the entry's shape."""

    shape: Shape
    words: str


@lru_cache(maxsize=16)
def readings(shape: Shape) -> list[Reading]:
    """List the ways in which a formula may number a table's cells, the entry's own first.

    Older formulas often predate a change of offset. Rows 1, 2, 3, ... are also the antidiagonals
    of an array, and authors pass from one view to the other without a word.

    >>> [reading.words for reading in readings(Shape("triangle", None, (), True))][:3]
    ['', 'with the first cell T(1,1)', 'with the first cell T(1,0)']
    """
    row, column = shape.origin
    origins = dict.fromkeys([(row, column), (row, row), (row, 0), (row, min(row, 1))])
    origins |= dict.fromkeys([(0, 0), (1, 1), (1, 0)])
    origins |= dict.fromkeys([(0, 1), (row, -1) if shape.sort == "array" else (2, 1)])
    views = {"": shape}
    if shape.regular:
        others = {
            "as an array read downwards": replace(shape, sort="array", direction="downwards"),
            "as an array read upwards": replace(shape, sort="array", direction="upwards"),
            "as a triangle": replace(shape, sort="triangle", direction=None),
        }
        own = shape.sort, (shape.direction or "downwards") if shape.sort == "array" else None
        views |= {w: view for w, view in others.items() if (view.sort, view.direction) != own}
    pairs = list(product(views.items(), origins))
    if shape.sort == "array" and shape.first_column is None:  # as of graphs with girth g >= 3
        pairs += [(("", shape), at) for at in product(range(1, 4), repeat=2) if at not in origins]
    found = []
    for (how, view), (n, k) in pairs:
        moved = "" if (n, k) == (row, column) else f"with the first cell T({n},{k})"
        words = ", ".join(filter(None, (how, moved)))
        found.append(Reading(replace(view, first_row=n, first_column=k), words))
    return found
