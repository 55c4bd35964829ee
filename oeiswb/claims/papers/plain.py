"""Plain text, with marks for its paragraphs and for tables that are set with bars or spaces."""

import re
from itertools import groupby

from oeiswb.claims.papers.document import (
    CELL,
    PARAGRAPH,
    ROW,
    SECTION,
    TABLE,
    TABLE_END,
    Piece,
    Place,
)

_RULE = re.compile(r"[\s|:+=-]*[-=]{2}[\s|:+=-]*")
_ITEM = re.compile(r" *(?:[-*+•]|[0-9]{1,3}[.)]) +")
_NUMBER = re.compile(r"[-+]?[0-9]+(?:,[0-9]{3})*|\.{1,3}")


def _cells(line: str) -> list[str] | None:
    """Split a line into cells, if it can be a row of a table."""
    if "|" in line and (line.lstrip()[0] == "|" or len(re.findall("[A-Za-z]{2,}", line)) < 6):
        return re.split(r"(?<!\\)\|", line.strip().removeprefix("|").removesuffix("|"))
    if "\t" in line.strip():
        return line.rstrip().split("\t")
    if re.fullmatch(r"\s*-?[0-9]+(?:, *-?[0-9]+)+\s*", line) and not re.search(",0[0-9]", line):
        return line.split(",")
    words = re.sub(r" *= *", "=", line).split()
    others = [word for word in words if not _NUMBER.fullmatch(word)]
    if any(word.endswith((",", ";")) for word in others) or _ITEM.match(line):
        return None
    is_heading = len(words) > 1 and all(re.fullmatch(r"\w|A\d{6}|\w\(\w\)", w) for w in words)
    is_row = len(others) <= 2 and len(words) >= max(1, 2 * len(others))
    return words if is_row or is_heading else None


def _row(line: str) -> list[str] | None:
    cells = _cells(line)
    if cells and "|" in line and len(cells) == 2 and not line.lstrip().startswith("|"):
        return [cells[0], *(_cells(cells[1]) or cells[1:])]  # one bar, after the row's label
    return cells


def plain_pieces(text: str, first: Place) -> list[Piece]:
    """Mark up a text that begins at a given line."""
    lines = [
        Piece(line, Place(first.file, number))
        for number, line in enumerate(text.split("\n"), first.line)
        if not _RULE.fullmatch(line)
    ]
    pieces: list[Piece] = []
    for is_table, group in groupby(lines, lambda line: _row(line.text) is not None):
        block = list(group)
        goes_on = bool(pieces) and pieces[-1].text.rstrip().endswith(",")
        if is_table and len(block) > 1 and not goes_on:
            pieces.append(Piece(TABLE, block[0].place))
            pieces += [Piece(CELL.join(_row(row) or ()) + ROW, place) for row, place in block]
            pieces.append(Piece(TABLE_END, block[-1].place))
            continue
        for line, place in block:
            if item := _ITEM.match(line):
                line = PARAGRAPH + line[item.end() :]
            elif re.match("#+ ", line):
                line = SECTION + line.lstrip("#")
            elif re.match(r"A[0-9]{6}\b:? +-?[0-9]", line) and not goes_on:
                line = PARAGRAPH + line
            pieces.append(Piece(line + "\n" if line.strip() else PARAGRAPH, place))
    return pieces
