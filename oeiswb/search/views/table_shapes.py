"""Which targets could be tables, and how long their rows are.

A list of terms does not say where its rows end. But cut in the right places, a table changes
smoothly down its columns and along its diagonals, and cut in wrong places it does not.
"""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from itertools import accumulate, chain, count, takewhile

import numpy as np

from oeiswb.core.vectors import Vector
from oeiswb.expr.parameters import RowRule, compiled
from oeiswb.expr.polynomial_trees import (
    linear_combination,
)
from oeiswb.expr.simplify import simplified
from oeiswb.expr.tree import (
    node,
)
from oeiswb.families.ruled import TRIANGULAR
from oeiswb.search.evidence.prices.terms import TELLING_BITS
from oeiswb.search.evidence.surprise import is_sorted
from oeiswb.search.target import Target

FEWEST_CELLS = 10

# The lengths of row n = 0, 1, 2, ... that the OEIS's tables most often have.
WIDTHS = (
    TRIANGULAR,
    "2*n+1",
    "n//2+1",
    "(n+1)//2+1",
    "n+2",
    "max(n,1)",
    "max((n+1)//2,1)",
    "n+3",
    "2*n+2",
    "3*n+1",
    "n//3+1",
    "n//2+2",
    "max(2*n,1)",
    "max(2*n-1,1)",
    "2*n+3",
    "4*n+1",
    "n+4",
    "max(n-1,1)",
    "3*n//2+1",
    "n//4+1",
)

_MEASURED_TERMS = 66
_STRIDES = (1, 2, 3, 4)  # a list that is smooth in one of these is a few sequences taken in turn
_UNEVEN_HANDICAP = 1.15  # uneven rows must be smoother than a triangle's by this factor
_RARITY_HANDICAP = 0.03  # and by this much more for each commoner width
_SMOOTHER = 0.45  # rows that nothing states must be this much smoother than the list itself
_READ_AS_TABLE = re.compile(
    r"read by|by (?:rows|columns|(?:\S+ )?anti-?diag)|^[TA]\([nim], ?[jkmn]\) ?[=:]", re.I
)
_MAY_BE_A_TABLE = re.compile(
    r"^(?:\w+[ -]){0,3}?(?:triang(?:le|ular array)|array|table|matrix)\b"
    r"|anti-?diag|[TA]\([nim], ?[a-z]\)",
    re.I,
)
_NAMES_A_TRIANGLE = re.compile(r"^(?:Number t|T)riangle\b|read by (?:rows|\w* ?anti-?diagonals)")
_NAMES_A_LINE = re.compile(
    r"^.{0,40}?(?:sums?|column(?: \d+)?|diagonal|terms|row \d+) (?:of|in) |^a\(n\) ?= ?Sum", re.I
)
_SQUARE = re.compile(
    r"anti-?diag|(?:square|rectangular) (?:array|table|matrix)|^array\b.{0,20} by diagonals", re.I
)


@lru_cache(256)
def row_starts(width: RowRule, length: int) -> tuple[int, ...]:
    """Return the number of terms before each row, for every row that begins within `length`.

    >>> row_starts("2*n+1", 10)
    (0, 1, 4, 9)
    """
    starts = accumulate(map(compiled(width, "RowRule"), count()), initial=0)
    return tuple(takewhile(lambda start: start < length, starts))


@lru_cache(128)
def _triples(length: int) -> tuple[Vector, Vector, Vector]:
    """Return the places of all three cells in a line, where each type of line begins, and how many.

    The types are the list itself in some strides, and then each width's columns and diagonals.
    """
    groups = [[(p, p + s, p + 2 * s) for p in range(length - 2 * s)] for s in _STRIDES]
    for width in WIDTHS:
        starts = row_starts(width, 3 * length)
        rows = list(zip(starts, starts[1:], starts[2:], starts[3:], strict=False))
        columns = [(a + k, b + k, c + k) for a, b, c, _ in rows for k in range(b - a)]
        diagonals = [(b - k, c - k, d - k) for a, b, c, d in rows for k in range(1, b - a + 1)]
        groups += [[cells for cells in line if cells[2] < length] for line in (columns, diagonals)]
    # A type of line with too few cells to tell is given one triple that ends past the terms.
    groups = [group or [(0, 0, length)] for group in groups]
    counts = np.array(list(map(len, groups)))
    return np.array(list(chain.from_iterable(groups))).T.copy(), counts.cumsum() - counts, counts


def _roughness(terms: Sequence[int]) -> tuple[float, Vector]:
    """Return the mean second difference of log|term|: along the list, and for each width."""
    head = terms[:_MEASURED_TERMS]
    try:
        sizes = np.log2(1 + np.abs(np.array([*head, np.inf], np.float64)))
    except OverflowError:
        sizes = np.array([*(term.bit_length() for term in head), np.inf])
    places, starts, counts = _triples(len(head))
    first, second, third = sizes.take(places)
    mean = np.add.reduceat(np.abs(first - 2 * second + third), starts) / counts
    columns, diagonals = mean[len(_STRIDES) :: 2], mean[len(_STRIDES) + 1 :: 2]
    by_width = (columns + diagonals + 2 * np.minimum(columns, diagonals)) / 4
    return float(mean[: len(_STRIDES)].min()), by_width


def _typed_width(widths: Sequence[int]) -> list[RowRule]:
    """Find the rule for the lengths of typed rows. The last row may be cut short."""

    def fits(width: Callable[[int], int]) -> bool:
        whole = all(width(n) == typed for n, typed in enumerate(widths[:-1]))
        return whole and width(len(widths) - 1) >= widths[-1]

    def linear(a: int, b: int, c: int, n: int) -> int:
        return (a * n + b) // c

    for text in (*WIDTHS, "2^n", "n*(n+1)//2+1", "n*(n-1)//2+1", "n^2+1"):
        if fits(compiled(text, "RowRule")):
            return [text]
    lines = ((a, b, c) for c in (1, 2, 3, 4) for a in range(9) for b in range(c, 13 * c))
    for a, b, c in lines:
        if fits(partial(linear, a, b, c)):
            rule = node("floor", node("/", linear_combination({"n": a, 1: b}), c))
            return [compiled(simplified(rule), "RowRule")]
    return []


def is_named_triangle(name: str) -> bool:
    """Tell whether a name leaves no doubt of a triangle, even if its terms never fall."""
    return bool(_NAMES_A_TRIANGLE.search(name))


def names_a_line(name: str) -> bool:
    """Tell a name such as "Row sums of triangle A008292".

    >>> [names_a_line(name) for name in ("Column 1 of A104505", "Triangle of sums of two primes")]
    [True, False]
    """
    is_line = bool(_NAMES_A_LINE.match(name))
    return is_line and not (_READ_AS_TABLE.search(name) or is_named_triangle(name))


def is_stated_table(target: Target) -> bool:
    """Tell whether the layout, a keyword or the name leaves no doubt that a target is a table.

    Names of plain sequences mention tables too. Those name a line, or have terms that never fall.
    """
    name = target.name
    if target.widths or target.square or target.tabular or is_named_triangle(name):
        return True
    if names_a_line(name):
        return False
    may_be = _MAY_BE_A_TABLE.search(name)
    return bool(_READ_AS_TABLE.search(name) or (may_be and not is_sorted(target.terms)))


def is_a_known_table(target: Target) -> bool:
    """Tell whether a table's rule or an array already explains the terms, with ample evidence."""
    best = target.ranked()[:1] if target.explained else []
    return any(v.origin.group in ("paper", "tables") and v.score >= TELLING_BITS for v in best)


def names_a_square(name: str) -> bool:
    """Tell whether an entry's name speaks of a square array."""
    return bool(_SQUARE.search(name)) and "riangle" not in name[:12]


def is_square(target: Target) -> bool:
    """Tell whether a table is thought of as a square array, and listed by antidiagonals."""
    return target.square or names_a_square(target.name)


def likely_widths(target: Target) -> list[RowRule]:
    """Return the rules for the lengths of a target's rows, likeliest first, if it could be a table.

    >>> likely_widths(Target([1, 1, 1, 1, 2, 3, 2, 1, 1, 3, 6, 7, 6, 3, 1, 1, 4, 10, 16, 19]))[0]
    '2*n+1'
    >>> likely_widths(Target([n * n for n in range(30)]))
    []
    """
    terms = target.terms
    if target.square:
        return [TRIANGULAR]
    if target.widths:
        return _typed_width(target.widths)
    stated = is_stated_table(target)
    if len(terms) < FEWEST_CELLS or (not stated and is_sorted(terms)):
        return []
    along, by_width = _roughness(terms)
    by_width[1:] *= _UNEVEN_HANDICAP + _RARITY_HANDICAP * np.arange(len(WIDTHS) - 1)
    best = int(by_width.argmin())
    if stated and "rregular" in target.name:
        return [WIDTHS[index] for index in by_width.argsort()[:2]]
    if stated or not target.name:  # what a person types may be a table however rough it is
        smooth = by_width[best] < along
        return list(dict.fromkeys([WIDTHS[best] if smooth else TRIANGULAR, TRIANGULAR]))
    return [WIDTHS[best]] if by_width[best] < _SMOOTHER * along else []
