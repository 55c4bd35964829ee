"""Views: reversible ways of reading a target, so that one kind serves for many targets.

A kind never sees the target's terms, only a view's. If a recipe gives the view's terms, then
`view.restore(recipe)` gives the target's. The views of tables are in `table_views`.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from oeiswb.recipes.tree import Recipe
from oeiswb.search.target import Target


class View:
    """The target's terms as they stand. Other views override `restore`.

    `cost` is about the bits that `restore` adds to a recipe.
    """

    #: The residues of its first terms, which the first screen to need them leaves for the others.
    packed: bytes | None = None

    def __init__(self, target: Target, terms: Sequence[int], cost: float = 0.0) -> None:
        self.target, self.terms, self.cost = target, terms, cost

    def restore(self, recipe: Recipe) -> Recipe:
        """Turn a recipe for this view into one for the target."""
        return recipe


V_co = TypeVar("V_co", bound=View, covariant=True)


@dataclass(frozen=True)
class Views(Generic[V_co]):
    """The views of one sort, such as all the ways to take a border off a table.

    `effort` is added to a kind's own when the engine orders its work. Views that are a
    `last_resort` are tried only on targets that nothing has explained well. Views of
    `fractions` are the only ones for a sequence of fractions, and are for nothing else.
    """

    words: str
    make: Callable[[Target], Iterable[V_co]]
    effort: float = 0.0
    last_resort: bool = False
    fractions: bool = False

    def of(self, target: Target) -> list[V_co]:
        """Return a target's views of this sort. They are made once, and all kinds share them."""
        if self.fractions != bool(target.fractions):
            return []
        return target.kept(self.make, lambda: list(self.make(target)))


AS_GIVEN = Views("as given", lambda target: [View(target, target.terms)])
