"""From anything that stands for a sequence to its recipe.

| Given                                           | Its recipe                                    |
|-------------------------------------------------|-----------------------------------------------|
| a recipe, its text, an A-number or a link       | that recipe                                   |
| a formula in the notation of the OEIS           | the recipe that gives its terms               |
| `cache.sequence(...)`, `naturals`               | the entry                                     |
| a sequence or an order built from the catalogue | the calls that built it                       |
| a list or a vector                              | its terms                                     |
| nested lists or a matrix                        | its terms, read as `explain` reads the table  |
| any other `Seq`, a function of n or of n and k  | its first `ENDLESS_TERMS` terms               |
| an iterator                                     | its terms, up to `ITERATOR_TERMS` of them     |
"""

from collections.abc import Iterable, Sized
from itertools import islice
from typing import Any

from oeiswb.core.catalogue import CATALOGUE
from oeiswb.core.errors import InputError
from oeiswb.core.inputs import ENDLESS_TERMS, ITERATOR_TERMS, SequenceLike
from oeiswb.core.sequence import Built, Finite, Seq
from oeiswb.expr.expressions import Expression
from oeiswb.expr.parameters import RULE_VARIABLES
from oeiswb.formats.reader import read
from oeiswb.orders import Order
from oeiswb.recipes.building import Library
from oeiswb.recipes.callables import function_as_sequence
from oeiswb.recipes.parser import parse
from oeiswb.recipes.tree import Argument, Call, Entry, Listed, Recipe, call


def _argument(value: Any, wanted: str) -> Argument | None:
    """Write one argument of a call, or return None if it is Python code that has no recipe."""
    if isinstance(value, Seq):
        return as_recipe(value)
    if isinstance(value, Order):
        return value.built and _call(value.built)
    if isinstance(value, Expression):
        return value
    if wanted in RULE_VARIABLES and callable(value):
        return None
    return int(value) if wanted in ("int", "Sizes") else str(value)


def _call(built: Built) -> Call | None:
    definition = CATALOGUE[built.name]
    types = {parameter.name: parameter.type for parameter in definition.parameters}
    args: list[Any] = [_argument(v, definition.place(k).type) for k, v in enumerate(built.args)]
    options: dict[str, Any] = {
        key: _argument(v, types.get(key, "int")) for key, v in built.options.items()
    }
    return None if None in (*args, *options.values()) else call(built.name, *args, **options)


def _of_sequence(sequence: Seq) -> Recipe:
    if recipe := sequence.built and _call(sequence.built):
        return recipe
    if sequence.number is not None:
        return Entry(sequence.number)
    if isinstance(sequence, Finite):
        return Listed(tuple(sequence.terms))
    return Listed(tuple(sequence.prefix(ENDLESS_TERMS).at_least_one()))


def _of_data(given: Any) -> Listed:
    if not isinstance(given, Sized) and isinstance(given, Iterable):
        given = list(islice(given, ITERATOR_TERMS))
    elif not isinstance(given, Sized) or isinstance(given, bytes):
        entry = f' For the entry, write "A{given:06d}".' if isinstance(given, int) else ""
        raise InputError(
            f"A sequence is wanted, not {type(given).__name__}. Give a Seq, a recipe, an "
            f"A-number, a list or a table of integers.{entry}"
        )
    is_table = hasattr(given, "tolist") or any(isinstance(item, Sized) for item in given)
    return Listed(tuple(read(given)[0].known if is_table else Seq.of(given).terms))


def as_recipe(
    given: SequenceLike | Order, offset: int | None = None, cache: Library | None = None
) -> Recipe:
    """Return the recipe of anything that stands for a sequence or an order.

    `offset` and `cache` are as for `parse`.

    >>> from oeiswb import folded, naturals, square
    >>> as_recipe(folded(naturals, 2).read(square))
    folded(A000027, 2, order=square)
    >>> as_recipe("https://oeis.org/A000045/"), as_recipe(range(1, 4))
    (A000045, [1, 2, 3])
    """
    if isinstance(given, Entry | Listed | Call):
        return given
    if isinstance(given, str):
        return parse(given, offset, cache)
    if isinstance(given, Seq):
        return _of_sequence(given)
    if isinstance(given, Order):
        if recipe := given.built and _call(given.built):
            return recipe
        raise InputError(f"{given} has no recipe. Use an order that `oeiswb families` lists.")
    return _of_sequence(function_as_sequence(given)) if callable(given) else _of_data(given)


def as_recipes(given: SequenceLike | Iterable[SequenceLike]) -> list[Recipe]:
    """Return the recipes of one sequence or of several. A list of integers is one sequence.

    >>> as_recipes([1, 3, 7]), as_recipes(["A40", [1, 3, 7]])
    ([[1, 3, 7]], [A000040, [1, 3, 7]])
    """
    if isinstance(given, str | Seq) or hasattr(given, "tolist") or not isinstance(given, Iterable):
        return [as_recipe(given)]  # type: ignore[arg-type]
    items: list[Any] = list(given if isinstance(given, Sized) else islice(given, ITERATOR_TERMS))
    are_terms = items and all(hasattr(i, "__index__") and not isinstance(i, Sized) for i in items)
    return [as_recipe(items)] if are_terms else list(map(as_recipe, items))
