"""Turning a recipe into a lazy sequence or an order."""

from typing import Any, Protocol

from oeiswb.core.errors import InputError, NotCachedError
from oeiswb.core.inputs import SequenceLike
from oeiswb.core.sequence import Built, Seq
from oeiswb.expr.expressions import Expression
from oeiswb.orders import Order
from oeiswb.recipes.callables import function_as_sequence
from oeiswb.recipes.coerce import as_recipe
from oeiswb.recipes.offsets import built_from_offset, by_position
from oeiswb.recipes.tree import Argument, Entry, Listed, Recipe, is_order


class Library(Protocol):
    """Where a recipe's A-numbers are looked up. A `Cache` is one."""

    def sequence(self, entry: int) -> Seq: ...


def _build(recipe: Argument, cache: Library | None) -> Any:
    if isinstance(recipe, int | str | Expression):
        return recipe
    if isinstance(recipe, Entry):
        if cache is None:
            raise NotCachedError(f"{recipe} must be looked up. Pass a Cache to `evaluate`.")
        return cache.sequence(recipe.number)
    if isinstance(recipe, Listed):
        return Seq.of(recipe.terms)
    if recipe.offset is not None:
        return _build(by_position(recipe), cache)
    if not recipe.definition.parameters:
        return recipe.definition.build
    return recipe.definition.build(
        *[_build(argument, cache) for argument in recipe.args],
        **{name: _build(argument, cache) for name, argument in recipe.options},
    )


def evaluate(recipe: SequenceLike | Built, cache: Library | None = None) -> Seq:
    """Return the sequence that a recipe, or anything else that stands for one, names.

    No term is computed yet.

    >>> evaluate('reluctant(formula("n^2"))').take(6)
    [1, 1, 4, 1, 4, 9]
    """
    if isinstance(recipe, Built):
        return built_from_offset(recipe)
    if isinstance(recipe, Seq):
        return recipe
    if callable(recipe):
        return function_as_sequence(recipe)
    recipe = as_recipe(recipe)
    if is_order(recipe):
        raise InputError(
            f"{recipe} is an order, not a sequence. "
            f"For its numbering, write place(A000027, {recipe})."
        )
    sequence: Seq = _build(recipe, cache)
    return sequence


def evaluate_order(recipe: str | Recipe, cache: Library | None = None) -> Order:
    """Return the order that a recipe such as "tiles(3, 2)" names."""
    recipe = as_recipe(recipe)
    if not is_order(recipe):
        raise InputError(f"{recipe} is a sequence, not an order. `oeiswb families` lists them.")
    order: Order = _build(recipe, cache)
    return order
