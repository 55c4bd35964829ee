"""The terms of a draft's b-file, and the source terms that it takes to compute them."""

from collections.abc import Callable
from typing import NamedTuple

from oeiswb.cache.store import Cache
from oeiswb.core.errors import InputError, UndefinedTermError, UnknownTermError
from oeiswb.core.sequence import Finite, Seq
from oeiswb.expr.expressions import Expression
from oeiswb.recipes.evaluate import evaluate
from oeiswb.recipes.offsets import by_position
from oeiswb.recipes.tree import Argument, Call, Entry, Listed, Recipe

MOST_TERMS = 10_000
MOST_DIGITS = 1_000
FEWEST_FOR_AN_ENTRY = 4


class Computation(NamedTuple):
    """`recipe` counts by position, and has the terms of each file in place of its path.

    `stop` says why `terms` end. `used` holds, for each entry or list, the terms that were read,
    by position. It `is_cut` if a fitted rule that continues a table was left out.
    """

    recipe: Recipe
    terms: list[int]
    stop: str
    used: dict[Recipe, dict[int, int]]
    is_cut: bool


class _Watched(Finite):
    """Stored terms that note each reading."""

    def __init__(self, source: Finite, key: int, readings: dict[tuple[int, int], int]) -> None:
        super().__init__(source.terms, source.label)
        self._source, self._key, self._readings = source, key, readings

    def _lookup(self, n: int) -> int:
        term = self._readings[self._key, n] = self._source(n)
        return term


class _Sources:
    """A library in which a recipe's entries, lists and files are numbered from 0."""

    def __init__(self, cache: Cache) -> None:
        self._cache = cache
        self._watched: list[Seq] = []
        self.leaves: list[Recipe] = []
        self.is_cut = False
        self.readings: dict[tuple[int, int], int] = {}

    def sequence(self, entry: int) -> Seq:
        return self._watched[entry]

    def split(self, recipe: Recipe) -> tuple[Recipe, Recipe]:
        """Return a recipe without its paths, and the same recipe over this library."""
        if isinstance(recipe, Call) and recipe.name == "continued":
            self.is_cut = True
            return self.split(recipe.arguments()["table"])
        if isinstance(recipe, Call) and recipe.name != "file":
            args = [self._argument(value) for value in recipe.args]
            options = [(name, self._argument(value)) for name, value in recipe.options]
            public, numbered = (
                Call(recipe.name, tuple(a[k] for a in args), tuple((o, v[k]) for o, v in options))
                for k in (0, 1)
            )
            return public, numbered
        source = evaluate(recipe, self._cache)
        assert isinstance(source, Finite)
        leaf = recipe if isinstance(recipe, Entry) else Listed(tuple(source.terms))
        self._watched.append(_Watched(source, len(self.leaves), self.readings))
        self.leaves.append(leaf)
        return leaf, Entry(len(self.leaves) - 1)

    def _argument(self, value: Argument) -> tuple[Argument, Argument]:
        return (value, value) if isinstance(value, int | str | Expression) else self.split(value)


def compute(cache: Cache, recipe: Recipe, most: Callable[[Recipe], int | None]) -> Computation:
    """Compute as many terms as a b-file may hold, or the `most` that suit its program."""
    evaluate(recipe, cache)  # its errors speak of the recipe as it was typed
    library = _Sources(cache)
    public, numbered = library.split(by_position(recipe))
    sequence, too_long = evaluate(numbered, library), 10**MOST_DIGITS
    terms: list[int] = []
    stop, needed, limit = "", 0, most(public)
    for n in range(1, MOST_TERMS + 1):
        if limit and n > limit:
            stop = "the program would be slow to expand its series further."
            break
        try:
            term = sequence(n)
        except (UnknownTermError, UndefinedTermError) as error:
            state = "unknown" if isinstance(error, UnknownTermError) else "undefined"
            stop = f"term {n:,} is {state}: {error}"
            break
        if abs(term) >= too_long:
            stop = f"term {n:,} has more than {MOST_DIGITS:,} digits, the most for a b-file."
            break
        terms.append(term)
        needed = len(library.readings)
    if len(terms) < FEWEST_FOR_AN_ENTRY:
        raise InputError(f"An entry needs at least {FEWEST_FOR_AN_ENTRY} terms, but {stop}")
    used: dict[Recipe, dict[int, int]] = {}
    by_key = [used.setdefault(leaf, {}) for leaf in library.leaves]
    for (key, position), term in list(library.readings.items())[:needed]:
        by_key[key][position] = term
    return Computation(public, terms, stop, used, library.is_cut)
