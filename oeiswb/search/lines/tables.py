"""A cached entry as a table: the lengths of its rows, and the rule that continues it."""

from collections.abc import Iterable
from typing import NamedTuple

from oeiswb.cache.relations import Stored, building
from oeiswb.cache.store import Cache
from oeiswb.cache.swept import Listing, listings
from oeiswb.entries.indexing import listed_indexing
from oeiswb.entries.shape import Shape
from oeiswb.expr.parameters import RowRule
from oeiswb.families.ruled import TRIANGULAR
from oeiswb.formats.records import integers
from oeiswb.recipes.parser import parse
from oeiswb.recipes.tree import Entry, Recipe, call
from oeiswb.search.engine.selection import following
from oeiswb.search.target import Target

FEWEST_CELLS = 21

_AHEAD = 25  # terms that a rule must give beyond the cached ones


class Table(NamedTuple):
    """An entry whose row n has `width` terms. A `square` array is listed by antidiagonals.

    Its `shape` numbers its cells, and says whether its rows are stated or guessed.
    """

    number: int
    width: RowRule
    square: bool
    rule: Recipe | None
    shape: Shape

    @property
    def recipe(self) -> Recipe:
        """Return the recipe of the cached terms, in their rows."""
        entry = Entry(self.number)
        return entry if self.width == TRIANGULAR else call("in_rows", entry, self.width)

    @property
    def continued(self) -> Recipe:
        """Return the recipe of the cached terms, followed by those of the rule if there is one."""
        return call("continued", self.recipe, self.rule) if self.rule else self.recipe


def terms_of(cache: Cache, recipe: Recipe, most: int) -> list[int]:
    """Return up to `most` first terms of a recipe: as many as are known, defined and in reach."""
    return following(cache, recipe, 0, most)


def goes_on(cache: Cache, recipe: Recipe, number: int) -> bool:
    """Tell whether a recipe agrees with an entry's last terms, and gives more."""
    terms = list(cache.sequence(number).terms)
    start = max(0, len(terms) - _AHEAD)
    ahead = following(cache, recipe, start, 2 * _AHEAD)
    return len(ahead) == 2 * _AHEAD and ahead[: len(terms) - start] == terms[start:]


def stored_rule(cache: Cache, number: int, found: Iterable[Stored] | None = None) -> Recipe | None:
    """Return the best recipe that continues an entry, of those `found`, or else of those stored."""
    rows = building(cache, [number]) if found is None else found
    recipes = (parse(row.recipe) for row in rows if row.is_match and row.group != "lines")
    return next((recipe for recipe in recipes if goes_on(cache, recipe, number)), None)


def as_table(cache: Cache, target: Target, rule: Recipe | None = None) -> Table | None:
    """Return an entry in the rows of its shape, if it is a table whose rows follow a rule."""
    shape = target.indexing.shape
    if target.number is None or len(target.terms) < FEWEST_CELLS or not (shape and shape.width):
        return None
    return Table(target.number, shape.width, shape.sort == "array", rule, shape)


def target_of(cache: Cache, listing: Listing, most: int | None = None) -> Target:
    """Make a target of an entry, or of its first terms."""
    terms, known = integers(listing.terms, most), listed_indexing(cache, listing)
    return Target(terms, listing.number, listing.fame, listing.name, indexing=known)


def entry_target(cache: Cache, number: int) -> Target | None:
    """Make a target of an entry, unless it is withdrawn or has no terms."""
    for own in listings(cache, [number]):
        return target_of(cache, own)
    return None


def table_of(cache: Cache, number: int, found: Iterable[Stored] | None = None) -> Table | None:
    """Return an entry as a table, with its `stored_rule`, if it is a table."""
    target = entry_target(cache, number)
    if not target or not as_table(cache, target):
        return None
    return as_table(cache, target, stored_rule(cache, number, found))
