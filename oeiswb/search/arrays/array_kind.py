"""What the paper's kinds share: the terms are an array w(i, j), read in some order.

Each kind screens a block of views against every order at once, on residues. For a view that
passes it reads the sources off the cells, exactly, and looks them up.
"""

from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import filterfalse
from math import prod
from typing import ClassVar, NamedTuple, TypeAlias, TypeVar

import numpy as np

from oeiswb.cache.heads import MISSING
from oeiswb.core.residues import PRIME
from oeiswb.core.vectors import Vector
from oeiswb.recipes.tree import Call, Recipe, uncached_sources, walk
from oeiswb.search.arrays.shapes import Shapes, search_orders
from oeiswb.search.evidence.surprise import is_trivial
from oeiswb.search.finder import Finder
from oeiswb.search.kind import Kind, Lead
from oeiswb.search.views import View

WIDTH = 80  # terms that the screens see
_READ = 300  # terms from which the sources are read; the judge checks the rest
_WIDTH_STEP = 16  # a short target gets narrower tables, which are quicker to build
_FEWEST_TILES = 5

Cells: TypeAlias = dict[tuple[int, int], int]
Pairs: TypeAlias = list[tuple[int, int]]
S = TypeVar("S")


def pairs(shapes: Vector, columns: Vector) -> Pairs:
    """Return what a screen reports: the number of each shape, with the column that passed it."""
    return list(zip(shapes.tolist(), columns.tolist(), strict=True))


class Block(NamedTuple):
    """Views side by side. Column c of `residues` is view c, with MISSING after its last term."""

    shapes: Shapes
    views: Sequence[View]
    residues: Vector
    lengths: Vector


class Layout(NamedTuple):
    """A view's terms as the cells of an array, and the order that reads them."""

    cells: Cells
    order: Call


def laid_out(shapes: Shapes, order: int, terms: Sequence[int]) -> Layout:
    """Write terms into an array, along one of the orders."""
    cells = zip(shapes.walk(order, len(terms)), terms, strict=False)
    return Layout(dict(cells), shapes.orders[order])


def _residues(view: View) -> bytes:
    """Return WIDTH residues of a view. Terms that are too plain to be an array give none."""
    if view.packed is None:
        known = [] if is_trivial(view.terms) else [term % PRIME for term in view.terms[:WIDTH]]
        view.packed = array("i", known and known + [MISSING] * (WIDTH - len(known))).tobytes()
    return view.packed


def _shows_its_order(array: Recipe, length: int) -> bool:
    """Tell whether so many terms reach far enough into a tiled order to test how its tiles follow.

    If a(n) is a product over the base-4 digits of n, its first 64 terms are a multiplication
    table in tiles of 4 by 4. That ends with the fifth tile.
    """
    for part in walk(array):
        if isinstance(part, Call) and part.name == "tiles":
            return length > _FEWEST_TILES * prod(n for n in part.args[:2] if isinstance(n, int))
    return True


class ArrayKind(Kind[View]):
    """A kind that runs one of the paper's constructions backwards, in every order."""

    group = "paper"
    relates = True
    fewest_terms = 10
    #: How many terms its screen tests.
    screened: ClassVar[int] = WIDTH

    def passing(self, block: Block) -> Iterable[tuple[int, int, float]]:
        """Yield the shape, the column and the least cost of each possible fit."""
        raise NotImplementedError

    def recipes(
        self, finder: Finder, shapes: Shapes, shape: int, terms: Sequence[int]
    ) -> Iterable[Recipe]:
        """Yield the recipes of one shape for some terms, likeliest first."""
        raise NotImplementedError

    def screen(self, views: Sequence[View]) -> list[Lead[View]]:
        rows = {
            view: row
            for view in views
            if len(view.terms) >= self.fewest_terms and (row := _residues(view))
        }
        if not rows:
            return []
        shapes, usable = self._shapes(views), list(rows)
        table = np.frombuffer(b"".join(rows.values()), np.int32).reshape(-1, WIDTH)
        residues = np.ascontiguousarray(table[:, : shapes.width].T)
        block = Block(shapes, usable, residues, (residues != MISSING).sum(axis=0))
        return [
            Lead(usable[column], cost, (shapes, shape))
            for shape, column, cost in self.passing(block)
        ]

    def solve(self, lead: Lead[View]) -> Iterator[Recipe]:
        (shapes, shape), view = lead.hint, lead.view
        finder, found = self.context.finder(view.target), False
        for recipe in self.recipes(finder, shapes, shape, view.terms[:_READ]):
            if not uncached_sources(recipe) or _shows_its_order(recipe, len(view.terms)):
                found = True
                yield recipe
        if not found and len(view.terms) > self.screened:
            # The shape may break after the screened terms. Named sources then give a near miss.
            shorter = self.recipes(finder, shapes, shape, view.terms[: self.screened])
            yield from filterfalse(uncached_sources, shorter)

    def prepared(self, screen: Callable[[Shapes], S], shapes: Shapes) -> S:
        """Build a screen for some shapes, once for all searches."""
        return self.context.shared((screen, shapes), lambda: screen(shapes))

    def _shapes(self, views: Sequence[View]) -> Shapes:
        """Return the shapes to try. A thorough search has more orders, and up to four sources."""
        if not self.context.thorough:
            return self.context.shared(Shapes, lambda: Shapes(search_orders(), WIDTH))
        longest = max(len(view.target.terms) for view in views)
        width = min(WIDTH, -(-longest // _WIDTH_STEP) * _WIDTH_STEP)
        return self.context.shared(
            (Shapes, width), lambda: Shapes(search_orders(wide=True), width, most_sources=4)
        )
