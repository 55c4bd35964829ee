"""Which targets to search as tables, and in which rows. An entry's shape comes from `entries/`."""

from oeiswb.entries.guessing import widths_to_try
from oeiswb.entries.names import names_a_square, names_a_table, suggests_a_table
from oeiswb.entries.shape import REGULAR
from oeiswb.entries.smoothness import is_sorted
from oeiswb.entries.widths import fitted_width
from oeiswb.expr.parameters import RowRule
from oeiswb.search.evidence.prices.terms import TELLING_BITS
from oeiswb.search.target import Target


def is_stated_table(target: Target) -> bool:
    """Tell whether the layout, the shape or the name says that a target is a table.

    Names of plain sequences mention tables too. Those name a line, or have terms that never fall.
    """
    if target.widths or target.square or target.indexing.shape or names_a_table(target.name):
        return True
    may_be = not target.indexing.plain and suggests_a_table(target.name)
    return may_be and not is_sorted(target.terms)


def is_a_known_table(target: Target) -> bool:
    """Tell whether a table's rule or an array already explains the terms, with ample evidence."""
    best = target.ranked()[:1] if target.explained else []
    return any(v.origin.group in ("paper", "tables") and v.score >= TELLING_BITS for v in best)


def is_square(target: Target) -> bool:
    """Tell whether a table is thought of as a square array, and listed by antidiagonals."""
    shape = target.indexing.shape
    return target.square or (shape.sort == "array" if shape else names_a_square(target.name))


def likely_widths(target: Target) -> list[RowRule]:
    """Return the rules for the lengths of a target's rows, likeliest first, if it could be a table.

    Rows that were typed, or that an entry states, are the only ones.

    >>> likely_widths(Target([1, 1, 1, 1, 1, 2, 3, 2, 1, 1, 3, 6, 7, 6, 3, 1, 1, 4, 10, 16]))[0]
    '2*n+1'
    >>> likely_widths(Target([n * n for n in range(30)]))
    []
    """
    terms, shape = target.terms, target.indexing.shape
    if target.square:
        return [REGULAR]
    if target.widths:
        return list(filter(None, [fitted_width(target.widths)]))
    if shape and shape.stated and shape.row_lengths:
        return list(filter(None, [shape.width]))
    if target.indexing.plain:
        return []
    # What a person types may be a table however rough it is.
    is_table = is_stated_table(target) or not (target.name or is_sorted(terms))
    own = [shape.width] if shape and shape.width else []
    return list(dict.fromkeys([*own, *widths_to_try(terms, is_table)]))
