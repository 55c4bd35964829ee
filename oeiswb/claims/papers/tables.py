"""What a table prints: lists in its cells, rows or columns with citations, or one triangle."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise, zip_longest
from typing import NamedTuple

from oeiswb.claims.papers.document import CELL, ROW, TABLE, TABLE_END, Display, Term
from oeiswb.claims.papers.lists import FEWEST, INTEGER, are_indexes, are_years, lists_in, value_of
from oeiswb.claims.papers.wording import CITATION, citations, is_itself

_TABLE = re.compile(f"{TABLE}([^{TABLE}{TABLE_END}]*){TABLE_END}")
_ENTRY = re.compile(rf"\s*({INTEGER}(?:[, ][0-9]{{3}})*)\s*[,;:]?[.\s]*(?:\^?[*†])?\s*")
_INDEX_NAME = re.compile(r"\s*[a-z]\s*[=:]?\s*|.*(?:\\|/).*\b[a-z]\b.*|.*\\[a-z]\s*", re.DOTALL)


class _Cell(NamedTuple):
    start: int = 0
    text: str = ""

    @property
    def value(self) -> int | None:
        found = _ENTRY.fullmatch(self.text)
        return value_of(found[1]) if found else None

    @property
    def at(self) -> int:
        return self.start + len(self.text) - len(self.text.lstrip())


def _grid(text: str, start: int) -> list[list[_Cell]]:
    counts = [row.count(",") for row in text.split(ROW) if re.search("[0-9]", row)]
    if CELL not in text and len(counts) > 2 and all(a < b for a, b in pairwise(counts)):
        text = text.replace(",", CELL)  # a triangle, with commas between its cells
    rows = []
    for row in text.split(ROW):
        cells = []
        for cell in row.split(CELL):
            cells.append(_Cell(start, cell))
            start += len(cell) + 1
        rows.append(cells)
    width = max(map(len, rows))
    kept = (row for row in rows if any(cell.text.strip() for cell in row))
    return [row + [_Cell()] * (width - len(row)) for row in kept]


def _values(line: Sequence[_Cell]) -> list[int]:
    return [value for cell in line if (value := cell.value) is not None]


def _cited(line: Sequence[_Cell]) -> tuple[int, ...]:
    found = (c.number for cell in line for c in citations(cell.text) if is_itself(cell.text, c))
    return tuple(dict.fromkeys(found))


def _is_index(line: Sequence[_Cell]) -> bool:
    """Tell whether a row or column numbers the others: 1, 2, 3, or n: 1, 2, 5, 10."""
    values = _values(line)
    rises = len(values) > 1 and all(a < b for a, b in pairwise(values))
    named = rises and _INDEX_NAME.fullmatch(line[0].text) and line[0].value is None
    return not _cited(line) and (are_indexes(values) or bool(named))


def _line(sort: str, line: Sequence[_Cell], index: Sequence[_Cell] | None) -> Display | None:
    """Read a row or column. Its first number may be a label, and `index` may number its cells."""
    cells = [(k, cell, value) for k, cell in enumerate(line) if (value := cell.value) is not None]
    if len(cells) < FEWEST - 1:
        return None
    readings = [[Term(value, cell.at, k - cells[0][0]) for k, cell, value in cells]]
    readings.append([term._replace(column=k) for k, term in enumerate(readings[0])])
    if index:
        numbered = [(cell, v, n) for k, cell, v in cells if (n := index[k].value) is not None]
        if len(numbered) >= max(len(cells) - 1, FEWEST - 1):
            by_index = [Term(value, cell.at, n - numbered[0][2]) for cell, value, n in numbered]
            readings = [by_index, [term._replace(column=k) for k, term in enumerate(by_index)]]
    elif cells[0][0] == 0:
        readings.append([term._replace(column=term.column - 1) for term in readings[1][1:]])
    values = [term.value for term in readings[0]]
    doubtful = len(values) < FEWEST or are_years(values) or _is_index(line)
    first, last = readings[0][0].at, readings[0][-1].at
    return Display(sort, first, last + 1, readings, _cited(line), doubtful)


def _lines(sort: str, lines: Sequence[Sequence[_Cell]]) -> list[Display]:
    found, index = [], None
    for line in lines:
        if _is_index(line) and (index is None or line[0].text.strip() == index[0].text.strip()):
            index = line
        elif display := _line(sort, line, index):
            found.append(display)
    return found


def _body(grid: Sequence[Sequence[_Cell]], top: int, left: int) -> list[Term]:
    """Return a table's numbers, each row's from its first, as in a triangle that is centred."""
    rows = [[cell for cell in row[left:] if cell.value is not None] for row in grid[top:]]
    return [
        Term(cell.value or 0, cell.at, k, n)
        for n, row in enumerate(filter(None, rows))
        for k, cell in enumerate(row)
    ]


def _displays(text: str, table: re.Match[str]) -> Iterator[Display]:
    grid = _grid(table[1], table.start(1))
    columns = [list(column) for column in zip_longest(*grid, fillvalue=_Cell())]
    if len(columns) <= 2 and sum(map(len, map(_values, grid))) < 2 and not any(map(_cited, grid)):
        flat = re.sub(f"[{ROW}{CELL}]", " ", text[: table.end()])  # one list over several lines
        yield from lists_in(flat, *table.span(1))
        return
    for row in grid:
        inside = [
            (k, found)
            for k, cell in enumerate(row)
            if cell.value is None
            for found in lists_in(text, cell.start, cell.start + len(cell.text))
        ]
        for k, found in inside:
            found.owners = _cited(row[k : k + 1] if inside[1:] else row)
            yield found
    across, down = _lines("row", grid), _lines("column", columns)
    if any(line.owners for line in across + down):
        for lines in (across, down):
            if any(line.owners for line in lines):
                yield from lines
        return
    if not grid or not (across or down):
        return
    top, left = int(_is_index(grid[0])), int(_is_index(columns[0]))
    corners = dict.fromkeys([(top, left), (top, 0), (0, left), (0, 0)])
    readings = [body for corner in corners if (body := _body(grid, *corner))]
    if readings:  # a column of row sums may stand on either side
        ends = {term.row: term.column for term in readings[0]}
        without_last = [term for term in readings[0] if term.column < ends[term.row]]
        readings += filter(None, [_body(grid, top, left + 1), without_last])
    named_rows = all(row[0].value is None and row[0].text.strip() for row in grid[1:])
    named_columns = not _values(grid[0]) and all(cell.text.strip() for cell in grid[0][1:])
    if (len(across) == 1 and len(grid) <= 2) or (len(down) == 1 and len(columns) <= 2):
        (line,) = across if len(grid) <= 2 else down
        line.start, line.end = table.span()
        line.sort = "table"
        yield line
    elif readings:
        own = across if named_rows else down if named_columns else []
        for line in across + down:
            line.doubtful |= not any(line is one for one in own)
        doubtful = bool(own) or len(readings[0]) < 10 or are_years([t.value for t in readings[0]])
        yield Display("table", *table.span(), readings, (), doubtful, (*across, *down))


def displays_in(text: str) -> tuple[list[Display], list[Display]]:
    """Return all that a paper prints: what stands in its prose, and what inside its tables."""
    in_prose: list[Display] = []
    in_tables: list[Display] = []
    start = 0
    for table in _TABLE.finditer(text):
        in_prose += lists_in(text, start, table.start())
        for display in _displays(text, table):
            stands_alone = display.sort == "table" or not CITATION.search(table[1])
            (in_prose if stands_alone else in_tables).append(display)
        start = table.end()
    return in_prose + lists_in(text, start, len(text)), in_tables
