"""Terms laid out as a table, with those that were given told from those that are predicted."""

from collections.abc import Mapping
from itertools import zip_longest
from typing import NamedTuple, TypeAlias

from oeiswb.core.integers import brief
from oeiswb.formats.reading import Reading

Place: TypeAlias = tuple[int, int]  # a row and a column, from 0

MOST_ROWS = 14
MOST_COLUMNS = 20

_FEWEST_ROWS = 6
_LINE = 70  # characters


class Cell(NamedTuple):
    text: str
    predicted: bool = False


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
            rows = rows[:-1]
        return Grid(rows, self.labels, self.goes_on or len(rows) < len(self.rows))


def _characters(rows: list[list[Cell]]) -> int:
    """Measure the width of a table, with two spaces between its columns."""
    columns = zip_longest(*rows, fillvalue=Cell(""))
    return sum(2 + max(len(cell.text) for cell in column) for column in columns)


def grid(cells: Mapping[Place, Cell], labels: Place | None = None) -> Grid:
    """Lay out as many cells as a page has room for.

    >>> laid = grid({(0, 0): Cell("1"), (1, 1): Cell("2")})
    >>> [[cell.text for cell in row] for row in laid.rows]
    [['1'], ['', '2']]
    """
    widths = [0] * (max(n for n, _ in cells) + 1)
    for n, k in cells:
        widths[n] = max(widths[n], k + 1)
    rows = [
        [cells.get((n, k), Cell("")) for k in range(min(width, MOST_COLUMNS))]
        + [Cell("…")] * (width > MOST_COLUMNS)
        for n, width in enumerate(widths[:MOST_ROWS])
    ]
    return Grid(rows, labels, len(widths) > MOST_ROWS)


def as_typed(reading: Reading) -> Grid | None:
    """Show how a pasted table was read. It has headings only if it was pasted with some."""
    cells = {
        (n, k): Cell("?" if term is None else brief(term))
        for n, row in enumerate(reading.rows)
        for k, term in enumerate(row)
    }
    row, column = reading.first_index, reading.first_column
    return grid(cells, None if row is None or column is None else (row, column)) if cells else None
