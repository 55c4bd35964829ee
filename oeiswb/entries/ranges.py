"""The ranges that a table's name gives its indexes, as in "T(n,k), n >= 1, 0 <= k <= 2n"."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from oeiswb.core.errors import NO_VALUE, InputError, without_cautions
from oeiswb.entries.names import lists_automaton_states
from oeiswb.expr.parameters import compiled
from oeiswb.expr.tree import Expr, Node, node, replaced, rewritten

# The term of an entry at an index, or None if it is not known.
TermOf = Callable[[int, int], int | None]

_CELL = re.compile(r"\b[A-Za-z][(\[]([a-z]), ?(?!\1)([a-z])[)\]]")
_SUM_RANGE = re.compile(r"(?:sum|prod(?:uct)?) ?_? ?[{(\[][^{}]*?(?:\}|$)", re.IGNORECASE)
_ENTRY = re.compile(r"A[0-9]{6}")
_BOUND_ENDS = re.compile(r"[,;:)\]}]|\.(?![0-9])| [A-Za-z]{2,}\b(?!\()|$")
_LONGEST_BOUND = 60  # characters
_EMPTY_ROWS = 3  # in succession, after which a range is taken to have ended


class Ranges(NamedTuple):
    """The least row and column, and the number of terms in row n, as far as a name gives them.

    `unbounded` says that both indexes have a least value and no greatest, as in an array.
    """

    first_row: int | None = None
    first_column: int | None = None
    length: Expr | None = None
    unbounded: bool = False


def _expression(text: str, row: str) -> Expr | None:
    """Read the formula in the row's letter with which a text begins."""
    from oeiswb.statements.reading import read_expression  # a plain sequence has no need of it

    text = text[:_LONGEST_BOUND]
    for end in (found.start() for found in _BOUND_ENDS.finditer(text)):
        piece = text[:end]
        if piece.count("(") != piece.count(")") or piece.count("[") != piece.count("]"):
            continue
        try:
            with without_cautions():
                return replaced(read_expression(piece), row, "n")
        except InputError:  # it is prose, and the name gives no range
            return None
    return None


def _least(name: str, letter: str) -> int | None:
    """Find "n >= 1", "n > 0", "n, k >= 1" or "n = 1, 2, 3" for a letter."""
    found = re.search(
        rf"(?<![\w+*/^-])(?<![+-] )(?<!if ){letter}(?:(?:, ?| and )[a-z])? ?"
        r"(?:(>=?) ?([0-9])(?![0-9a-z*^/(])|= ?([0-9]), ?[0-9], ?[0-9.])",
        name,
    )
    return int(found[2] or found[3]) + (found[1] == ">") if found else None


def _column_range(name: str, row: str, column: str) -> tuple[int, Expr | None] | None:
    """Find "0 <= k <= n", "k = 0..n", "k from 0 to n" or "n >= k >= 0": the least, the greatest."""
    start = r"(?<![\w+*/^-])(?<![+-] )([0-9])"
    if found := re.search(rf"{start} ?(<=?) ?{column} ?(<=?) ?", name):
        last = _expression(name[found.end() :], row)
        if last is not None and found[3] == "<":
            last = node("-", node("ceil", last), 1)
        return int(found[1]) + (found[2] == "<"), last
    dots = r"= ?([0-9])(?:, ?[0-9])*,? ?\.{2,3},? ?|(?:\w+ )?from ([0-9]) to "
    if found := re.search(rf"\b{column} ?(?:{dots})", name):
        return int(found[1] or found[2]), _expression(name[found.end() :], row)
    if found := re.search(rf"(?<![\w+*/^-]){row} ?>= ?{column} ?>= ?([0-9])\b", name):
        return int(found[1]), "n"
    return None


def stated_length(text: str, row: str = "n") -> Expr | None:
    """Find "row n has 2n+1 terms" or "row lengths are A000041"."""
    if "row" not in text.lower():
        return None
    this_row = rf"(?:row {row}|{row}-th row)"
    patterns = (
        rf"{this_row} (?:has|contains|\(?of|consists of) (\S.{{0,40}}?) (?:terms|entries|elements)",
        r"\brows of (\S.{0,40}?) terms",
        rf"(?:{this_row} has length|(?:length of|terms in) (?:the )?{this_row} (?:is|=)) (.+)",
    )
    for pattern in patterns:
        if found := re.search(pattern, text, re.IGNORECASE):
            return _expression(found[1], row)
    lengths = r"row[ -]lengths?(?: sequence)?(?: are| is|:)?(?: given by| in)? (A[0-9]{6})(?![(\d])"
    found = re.search(rf"{lengths}|(A[0-9]{{6}}) \(row lengths\)", text, re.IGNORECASE)
    return node((found[1] or found[2]).upper(), "n") if found else None


def named_ranges(name: str) -> Ranges:
    """Read the ranges in a table's name.

    The range of a sum says nothing of the table. Nor does one within a definition by cases,
    or that of a recurrence which leaves out the first column.

    >>> named_ranges("Array A(i,j) = i^j, i >= 1, j >= 0")
    Ranges(first_row=1, first_column=0, length=None, unbounded=True)
    """
    if lists_automaton_states(name):
        return Ranges(first_row=0, length=node("+", node("*", 2, "n"), 1))
    cell = _CELL.search(name)
    row, column = cell.groups() if cell else ("n", "k")
    if re.search(rf"[A-Za-z][(\[](?:\w, ?[0-9]|[0-9], ?\w|{row}, ?{row})[)\]] ?=", name):
        name = re.split(r"[A-Za-z][(\[]\w, ?\w[)\]] ?=", name)[0]
    name = _SUM_RANGE.sub("", name)
    if re.search(rf"[(\[]{row}(?: ?- ?[0-9])?, ?{column} ?- ?[0-9]", name):
        name = re.sub(rf"\bfor [^;.]*?{column} ?(?:> ?[0-9]|>= ?[1-9])", "", name)
    first_row, length = _least(name, row), stated_length(name, row)
    if not (found := _column_range(name, row, column)):
        first_column = _least(name, column)
        unbounded = first_row is not None and first_column is not None and "<" not in name
        return Ranges(first_row, first_column, length, unbounded and length is None)
    first_column, last = found
    if last is not None:
        length = node("+", node("floor", last), 1 - first_column)
    return Ranges(first_row, first_column, length)


def _values(length: Expr, first_row: int, term_of: TermOf) -> Iterator[int]:
    """Yield a formula's values from some n on, until it has none."""

    def value(formula: Expr, n: int) -> int:
        def looked_up(part: Expr) -> Expr:
            if not (isinstance(part, Node) and _ENTRY.fullmatch(part.op) and len(part.args) == 1):
                return part
            term = term_of(int(part.op[1:]), value(part.args[0], n))
            return part if term is None else term

        return int(compiled(rewritten(formula, looked_up), "RowRule")(n))

    n = first_row
    while True:
        try:
            yield value(length, n)
        except (*NO_VALUE, InputError):  # it has another letter, or an entry that is not cached
            return
        n += 1


def lengths_from(
    length: Expr, first_row: int, cells: int, term_of: TermOf, is_first: bool = False
) -> list[int]:
    """Return the lengths of the rows from `first_row` on, until they hold so many cells.

    If that row surely `is_first`, it has a term, and so has each row until the formula gives one.
    """
    lengths: list[int] = []
    least, empty = int(is_first), 0
    for value in _values(length, first_row, term_of):
        least, empty = (0, 0) if value > 0 else (least, empty + 1)
        if empty > _EMPTY_ROWS:
            return lengths[:-_EMPTY_ROWS]
        lengths.append(max(least, value))
        cells -= lengths[-1]
        if cells <= 0:
            break
    return lengths
