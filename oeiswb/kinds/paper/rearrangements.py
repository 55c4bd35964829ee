"""An entry written into an array along one order, and read in another: `place`."""

from collections.abc import Iterator, Sequence

import numpy as np

from oeiswb.recipes.tree import CANTOR, Recipe, call
from oeiswb.search.arrays.array_kind import ArrayKind, Block
from oeiswb.search.arrays.permutations import mirror_places, permuted_entries, source_terms
from oeiswb.search.arrays.shapes import Shapes, bare_cost, blank, cheapest_distinct
from oeiswb.search.evidence.prices import READING
from oeiswb.search.finder import Finder


class OrderPairs:
    """The distinct permutations that two orders make, cheapest first.

    Placed along the order p and read in the order q, the source's term k stands at q(p^-1(k)).
    A triangle's mirror image is left out, since it has a kind of its own.
    """

    def __init__(self, shapes: Shapes) -> None:
        places = shapes.positions[:, shapes.reads].reshape(-1, shapes.width)
        costs = np.add.outer(shapes.order_costs, shapes.order_costs / READING).ravel()
        kept = cheapest_distinct(places, costs)
        kept = kept[(places[kept] != mirror_places(shapes.width)).any(axis=1)]
        self.places, self.costs = places[kept], costs[kept]
        self.read_in, self.placed_along = divmod(kept, len(shapes.orders))


class Rearrangements(ArrayKind):
    """A shape is a pair of orders."""

    name = "rearrangements"
    words = "an entry written into an array along one of the paper's orders, and read in another"
    effort = 2.6
    least_cost = bare_cost(call("place", blank(0), CANTOR))
    examples = ("A081344", "A060736", "A056011")
    misses = {"A176271": "it is sorted, so it is the original and no rearrangement"}

    def passing(self, block: Block) -> Iterator[tuple[int, int, float]]:
        orders = self.prepared(OrderPairs, block.shapes)
        for shape, column in permuted_entries(self.context, block, orders.places):
            yield shape, column, self.least_cost + orders.costs[shape]

    def recipes(
        self, finder: Finder, shapes: Shapes, shape: int, terms: Sequence[int]
    ) -> Iterator[Recipe]:
        orders = self.prepared(OrderPairs, shapes)
        along, order = (shapes.orders[k[shape]] for k in (orders.placed_along, orders.read_in))
        for source in finder.entries(source_terms(orders.places[shape].tolist(), terms)):
            yield call("place", source.recipe, along, order=order)
