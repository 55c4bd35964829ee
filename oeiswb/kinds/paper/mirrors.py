"""A triangle that is another entry with each row reversed: T(n, k) = a(n, n - k)."""

from collections.abc import Iterator, Sequence

from oeiswb.recipes.tree import Recipe, call
from oeiswb.search.arrays.array_kind import ArrayKind, Block
from oeiswb.search.arrays.disguises import DISGUISES
from oeiswb.search.arrays.permutations import mirror_places, permuted_entries, source_terms
from oeiswb.search.arrays.shapes import Shapes, bare_cost, blank
from oeiswb.search.finder import Finder
from oeiswb.search.views import AS_GIVEN


class Mirrors(ArrayKind):
    """There is one shape. For a square array read by antidiagonals, it is the transpose."""

    name = "mirrors"
    words = "a triangle with each row reversed"
    effort = 2.3
    least_cost = bare_cost(call("mirror", blank(0)))
    views, sweep_views = (AS_GIVEN, *DISGUISES), (AS_GIVEN,)
    examples = ("A001498", "A008278", "A164942")
    misses = {"A007318": "it is its own mirror image"}

    def passing(self, block: Block) -> Iterator[tuple[int, int, float]]:
        places = mirror_places(block.shapes.width)[None]
        for shape, column in permuted_entries(self.context, block, places):
            yield shape, column, self.least_cost

    def recipes(
        self, finder: Finder, shapes: Shapes, shape: int, terms: Sequence[int]
    ) -> Iterator[Recipe]:
        for source in finder.entries(source_terms(mirror_places(shapes.width).tolist(), terms)):
            yield call("mirror", source.recipe)
