"""Turning a recipe into a lazy sequence or an order."""

from oeiswb.core.errors import InputError
from oeiswb.core.inputs import SequenceLike
from oeiswb.core.sequence import Built, Seq
from oeiswb.orders import Order
from oeiswb.recipes.building import Library as Library
from oeiswb.recipes.building import built
from oeiswb.recipes.callables import function_as_sequence
from oeiswb.recipes.coerce import as_recipe
from oeiswb.recipes.offsets import built_from_offset
from oeiswb.recipes.tree import Recipe, is_order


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
    recipe = as_recipe(recipe, cache=cache)
    if is_order(recipe):
        raise InputError(
            f"{recipe} is an order, not a sequence. "
            f"For its numbering, write place(A000027, {recipe})."
        )
    sequence: Seq = built(recipe, cache)
    return sequence


def evaluate_order(recipe: str | Recipe, cache: Library | None = None) -> Order:
    """Return the order that a recipe such as "tiles(3, 2)" names."""
    recipe = as_recipe(recipe)
    if not is_order(recipe):
        raise InputError(f"{recipe} is a sequence, not an order. `oeiswb families` lists them.")
    order: Order = built(recipe, cache)
    return order
