"""What every result says about its recipe: the formula, and the entries that it uses."""

import re
from collections.abc import Mapping
from typing import Any

from oeiswb.cache.offsets import offsets
from oeiswb.cache.store import Cache
from oeiswb.core.anumbers import anumber
from oeiswb.expr.tree import node
from oeiswb.formats.reading import Reading
from oeiswb.recipes.formulas.clauses import DOWNWARD_SQUARE, TRIANGLE, UPWARD_SQUARE, Shape
from oeiswb.recipes.formulas.formula import Formula, state
from oeiswb.recipes.formulas.reindexing import indexed_from
from oeiswb.recipes.tree import Entry, Recipe, sources
from oeiswb.search.views.table_shapes import names_a_square

_UPWARDS = re.compile(
    r"upward|\b(?:ascending|rising|up)[ -](?:anti|diag)|diagonals,? (?:up|rising|ascending)\b", re.I
)
_TRIANGLE = re.compile(r"^(?:\w+ )?triang|read by rows", re.I)
_FIRST_COLUMN = re.compile(r"\b([0-9]) ?<= ?[kmj] ?<|\b[km] ?(?:>= ?([0-9])\b|= ?([0-9])\.\.)")


def _named_shape(name: str) -> Shape | None:
    """Tell from an entry's name whether its own formulas index a triangle or a square array."""
    if names_a_square(name):
        return UPWARD_SQUARE if _UPWARDS.search(name) else DOWNWARD_SQUARE
    return TRIANGLE if _TRIANGLE.search(name) else None


def named_shapes(names: Mapping[int, str]) -> dict[int, Shape]:
    """Return the shapes of those entries whose names give one."""
    return {number: shape for number, name in names.items() if (shape := _named_shape(name))}


def stated(
    cache: Cache,
    recipe: Recipe,
    number: int | None = None,
    reading: Reading | None = None,
    offset: int | None = None,
) -> Formula:
    """Return a recipe's formula, indexed as the entry `number` is, as far as the cache tells.

    Rows count from the entry's offset. Its name may give its first column and its shape.
    Labels, headings and a shape that the user typed, as a `reading` has them, come before those,
    and an `offset` that the user chose before all.
    """
    numbers = [*sources(recipe), *filter(None, [number])]
    known, names = offsets(cache, numbers), cache.names(numbers)
    shapes = named_shapes(names)
    first, own = known.get(number or 0), shapes.get(number or 0)
    found = first is not None and _FIRST_COLUMN.search(names.get(number or 0, ""))
    column = int(found[found.lastindex or 0]) if found else None
    if reading and reading.first_index is not None:
        first, column = reading.first_index, reading.first_column
    if offset is not None and offset != first:
        first, column = offset, reading.first_column if reading else None
    if reading and reading.shape in ("array", "triangle"):
        own = DOWNWARD_SQUARE if reading.shape == "array" else TRIANGLE
    return state(recipe, known, first, column, shape=own, shapes=shapes)


def indexed_as(recipe: Recipe, formula: Formula) -> Recipe:
    """Write a recipe in the index of a formula for its terms, for its b-file and draft to follow.

    An entry whose formula is its own name, a(n) = A000045(n), stays as it is.
    """
    main = formula.clauses[0]
    if isinstance(recipe, Entry) and main.body == node(str(recipe), "n"):
        return recipe
    return indexed_from(recipe, *main.starts)


def recipe_json(recipe: Recipe) -> dict[str, Any]:
    """Return the keys that every result with a recipe has."""
    return {"recipe": str(recipe), "sources": [anumber(number) for number in sources(recipe)]}
