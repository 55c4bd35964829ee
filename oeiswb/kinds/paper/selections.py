"""Arrays that only select terms of their sources: w(i, j) = a_s(f(i, j)).

These are the families whose definition says that it `selects`, such as `reluctant`, `index` and
`braid`. Each is run on sources whose terms are labels, and the labels tell which term of which
source belongs at each position. So a new family of this sort needs no code here.
"""

from collections.abc import Iterator, Sequence

from oeiswb.recipes.tree import Recipe, call
from oeiswb.search.arrays.array_kind import ArrayKind, Block
from oeiswb.search.arrays.disguises import DISGUISES
from oeiswb.search.arrays.naming import with_sources
from oeiswb.search.arrays.repeats import SCREENED, Repeats
from oeiswb.search.arrays.shapes import SLOTS, Shapes, bare_cost, blank
from oeiswb.search.finder import Finder
from oeiswb.search.views import AS_GIVEN

_IN_TURN = ("columns", "braid")  # of one source with itself, these are `reluctant` in disguise


def selected_terms(labels: Sequence[int], terms: Sequence[int]) -> list[dict[int, int]] | None:
    """Return each source's terms by position, or None if one of them would need two values.

    >>> selected_terms([position * SLOTS for position in (1, 1, 2, 1, 2, 3)], [7, 7, 9, 7, 9, 4])
    [{1: 7, 2: 9, 3: 4}]
    """
    found: dict[int, int] = {}
    for label, term in zip(labels, terms, strict=False):
        if found.setdefault(label, term) != term:
            return None
    sources: list[dict[int, int]] = [{} for _ in range(max(label % SLOTS for label in labels) + 1)]
    for label, term in found.items():
        position, source = divmod(label, SLOTS)
        sources[source][position] = term
    return sources


def _screen(shapes: Shapes) -> Repeats:
    return Repeats(shapes.selections.tables)


class Selections(ArrayKind):
    """A shape is one selecting family, with its parameters, read in one order."""

    name = "selections"
    words = "arrays that repeat the terms of up to four entries, in any of the paper's orders"
    effort = 2.0
    screened = SCREENED
    least_cost = bare_cost(call("reluctant", blank(0)))
    views, sweep_views = (AS_GIVEN, *DISGUISES), (AS_GIVEN,)
    examples = ("A037126", "A089460", "A104762", "A204004", "A143182")
    misses = {"A027750": "its rows, the divisors of n, have uneven lengths"}

    def passing(self, block: Block) -> Iterator[tuple[int, int, float]]:
        screen, costs = self.prepared(_screen, block.shapes), block.shapes.selections.costs
        for shape, column in screen.passing(block.residues, block.lengths):
            yield shape, column, costs[shape]

    def recipes(
        self, finder: Finder, shapes: Shapes, shape: int, terms: Sequence[int]
    ) -> Iterator[Recipe]:
        selections = shapes.selections
        wanted = selected_terms(shapes.labels(shape, len(terms)), terms)
        template, order = selections.templates[shape], shapes.orders[selections.orders[shape]]
        for recipe in with_sources(finder, template, wanted, order) if wanted else ():
            if template.name not in _IN_TURN or len(set(recipe.args)) > 1:
                yield recipe
