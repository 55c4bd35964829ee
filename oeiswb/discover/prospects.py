"""A table as a source of new entries: which of its absent relatives to offer, and their merit.

A candidate's merit is about log2 of the chance that an editor takes it. It grows with the fame of
its table, and with the number of tables for which such a relative is an entry.
"""

from collections import Counter
from collections.abc import Iterable
from functools import cache as once
from functools import cached_property
from math import log2

from oeiswb.cache.relations import Stored
from oeiswb.cache.store import Cache, CachedEntry
from oeiswb.core.anumbers import anumber, cited
from oeiswb.discover.cited_relatives import Citations
from oeiswb.discover.disguises import disguised, is_plain
from oeiswb.discover.relatives import (
    MIRROR,
    OPERATIONS,
    TABLE_OPERATIONS,
    applied,
    own_name,
    relative,
)
from oeiswb.discover.results import Candidate, Relative
from oeiswb.discover.roles import Part, Role, offset_of, role_of
from oeiswb.entries import names
from oeiswb.entries.indexing import indexing_of
from oeiswb.entries.shape import Shape
from oeiswb.recipes.offsets import by_position
from oeiswb.recipes.parser import parse
from oeiswb.recipes.tree import Entry, Recipe, walk
from oeiswb.search.engine.stating import indexed_as, stated
from oeiswb.search.evidence.occurrences import entries_like
from oeiswb.search.evidence.prices import relatives as prices
from oeiswb.search.evidence.surprise import is_trivial, surprises
from oeiswb.search.lines.operations import Operation
from oeiswb.search.lines.tables import Table, terms_of

_ANY_TABLE = Entry(1)
_OPERATION_OF = {operation.apply(_ANY_TABLE): operation for operation in OPERATIONS}
_TWIN_TERMS = 36
_MOST_TWINS = 4
_PARALLEL = (Part.COLUMN, Part.ROW, Part.DIAGONAL)
# What a table shares with its mirror image.
_SYMMETRIC = (Part.ROW_SUMS, Part.ALTERNATING_SUMS, Part.ABSOLUTE_SUMS, Part.CENTRAL)


@once
def _operation_in(recipe: str) -> Operation | None:
    parts = (part for part in walk(by_position(parse(recipe))) if isinstance(part, Recipe))
    return next((_OPERATION_OF[p] for p in parts if p in _OPERATION_OF), None)


def frequencies(rows: Iterable[Stored]) -> Counter[Operation]:
    """Count for each operation the tables of which a sweep's rows show it to give an entry."""
    pairs = set()
    for row in rows:
        is_link = row.is_match and len(row.sources) == 1 and '"' not in row.recipe
        if is_link and row.group != "sequences":
            text = row.recipe.replace(anumber(row.sources[0]), str(_ANY_TABLE))
            if operation := _operation_in(text):
                pairs.add((row.sources[0], operation))
    return Counter(operation for _, operation in pairs)


def merit_of_name(name: str) -> float:
    """Return what a table's name takes from the merit of all its relatives."""
    uncounted, arithmetic = not names.counts(name), names.is_arithmetic(name)
    return -prices.UNCOUNTED * uncounted - prices.ARITHMETIC * arithmetic


def _is_sure(shape: Shape, entry: CachedEntry) -> bool:
    """Tell whether an entry bears its shape out.

    The keyword tabl does not tell a triangle from an array, and nor do the terms. So a triangle
    must be called one somewhere. Uneven rows must be stated.
    """
    if shape.sort == "array" and shape.origin[0] > 1:
        return False  # such an offset counts its terms, and not its rows
    if shape.sort != "triangle":
        return shape.stated
    if shape.origin[1] > shape.origin[0]:
        return False  # k would run past n, so a range in its name was misread
    lines = (*entry.text.comments, *entry.text.formulas, *entry.text.examples) if entry.text else ()
    is_product = names.gives_a_formula(entry.name) and len(cited(entry.name)) > 1
    return is_product or any(map(names.implies_a_triangle, (entry.name, *lines)))


class Prospect:
    """A table whose shape is known, with what its entry says of it."""

    def __init__(self, cache: Cache, table: Table) -> None:
        self._cache, self.table, self.shape = cache, table, table.shape
        self._entry = cache.entry(table.number)
        self.name = self._entry.name
        self._relatives: dict[Operation, Relative | None] = {}
        found = ((op, role_of(applied(op, table, table.recipe), self.shape)) for op in OPERATIONS)
        #: The operations that give something for which an editor has a name.
        self.roles = {operation: role for operation, role in found if role}

    @staticmethod
    def of(cache: Cache, table: Table) -> "Prospect | None":
        """Return a table as a prospect, unless its shape is in doubt."""
        return Prospect(cache, table) if _is_sure(table.shape, cache.entry(table.number)) else None

    def relative(self, operation: Operation) -> Relative | None:
        """Compute a relative and look it up, once."""
        if operation not in self._relatives:
            self._relatives[operation] = relative(self._cache, self.table, operation)
        return self._relatives[operation]

    @cached_property
    def _citations(self) -> Citations:
        return Citations(self._cache, self.table.number, self.shape)

    def _twins(self, recipe: Recipe) -> list[Citations]:
        """Read the other tables that have a recipe's terms, up to sign and from about its start."""
        terms = terms_of(self._cache, recipe, _TWIN_TERMS)
        found = entries_like(self._cache, terms, loosely=True)
        numbers = [o.number for o in found if o.number != self.table.number][:_MOST_TWINS]
        shapes = {number: indexing_of(self._cache, number).shape for number in numbers}
        return [Citations(self._cache, n, shape) for n, shape in shapes.items() if shape]

    @cached_property
    def _copies(self) -> list[Citations]:
        return self._twins(self.table.recipe)

    @cached_property
    def _mirrors(self) -> list[Citations]:
        return self._twins(MIRROR.apply(self.table.recipe))

    def is_cited(self, role: Role) -> bool:
        """Tell whether a relative has an A-number in the text of this table, or of a twin."""
        if role in self._citations or any(role in twin for twin in self._copies):
            return True
        is_shared = role.part in _SYMMETRIC or self.shape.sort == "array"
        return is_shared and any(role in twin for twin in self._mirrors)

    def _cites(self, operation: Operation) -> bool:
        """Tell whether the table's own text gives a relative an A-number."""
        return self._citations.in_the_table(self.roles[operation])

    def offered(self, operation: Operation, fewest: int = prices.FEWEST_CACHED) -> Relative | None:
        """Return a relative if it has some content, and there is no sign that it is an entry."""
        role = self.roles.get(operation)
        if not role or self._cites(operation):
            return None
        if role.part == Part.ABSOLUTE_SUMS and min(self._entry.terms) >= 0:
            return None  # they are its row sums
        recipe = applied(operation, self.table, self.table.continued)
        if len(terms_of(self._cache, recipe, fewest)) < fewest:
            return None
        own = self.relative(operation)
        if not own or own.number or own.cached < prices.FEWEST_CACHED:
            return None
        terms = own.terms
        if sum(surprises(terms)) < prices.LEAST_SURPRISE or is_plain(terms):
            return None
        if operation not in TABLE_OPERATIONS:
            halves = (terms[::2], terms[1::2]) if len(terms) >= prices.FEWEST_TERMS else ()
            if 2 * terms.count(0) > len(terms) or any(map(is_trivial, halves)):
                return None  # it is a shorter sequence, padded
        # A fitted rule may go wrong after the cached terms, so those are also looked up alone.
        starts = (terms[:length] for length in {own.cached, len(terms)})
        is_known = any(disguised(self._cache, start) for start in starts)
        return None if is_known or self.is_cited(role) else own

    def hope(self, operation: Operation) -> float:
        """Return the merit of a relative among its table's, before its terms are computed."""
        role, keywords = self.roles[operation], self._entry.keywords or ()
        bits = prices.USUAL[role.part.name]
        if role.part in _PARALLEL:
            bits -= prices.LATER_LINE * (role.number or 0)
        bits -= prices.DOUBTED * (not prices.DOUBTFUL_KEYWORDS.isdisjoint(keywords))
        bits -= prices.UNEVEN * (not self.shape.regular)
        return bits - prices.UNREAD * (self._entry.text is None)

    def _follows_an_entry(self, role: Role) -> bool:
        """Tell whether the line before a row, a column or a diagonal is an entry."""
        before = Role(role.part, (role.number or 0) - 1)
        earlier = next((op for op, own in self.roles.items() if own == before), None)
        if not earlier or self._citations.in_the_table(before):
            return True
        own = self.relative(earlier)
        return bool(own and own.number)

    def merit(self, operation: Operation, own: Relative) -> float:
        """Return the merit of an offered relative. It is never more than its `hope`."""
        role, bits = self.roles[operation], self.hope(operation)
        if role.part in _PARALLEL and not self._follows_an_entry(role):
            bits -= prices.STRAY_LINE
        if operation in TABLE_OPERATIONS:
            bits -= prices.SPARSE * own.terms.count(0) / len(own.terms)
        else:
            bits -= prices.SIGNED * (min(own.terms[3:]) <= 0)
            bits -= prices.SLOW * (max(own.terms).bit_length() < len(own.terms))
        bits -= prices.SHORT * max(0.0, log2(prices.ENOUGH_TERMS / len(own.terms)))
        bits -= prices.SHORT * max(0.0, log2(prices.ENOUGH_CACHED / own.cached))
        return bits - prices.MAY_BE_CITED * log2(1 + len(self._citations.unexplained))

    def candidate(self, operation: Operation, own: Relative, tables: int) -> Candidate:
        """Make a candidate of a relative that so many other `tables` have as an entry.

        Its formula speaks of the table, and not of the rule that continues it.
        """
        offset = offset_of(self.roles[operation], self.shape)
        is_table = operation in TABLE_OPERATIONS
        formula = stated(self._cache, own.plain, own.table if is_table else None, offset=offset)
        reason = f"{anumber(own.table)} " + (
            "cites no such relative" if self._citations.read else "is an entry"
        )
        if tables > 1:
            reason += f", and {tables:,} tables have one as an entry"
        if len(own.terms) > own.cached:
            reason += f"; terms after the first {own.cached} rest on a conjectured rule"
        recipe = indexed_as(own.recipe, formula)
        said = own_name(own.title), formula.text, formula.indexing, own.kind
        return Candidate(recipe, own.terms, reason, *said)
