"""The indexes of an entry's terms: a(n) from its offset, or T(n,k) in rows or antidiagonals."""

from collections.abc import Callable, Iterable, Iterator
from itertools import count, islice
from typing import Any, TypeAlias

from oeiswb.expr.values import Evaluator
from oeiswb.recipes.evaluate import Library, evaluate_order
from oeiswb.recipes.formulas.clauses import Clause

Cell: TypeAlias = tuple[int, ...]


class Layout:
    """The `cells` of the first terms, and their `positions`, from 0."""

    def __init__(self, cells: Iterable[Cell], length: int, is_square: bool = False) -> None:
        self.cells = list(islice(cells, length))
        self.positions = {cell: position for position, cell in enumerate(self.cells)}
        self._is_square = is_square

    def function(self, term: Callable[[int], Any]) -> Callable[..., Any]:
        """Return a(n) or T(n,k). It is 0 outside, and raises `KeyError` beyond the last term."""

        def value(*cell: int) -> Any:
            if cell in self.positions:
                return term(self.positions[cell])
            before = any(index < first for index, first in zip(cell, self.cells[0], strict=True))
            beside = not self._is_square and cell[0] < self.cells[-1][0]
            if before or beside:
                return 0
            raise KeyError(cell)

        return value

    def interior(self) -> list[Cell]:
        """Return the cells after the first third that are not on an edge."""
        return [
            (n, *column)
            for n, *column in self.cells[len(self.cells) // 3 :]
            if all(
                neighbor in self.positions
                for k in column
                for neighbor in ((n, k - 1), (n - 1, k), (n - 1, k - 1))
            )
        ]


def _rows(first: int, column: int, width: Callable[[int], int]) -> Iterator[Cell]:
    return ((n, column + k) for n in count(first) for k in range(width(n)))


def usual_layouts(length: int, offset: int, indexes: int) -> Iterator[Layout]:
    """Yield the ways in which an entry with this offset may number its terms.

    >>> [layout.cells for layout in usual_layouts(3, 0, 2)][::2]
    [[(0, 0), (1, 0), (1, 1)], [(0, 0), (1, 0), (0, 1)], [(0, 1), (0, 2), (1, 1)]]
    """
    if indexes == 1:
        yield Layout(((n,) for n in count(offset)), length)
    for column in dict.fromkeys((offset, 0, 1)) if indexes == 2 else ():
        yield Layout(_rows(offset, column, lambda n: n - offset + 1), length)
        yield Layout(((offset + m, column + d - m) for d, m in _antidiagonals()), length, True)
        yield Layout(((offset + d - m, column + m) for d, m in _antidiagonals()), length, True)


def _antidiagonals() -> Iterator[Cell]:
    return _rows(0, 0, lambda d: d + 1)


def layout_of(clause: Clause, length: int, cache: Library | None = None) -> Layout:
    """Return the indexes that a formula gives its first terms."""
    shape, first = clause.shape, clause.starts[0]
    if not shape:
        return Layout(((n,) for n in count(first)), length)
    column = clause.starts[1]
    if shape.is_square:
        cells = map(evaluate_order(shape.order, cache).unpair, count(1))
        return Layout(((first + i - 1, column + j - 1) for i, j in cells), length, True)
    return Layout(_rows(first, column, lambda n: int(Evaluator().number(shape.width, n=n))), length)


def term_name(clause: Clause, position: int, cache: Library | None = None) -> str:
    """Name the term at a position, from 1, as a formula counts: "a(17)", or "T(9,4)"."""
    position = (position + 1) // 2 if clause.is_rational else position
    cell = layout_of(clause, position, cache).cells[-1]
    return f"{clause.name}({','.join(map(str, cell))})"
