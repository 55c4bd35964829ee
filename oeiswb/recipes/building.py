"""Building the lazy sequence or the order that a recipe's tree names."""

from typing import Any, Protocol

from oeiswb.core.errors import NotCachedError
from oeiswb.core.sequence import Seq
from oeiswb.expr.expressions import Expression
from oeiswb.recipes.offsets import by_position
from oeiswb.recipes.tree import Argument, Entry, Listed


class Library(Protocol):
    """Where a recipe's A-numbers are looked up. A `Cache` is one."""

    def sequence(self, entry: int) -> Seq: ...


def built(recipe: Argument, cache: Library | None) -> Any:
    """Return the sequence or the order of a recipe. Any other argument stands for itself."""
    if isinstance(recipe, int | str | Expression):
        return recipe
    if isinstance(recipe, Entry):
        if cache is None:
            raise NotCachedError(f"{recipe} must be looked up. Pass a Cache to `evaluate`.")
        return cache.sequence(recipe.number)
    if isinstance(recipe, Listed):
        return Seq.of(recipe.terms)
    if recipe.offset is not None:
        return built(by_position(recipe), cache)
    if not recipe.definition.parameters:
        return recipe.definition.build
    return recipe.definition.build(
        *[built(argument, cache) for argument in recipe.args],
        **{name: built(argument, cache) for name, argument in recipe.options},
    )
