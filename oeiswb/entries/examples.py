"""Reading a table's shape off its example, by matching what is printed against its terms."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from oeiswb.entries.shape import Direction

_FEWEST_ROWS = 3
_MOST_LINES = 200
_SKIPPED_LINES = 2  # such as rules and blanks, between two rows
_WRAPPED_LINE = 50  # characters, at least
_COMPARED_COLUMNS = 6
_NUMBER = re.compile(r"(?<![A-Za-z0-9^])-?[0-9]{1,300}")
_LABEL = re.compile(
    r"^[\s.|]*(?:(?:row\s*)?(?:[a-z]\s*=\s*)?\[?\s*-?[0-9]+\s*\]?\s*[:|]|row\s*[0-9]+"
    r"|[a-z]\s*=\s*[0-9]+)",
    re.IGNORECASE,
)
_REMARK = re.compile(r"[A-Za-z=].*|\.\.\.\s*(?:[^0-9.\s-].*)?$")
_BETWEEN_ROWS = re.compile(r"[;|/]|[\]})]\s*,")
_LEADING_WORDS = re.compile(r"^.*(?::|[A-Za-z]{2}(?= [-{(\[]*[0-9]))")
_HEADING = re.compile(r"^[\s.|]*[a-z]\s*[\\/]\s*[a-z][\s.|:=]*\[?\s*([0-9])\b", re.IGNORECASE)


class _Line(NamedTuple):
    """The numbers on a line, and whether it may go on: it ends in dots, or is wrapped."""

    numbers: list[int]
    has_dots: bool = False
    is_wrapped: bool = False


class Printed(NamedTuple):
    """The lengths of the printed rows. The last is `whole` unless it may have been cut short."""

    lengths: list[int]
    whole: bool


def _line(text: str) -> _Line:
    text = _LABEL.sub("", text)
    numbers = map(int, _NUMBER.findall(_REMARK.sub("", text)))
    end = text.rstrip()
    is_wrapped = end.endswith(",") and len(end.strip()) >= _WRAPPED_LINE
    return _Line(list(numbers), end.rstrip("];,").endswith("..."), is_wrapped)


def _unwrapped(lines: Sequence[_Line]) -> list[_Line]:
    """Join each long line that ends in a comma to the next."""
    joined: list[_Line] = []
    for line in lines:
        if joined and joined[-1].is_wrapped:
            line = line._replace(numbers=joined.pop().numbers + line.numbers)
        joined.append(line)
    return joined


def _readings(examples: Sequence[str]) -> Iterator[list[_Line]]:
    """Yield the ways to read an example as lines of numbers, likeliest first."""
    texts = examples[:_MOST_LINES]
    lines = [_line(text) for text in texts]
    yield _unwrapped(lines)
    yield lines
    for labels in (1, 2):  # columns of bare labels
        yield [line._replace(numbers=line.numbers[labels:]) for line in lines]
    # Several rows on a line, perhaps after some words: "Triangle begins: 1; 1,1; 1,2,1; ..."
    pieces = (piece for text in texts for piece in _BETWEEN_ROWS.split(text))
    yield [_line(_LEADING_WORDS.sub("", piece)) for piece in pieces]


def _rows_from(lines: Sequence[_Line], terms: Sequence[int]) -> Printed:
    lengths: list[int] = []
    position = skipped = 0
    whole = False
    for numbers, has_dots, _ in lines:
        own = list(terms[position : position + len(numbers)])
        if own and own == numbers[: len(own)]:
            lengths.append(len(numbers))
            position, skipped, whole = position + len(numbers), 0, not has_dots
            continue
        if own and len(numbers) >= lengths[-1]:  # the row before may end at the edge of the page
            whole = False
        skipped += 1
        if skipped > _SKIPPED_LINES or len(numbers) > 1:
            break
    return Printed(lengths, whole)


def printed_rows(examples: Sequence[str], terms: Sequence[int]) -> Printed | None:
    """Find printed rows that, one after another, give the first terms.

    >>> printed_rows(["Triangle begins:", "n=1: 1;", "n=2: 1, 3, 1;", "n=3: 1, 3, 4;"],
    ...              [1, 1, 3, 1, 1, 3, 4, 1])
    Printed(lengths=[1, 3, 3], whole=True)
    """
    found = (
        _rows_from(lines[start:], terms)
        for lines in _readings(examples)
        for start, (first, _, _) in enumerate(lines)
        if first and first == list(terms[: len(first)])
    )
    # A list of one term a line is no table.
    tables = (rows for rows in found if len(rows.lengths) >= _FEWEST_ROWS and max(rows.lengths) > 1)
    return max(tables, key=lambda rows: sum(rows.lengths), default=None)


def _is_printed(grid: Sequence[Sequence[int]], lines: Sequence[_Line]) -> bool:
    """Tell whether some lines in succession begin as the first rows of an array do."""
    rows = [line.numbers for line in lines if len(line.numbers) >= _FEWEST_ROWS]
    return any(
        all(
            printed[: len(own)] == own[: len(printed)]
            for printed, own in zip(rows[start:], grid, strict=False)
        )
        for start in range(len(rows) - len(grid) + 1)
    )


def printed_directions(examples: Sequence[str], terms: Sequence[int]) -> list[Direction]:
    """Return the directions of reading that make the terms the square that is printed.

    >>> printed_directions(["1 0 0 0", "1 1 1 1", "1 2 4 8"], [1, 1, 0, 1, 1, 0, 1, 2, 1, 0])
    ['upwards']
    """

    def row(n: int, direction: Direction) -> list[int]:
        places = (
            (n + k) * (n + k + 1) // 2 + (k if direction == "upwards" else n)
            for k in range(_COMPARED_COLUMNS)
        )
        return [terms[place] for place in places if place < len(terms)]

    readings = list(_readings(examples))
    found: list[Direction] = []
    for direction in ("downwards", "upwards"):
        grid = [row(n, direction) for n in range(_FEWEST_ROWS)]
        if len(grid[-1]) > 1 and any(_is_printed(grid, lines) for lines in readings):
            found.append(direction)
    return found


def printed_first_column(examples: Sequence[str]) -> int | None:
    r"""Return the first number in a heading such as "n\k | 0 1 2"."""
    return next((int(found[1]) for text in examples if (found := _HEADING.match(text))), None)
