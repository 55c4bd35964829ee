"""What may be given wherever the library wants a sequence. `recipes.coerce` reads it."""

from collections.abc import Callable, Iterable
from typing import Any, Protocol, SupportsIndex, TypeAlias

# Of a sequence that has no end, a search or a recipe takes this many terms.
ENDLESS_TERMS = 100
# An iterator may or may not have an end. It is read as far as this.
ITERATOR_TERMS = 10_000


class RecipeNode:
    """The base of recipes, each of which shows itself as its text."""

    def __repr__(self) -> str:
        return str(self)


class Matrix(Protocol):
    """A vector or a matrix of NumPy or SymPy."""

    def tolist(self) -> Any: ...


# A `Seq` and an `Array` are iterables of integers. Text is a recipe, an A-number, a link or terms.
SequenceLike: TypeAlias = (
    str
    | RecipeNode
    | Iterable[SupportsIndex]
    | Iterable[Iterable[SupportsIndex]]
    | Matrix
    | Callable[[int], int]
    | Callable[[int, int], int]
)
