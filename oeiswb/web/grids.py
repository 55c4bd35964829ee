"""Terms laid out as a table, with those that were given told from those that are predicted."""

from collections.abc import Collection, Mapping, Sequence
from itertools import zip_longest
from typing import NamedTuple, TypeAlias

from oeiswb.core.integers import brief
from oeiswb.entries.shape import Shape
from oeiswb.formats.reading import Reading

Place: TypeAlias = tuple[int, int]  # a row and a column, from 0

MOST_ROWS = 14
MOST_COLUMNS = 20

_FEWEST_ROWS = 6
_FARTHEST_MARKED = 40
_LINE = 70  # characters


class Cell(NamedTuple):
    text: str
    predicted: bool = False
    marked: bool = False


class Grid(NamedTuple):
    """Some rows of a table, which `goes_on` below them. `labels` are the first cell's n and k."""

    rows: list[list[Cell]]
    labels: Place | None
    goes_on: bool

    @property
    def width(self) -> int:
        return max(map(len, self.rows))

    @property
    def predicts(self) -> bool:
        return any(cell.predicted for row in self.rows for cell in row)

    def narrowed(self) -> "Grid":
        """Drop the last rows of a triangle if they would make it too wide to see whole."""
        rows = self.rows
        while len(rows) > _FEWEST_ROWS and _characters(rows) > _LINE >= _characters(
            rows[:_FEWEST_ROWS]
        ):
            if any(cell.marked for cell in rows[-1]):
                break
            rows = rows[:-1]
        return Grid(rows, self.labels, self.goes_on or len(rows) < len(self.rows))


def _characters(rows: list[list[Cell]]) -> int:
    """Measure the width of a table, with two spaces between its columns."""
    columns = zip_longest(*rows, fillvalue=Cell(""))
    return sum(2 + max(len(cell.text) for cell in column) for column in columns)


def grid(cells: Mapping[Place, Cell], labels: Place | None = None) -> Grid:
    """Lay out as many cells as a page has room for. It makes room for a marked one nearby.

    >>> laid = grid({(0, 0): Cell("1"), (1, 1): Cell("2")})
    >>> [[cell.text for cell in row] for row in laid.rows]
    [['1'], ['', '2']]
    """
    height, most = MOST_ROWS, MOST_COLUMNS
    for n, k in (place for place, cell in cells.items() if cell.marked):
        if max(n, k) < _FARTHEST_MARKED:
            height, most = max(height, n + 1), max(most, k + 1)
    widths = [0] * (max(n for n, _ in cells) + 1)
    for n, k in cells:
        widths[n] = max(widths[n], k + 1)
    rows = [
        [cells.get((n, k), Cell("")) for k in range(min(width, most))]
        + [Cell("…")] * (width > most)
        for n, width in enumerate(widths[:height])
    ]
    return Grid(rows, labels, len(widths) > height)


def of_entry(
    shape: Shape, terms: Sequence[int], labelled: bool, marked: Collection[int] = ()
) -> Grid | None:
    """Lay out an entry's terms in its shape, and mark those at some positions, counted from 1."""
    listed = [Cell(brief(term), marked=p in marked) for p, term in enumerate(terms, 1)]
    cells = {(n, k): cell for n, row in enumerate(shape.grid(listed)) for k, cell in enumerate(row)}
    return grid(cells, shape.origin if labelled else None).narrowed() if cells else None


def as_typed(reading: Reading) -> Grid | None:
    """Show how a pasted table was read. It has headings only if it was pasted with some."""
    cells = {
        (n, k): Cell("?" if term is None else brief(term))
        for n, row in enumerate(reading.rows)
        for k, term in enumerate(row)
    }
    row, column = reading.first_index, reading.first_column
    return grid(cells, None if row is None or column is None else (row, column)) if cells else None
