"""A paper as plain text with a few marks, in which every character knows its file and line."""

import re
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from oeiswb.claims.reader import read_text
from oeiswb.core.errors import InputError

PARAGRAPH, TABLE, TABLE_END, ROW, CELL = "\x01", "\x02", "\x03", "\x04", "\x05"
SECTION = "\x06"
_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f\ufeff\u200b]")
_PLAIN = str.maketrans({"−": "-", "–": "-", "\xa0": " ", "…": "...", "⋯": "...", "，": ","})
_MOST_CHARACTERS = 5_000_000


class Place(NamedTuple):
    """A line of a file, which is named as it is seen from the paper's folder."""

    file: str
    line: int

    def __str__(self) -> str:
        return f"{self.file}:{self.line}"


class Piece(NamedTuple):
    """Some text, and where it is written."""

    text: str
    place: Place


class Document:
    """The text of a paper. `unread` has a sentence for each part that could not be read."""

    def __init__(self, pieces: Iterable[Piece], unread: Iterable[Piece] = ()) -> None:
        self._pieces, self.unread = list(pieces), list(unread)
        self._starts = list(accumulate((len(piece.text) for piece in self._pieces), initial=0))
        self.text = "".join(piece.text for piece in self._pieces)

    def place(self, at: int) -> Place:
        """Tell where a character of the text is written."""
        return self._pieces[min(bisect_right(self._starts, at), len(self._pieces)) - 1].place


class Term(NamedTuple):
    """A printed integer at a character of the text. A list has one row, and columns from 0."""

    value: int
    at: int
    column: int
    row: int = 0


@dataclass
class Display:
    """Terms that a paper prints together: a list, a series, or a table or one of its lines.

    `readings` are the ways to read them, the likeliest first. `owners` are the entries that the
    paper plainly says they are. A `doubtful` display may well be something else, such as years or
    a permutation, and is reported only if it is an entry that is cited beside it. `parts` are the
    lines of a table, which are checked one by one if the whole is no cited entry.
    """

    sort: str
    start: int
    end: int
    readings: list[list[Term]]
    owners: tuple[int, ...] = ()
    doubtful: bool = False
    parts: tuple["Display", ...] = ()
    remark: str = ""

    @property
    def terms(self) -> list[Term]:
        return self.readings[0]


def source_text(path: Path) -> str:
    """Read a file of a paper, with plain minus signs and dots, and without control characters."""
    text = read_text(path)
    if text.startswith(("%PDF-", "PK\x03\x04", "{\\rtf")):
        raise InputError("it is not plain text. Give the paper's LaTeX, Markdown or text source.")
    if len(text) > _MOST_CHARACTERS:
        raise InputError(f"it has over {_MOST_CHARACTERS:,} characters. Check it in parts.")
    return _CONTROLS.sub("", re.sub(r"\r\n?", "\n", text)).translate(_PLAIN)
