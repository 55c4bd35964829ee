"""The relatives of a table, which are its lines, its mirror image and its inverse.

Each is looked up with shifts, signs and a constant factor before it is called absent.
"""

from collections.abc import Iterator, Sequence
from math import gcd

from oeiswb.cache.store import Cache
from oeiswb.discover.results import Relative
from oeiswb.discover.roles import first_row_of
from oeiswb.entries.indexing import indexing_of
from oeiswb.recipes.tree import Call, Entry, Recipe, call
from oeiswb.search.evidence.occurrences import entries_like
from oeiswb.search.evidence.prices.terms import SCALED_TERMS
from oeiswb.search.evidence.surprise import is_trivial
from oeiswb.search.lines.operations import LINES, Operation, alignments, is_borne_out
from oeiswb.search.lines.tables import Table, terms_of
from oeiswb.search.sources import SourceIndex

MIRROR = Operation("mirror image", lambda table: call("mirror", table), "transpose", any_rows=True)
INVERSE = Operation("matrix inverse", lambda table: call("matrix_inverse", table))
# The operations that give a whole table, with the group that finds each. The others are "lines".
TABLE_OPERATIONS = {MIRROR: "paper", INVERSE: "tables"}
OPERATIONS = (*LINES[:2], MIRROR, INVERSE, *LINES[2:])

LINE_TERMS = 30
TABLE_TERMS = 55

_FEWEST_TERMS = 6
_SKIPPED = 2


def own_name(title: str) -> str:
    """Make the name of an entry from a relative's title."""
    return f"{title[0].upper()}{title[1:]}."


def applied(operation: Operation, table: Table, rows: Recipe) -> Recipe:
    """Apply an operation to a table's `rows`. A column begins in the first row that has it."""
    recipe = operation.apply(rows)
    match recipe:
        case Call("triangle_column", (_, int(k))) if not table.shape.regular:
            first = first_row_of(table.shape, k)
            if first is not None and first != k:
                return call("triangle_column", rows, k, shift=first - k)
    return recipe


def _multiples(cache: Cache, terms: Sequence[int]) -> Iterator[int]:
    """Yield the entries that have these terms times a constant, from about their start."""
    index = SourceIndex.of(cache)
    for start in (0, _SKIPPED):
        own = terms[start : start + LINE_TERMS]
        plain = [tuple(own), tuple(map(abs, own))]
        alternating = (tuple(-x if k % 2 else x for k, x in enumerate(run)) for run in plain)
        for signed in dict.fromkeys([*plain, *alternating]):
            for source in index.find(dict(enumerate(signed, 1)), "scale"):
                if len(index.terms(source.number)) - source.drop >= min(len(own), SCALED_TERMS):
                    yield source.number


def entries_for(cache: Cache, terms: Sequence[int]) -> Iterator[int]:
    """Yield the entries that have these terms, perhaps shifted, signed, scaled or without zeros."""
    yield from (found.number for found in entries_like(cache, terms, loosely=True))
    if (common := gcd(*terms[_SKIPPED:])) > 1:
        reduced = [term // common for term in terms]
        yield from (found.number for found in entries_like(cache, reduced, loosely=True))
    yield from _multiples(cache, terms)
    for start in (0, 1):  # the OEIS leaves out zeros that alternate with the other terms
        own = terms[start::2]
        if len(own) >= _FEWEST_TERMS and any(own) and not any(terms[3 - start :: 2]):
            yield from entries_for(cache, own)


def _best_entry(cache: Cache, line: Recipe, terms: list[int]) -> tuple[int | None, Recipe | None]:
    """Return the likeliest entry with these terms, and any plain way to make it from them."""
    first = None
    for number in entries_for(cache, terms):
        if exact := next(alignments(line, terms, cache.sequence(number).terms), None):
            return number, exact
        if first is not None:
            break
        first = number
    return first, None


def _is_geometric(sizes: Sequence[int]) -> bool:
    x, y, z = sizes[-3:]
    return x < y and x * z == y * y


def _is_a_link(cache: Cache, table: Table, operation: Operation, number: int, known: int) -> bool:
    """Tell whether an entry that has a relative's terms has them for a reason.

    A few terms of guessed rows can agree by chance, and so can a line and some rows of a table.
    """
    if operation in TABLE_OPERATIONS:
        return True
    shape = indexing_of(cache, number).shape
    return is_borne_out(table.shape, known) and not (shape and shape.stated)


def relative(cache: Cache, table: Table, operation: Operation) -> Relative | None:
    """Compute a relative and look it up. One that is too short or too plain to tell is None."""
    count = TABLE_TERMS if operation in TABLE_OPERATIONS else LINE_TERMS
    plain, recipe = (applied(operation, table, rows) for rows in (table.recipe, table.continued))
    terms = terms_of(cache, recipe, count)
    fewest = (
        len(terms_of(cache, table.recipe, count // 2))
        if operation in TABLE_OPERATIONS
        else _FEWEST_TERMS
    )
    sizes = list(map(abs, terms))
    is_plain = is_trivial(terms) or is_trivial(sizes)
    if len(terms) < fewest or (is_plain and not _is_geometric(sizes)):
        return None
    number, exact = _best_entry(cache, plain, terms)
    if number == table.number or (is_plain and not exact):
        return None
    cached = len(terms_of(cache, plain, count))
    if number and not _is_a_link(cache, table, operation, number, len(terms)):
        return None
    title = operation.of(Entry(table.number), table.shape)
    group = TABLE_OPERATIONS.get(operation, "lines")
    recipe = recipe if len(terms) > cached else plain
    return Relative(table.number, title, group, recipe, plain, terms, cached, number, exact)


def relatives(cache: Cache, table: Table) -> dict[Operation, Relative]:
    """Return all the relatives of a table that are worth naming. None repeats an earlier one."""
    found: dict[tuple[int, ...], tuple[Operation, Relative]] = {}
    for operation in OPERATIONS:
        if operation.suits(table.shape) and (own := relative(cache, table, operation)):
            found.setdefault(own.likeness, (operation, own))
    return dict(found.values())


def related_entries(cache: Cache, table: Table) -> Iterator[int]:
    """Yield every entry that may be a relative of a table, by the table's cached terms."""
    for operation in OPERATIONS:
        terms = terms_of(cache, applied(operation, table, table.recipe), TABLE_TERMS)
        if len(terms) >= _FEWEST_TERMS:
            yield from entries_for(cache, terms)
