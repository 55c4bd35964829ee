"""The lengths of a table's rows, where the keyword tabl does not settle them."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from oeiswb.entries.examples import Printed
from oeiswb.entries.guessing import chances, odds_of_rows
from oeiswb.entries.ranges import TermOf, lengths_from
from oeiswb.entries.shape import REGULAR
from oeiswb.entries.smoothness import Sizes
from oeiswb.entries.widths import fitted_width, row_lengths
from oeiswb.expr.tree import Expr

_ROWS_FOR_A_RULE = 5  # so many rows must follow a rule before it is trusted with the others
_FIRST_ROWS = range(8)  # where a table may begin, if its offset is not known
_LATER_START = 1.0  # what the odds of a first row lose, as a logarithm, for each row before it
_LIKELY_WIDTH = 0.6


class Cut(NamedTuple):
    """The `lengths` of rows, a `width` that gives them if any does, and whether they are stated."""

    lengths: tuple[int, ...]
    width: str | None
    stated: bool
    first_row: int | None = None


def by_width(width: str, cells: int, stated: bool) -> Cut:
    """Cut so many cells by a rule."""
    return Cut(row_lengths(width, cells), width, stated)


def by_terms(chance_of: Mapping[str, float], cells: int) -> Cut | None:
    """Guess the rows of an irregular table from the chances of the widths, if one stands out."""
    width = next(width for width in chance_of if width != REGULAR)
    is_likely = chance_of[width] > _LIKELY_WIDTH * max(1 - chance_of[REGULAR], _LIKELY_WIDTH)
    return by_width(width, cells, False) if is_likely else None


def _with_width(lengths: Sequence[int], cells: int, stated: bool, first_row: int) -> Cut:
    width = fitted_width(lengths, ends_whole=True) if sum(lengths) >= cells else None
    is_exact = width is not None and row_lengths(width, cells) == tuple(lengths)
    return Cut(tuple(lengths), width if is_exact else None, stated, first_row)


def by_formula(
    length: Expr, first_row: int | None, terms: Sequence[int], cells: int, term_of: TermOf
) -> Cut | None:
    """Cut so many cells, of which `terms` are the first, by a formula for the length of row n.

    A first row has a term, even where the formula gives it none. If it is not known which row is
    the first, the terms choose among those that the formula allows.
    """
    if first_row is not None:
        lengths = lengths_from(length, first_row, cells, term_of, is_first=True)
        return _with_width(lengths, cells, True, first_row) if len(lengths) > 1 else None
    starts = ((row, lengths_from(length, row, cells, term_of)) for row in _FIRST_ROWS)
    cuts = [(row, tuple(lengths)) for row, lengths in starts if lengths and lengths[0]]
    if not cuts:
        return None
    sizes = Sizes(terms)
    row, own = max(cuts, key=lambda cut: odds_of_rows(sizes, cut[1], cells) - _LATER_START * cut[0])
    # Nobody troubles to say where rows start, if that is the only row with one term.
    stated = [first for first, others in cuts if others[0] == 1] == [row]
    return _with_width(own, cells, stated, row)


def agrees(lengths: Sequence[int], printed: Printed) -> bool:
    """Tell whether rows begin as they are printed. An empty row is not printed."""
    *whole, last = printed.lengths
    own = [length for length in lengths if length]
    return own[: len(whole)] == whole and len(own) > len(whole) and own[len(whole)] >= last


def by_example(printed: Printed, terms: Sequence[int], cells: int) -> Cut:
    """Cut terms as an example does, and go on by a rule if enough rows follow one."""
    whole = printed.lengths if printed.whole else printed.lengths[:-1]
    width = fitted_width(printed.lengths, printed.whole)
    if width and (len(whole) >= _ROWS_FOR_A_RULE or chances(terms).get(width, 0) > _LIKELY_WIDTH):
        return by_width(width, cells, True)
    return Cut(tuple(whole), None, True)
