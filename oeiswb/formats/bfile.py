"""B-files: read in the loose form, written in the strict one."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from oeiswb.core import anumbers
from oeiswb.core.errors import InputError, quoted
from oeiswb.core.integers import to_text
from oeiswb.formats.records import MINUS_SIGNS, canonical, frame, length

_SIGN = f"[-+{MINUS_SIGNS}]?"
ROW = re.compile(
    rf"""[\s,;]*+["']?({_SIGN}[0-9]{{1,18}}+)["']?(?:\s*+[,;]\s*+|\s++)"""
    rf"""["']?({_SIGN}[0-9]++)["']?[\s,;]*+(?:"?\#.*)?""",
    re.DOTALL,
)
_ERROR_CELL = r"\#(?:N/A|[A-Z/0]{3,6}[!?])"  # how a spreadsheet writes a failed formula
_BLANK_OR_COMMENT = re.compile(
    rf"""[\s,;"\x1a]*+(?:(?!{_ERROR_CELL}[,;\t])\#.*|```\w*\s*)?""", re.DOTALL
)
_STARTS_LIKE_A_ROW = re.compile(rf"""\W*{_SIGN}\d""")
_PROSE = re.compile(r"[^\W\d]{2,}\W+\w")
_SPREADSHEET = re.compile(r"[0-9][Ee]\+?[0-9]")
_GROUPED = re.compile(r"[,;\s][\"']?-?[0-9]{1,3}(?:[,.'\s][0-9]{3})+[\"']?\s*$")
_TITLED = re.compile(r"\W*[Ab][0-9]{6,7}(?![0-9])")
_MAX_TITLE_LINES = 5


class BFile(NamedTuple):
    """The usable part of a b-file. `problem` says why it stops early, if it does."""

    first_index: int
    step: int
    terms: str
    synthesized: bool = False
    problem: str = ""
    header_numbers: tuple[int, ...] = ()
    titled: bool = False  # the header opens with an A-number, and does not just mention one

    def is_headed_as_other_than(self, number: int) -> bool:
        """Tell whether the header opens with another entry's number, and never has this one."""
        return self.titled and number not in self.header_numbers

    @property
    def shortfall(self) -> str:
        """Put the `problem` and what follows from it into a warning."""
        return f"{self.problem} Only the {length(self.terms):,} term(s) before it are used."


def _is_title(line: str) -> bool:
    return not _STARTS_LIKE_A_ROW.match(line) or bool(_PROSE.search(line[:200]))


def _unreadable(line: str) -> str:
    if _SPREADSHEET.search(line):
        return (
            f"{quoted(line.strip())} has a rounded number. "
            "Format the column as text in the spreadsheet, and export it again."
        )
    grouped = _GROUPED.search(line[-200:])
    hint = " Write terms without thousands separators, in two columns." if grouped else ""
    return f"{quoted(line.strip())} is not an index and an integer.{hint}"


def _is_damaged_row(title: str, row: re.Match[str]) -> bool:
    """Tell whether the line above the first row is a row too. Skipping it would shift positions."""
    separator = row.string[row.end(1) : row.start(2)].strip("\"'")
    left, _, right = (cell.strip("\"'") for cell in title.strip().partition(separator))
    if separator.strip(" \xa0") or not left.isalpha():  # "Table 1" is a title, "NaN,1" is not
        return left == str(int(canonical(row[1])) - 1) or right.removeprefix("-").isdecimal()
    return False


def read_bfile(lines: Iterable[str]) -> BFile:
    r"""Read terms up to the first gap or unreadable line, so that none gets a wrong index.

    >>> b = read_bfile(["n;a(n)\n", "1;10\n", "2;20\n", "4;40\n"])
    >>> b.first_index, b.terms, b.problem
    (1, ',10,20,', 'line 4: a gap or a repeat: index 4 follows index 2.')
    """
    terms: list[str] = []
    header: list[str] = []
    first = last = titles = 0
    step, problem, title = 1, "", (0, "")
    for number, line in enumerate(lines, 1):
        row = ROW.fullmatch(line)
        try:
            if row:
                index = int(canonical(row[1]))
                if not terms:
                    first = index
                    if title[0] == number - 1 and _is_damaged_row(title[1], row):
                        problem = f"line {title[0]}: {_unreadable(title[1])}"
                        break
                elif len(terms) == 1 and index == last - 1:
                    step = -1
                elif index != last + step:
                    raise InputError(f"a gap or a repeat: index {index} follows index {last}.")
                terms.append(canonical(row[2]))
                last = index
            elif _BLANK_OR_COMMENT.fullmatch(line):
                header += [] if terms else [line]
            elif not terms and titles < _MAX_TITLE_LINES and _is_title(line):
                header.append(line)
                titles, title = titles + 1, (number, line)
            else:
                raise InputError(_unreadable(line))
        except InputError as error:
            problem = f"line {number}: {error}"
            break
    if not terms:
        raise InputError(problem or "it has no terms. A b-file has an index and a term a line.")
    comments = "".join(header)
    named = re.findall(r"(?<![A-Za-z0-9])[Ab]([0-9]{6,7})(?![0-9])", comments)
    return BFile(
        first,
        step,
        frame(terms),
        "b-file synthesized" in comments,
        problem,
        tuple(dict.fromkeys(map(int, named))),
        bool(_TITLED.match(comments)),
    )


def number_in_name(file_name: str) -> int | None:
    """Read the A-number from a name such as `b000045.txt` or `A000045 (1).csv`."""
    found = re.findall(r"(?<![A-Za-z0-9])[AaBb]([0-9]{6,7})(?![0-9])", file_name)
    short = re.fullmatch(r"[AaBb]([0-9]{2,5})(?:\.[A-Za-z]+)*", file_name)
    numbers = {anumbers.number_of(digits) for digits in found or (short.groups() if short else ())}
    return numbers.pop() if len(numbers) == 1 else None


def write_bfile(terms: Iterable[int], first_index: int = 1) -> Iterator[str]:
    r"""Yield the lines of a strict b-file.

    >>> list(write_bfile([2, -3], 0))
    ['0 2\n', '1 -3\n']
    """
    for index, term in enumerate(terms, first_index):
        yield f"{index} {to_text(term)}\n"
