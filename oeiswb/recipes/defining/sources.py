"""The other sequences that a formula calls: cited entries, and its own recursive helpers."""

from collections.abc import Callable, Collection
from functools import partial
from operator import add
from typing import Any, NamedTuple, Protocol, TypeVar, runtime_checkable

from oeiswb.core import hooks
from oeiswb.core.anumbers import CITED
from oeiswb.core.errors import NotCachedError, UndefinedTermError, caution
from oeiswb.expr.functions import FUNCTIONS
from oeiswb.expr.parameters import SOURCE_LETTERS
from oeiswb.expr.tree import Expr, Node, node, plus, rewritten, walk
from oeiswb.families.rows import as_rows
from oeiswb.recipes.building import Library, built
from oeiswb.recipes.offsets import first_column_of
from oeiswb.recipes.tree import Call, Entry, Recipe, call
from oeiswb.statements.solving import tidied
from oeiswb.statements.statement import DefinitionError
from oeiswb.statements.vocabulary import is_letter

T = TypeVar("T")

_USUAL_LETTERS = {"F": "fibonacci", "L": "lucas"}


@runtime_checkable
class _WithOffsets(Library, Protocol):
    """A library that also knows its entries' offsets, as a `Cache` does."""

    def entry(self, entry: int) -> Any: ...


class Source(NamedTuple):
    """A recipe, and the index of its `first` term, or its first row and column.

    If it lists a square array, it has the `direction` in which the antidiagonals are read.
    """

    recipe: Recipe
    first: tuple[int, int]
    direction: str | None = None

    def listed_at(self, n: T, k: T, add: Callable[[T, T], T]) -> tuple[T, T]:
        """Return the row and the place in it at which the recipe lists cell (n, k), all from 0."""
        if not self.direction:
            return n, k
        return add(n, k), k if self.direction == "upwards" else n


class Sources:
    """Finds what each name in a rule stands for. `helper` makes the recipe of one of `helpers`."""

    def __init__(
        self,
        library: Library | None,
        helpers: Collection[str | None],
        helper: Callable[[str], Call],
    ) -> None:
        self._library, self._helpers, self._helper = library, helpers, helper
        self.found: dict[str, Source] = {}
        self._by_cell: set[str] = set()  # the entries that are cited by row and column

    def noted(self, rule: Expr, own: str) -> Expr:
        """Look up the names in a rule. Return it with F and L as Fibonacci and Lucas numbers."""

        def named(part: Expr) -> Expr:
            if not isinstance(part, Node) or part.op == own:
                return part
            if cited := CITED.fullmatch(part.op):
                by_cell = len(part.args) == 2
                if part.op not in self.found or (by_cell and part.op not in self._by_cell):
                    self.found[part.op] = self._entry(Entry(int(cited[1])), by_cell)
                    self._by_cell |= {part.op} if by_cell else set()
            elif part.op in self.found:
                pass
            elif part.op in self._helpers:
                recipe = self._helper(part.op)
                row = recipe.offset or 0
                column = (
                    first_column_of(row) if recipe.first_column is None else recipe.first_column
                )
                self.found[part.op] = Source(recipe, (row, column))
            elif part.op in _USUAL_LETTERS and len(part.args) == 1:
                return Node(_USUAL_LETTERS[part.op], part.args)
            elif is_letter(part.op) and part.op not in FUNCTIONS:
                raise DefinitionError(
                    f"{part.op} is used, but not defined. Add 'where {part.op}(n) = ...', or "
                    f"write {part.op}*(...) for a product."
                )
            return part

        return rewritten(rule, named)

    def _entry(self, entry: Entry, by_cell: bool) -> Source:
        """Index a cited entry as it indexes itself. Only a table's cells depend on its shape."""
        if not isinstance(self._library, _WithOffsets):
            raise NotCachedError(f"The offset of {entry} must be looked up. Pass a Cache.")
        self._library.sequence(entry.number)
        indexing = hooks.indexing_of(self._library, entry.number)
        offset, shape = indexing.offset or 0, indexing.shape
        if not indexing.offset_stated:
            caution(
                f"{entry} is counted from {offset}, as its offset is not cached. "
                f"`oeiswb fetch {entry}` gets it."
            )
        if not (by_cell and shape):
            if by_cell and indexing.plain:
                caution(f"{entry} is no table by its keywords. It is read as a triangle.")
            return Source(entry, (offset, first_column_of(offset)))
        if not shape.width:
            raise DefinitionError(
                f"The rows of {entry} follow no rule, so it has no {entry}(n,k) here. "
                f"Cite it by one index, as {entry}(n)."
            )
        if not shape.stated or (shape.sort == "array" and not shape.direction):
            caution(f"{entry} is taken for {shape.words}.")
        recipe = entry if shape.regular else call("in_rows", entry, shape.width)
        direction = (shape.direction or "downwards") if shape.sort == "array" else None
        return Source(recipe, shape.origin, direction)

    def functions(self) -> dict[str, Callable[..., Any]]:
        """Return each source as a function of its own indexes."""
        return {name: self._function(name, source) for name, source in self.found.items()}

    def _function(self, name: str, source: Source) -> Callable[..., int]:
        terms, (row, column) = built(source.recipe, self._library), source.first

        def term(n: int, k: int | None = None) -> int:
            if k is not None:
                return as_rows(terms).at(*source.listed_at(n - row, k - column, add))
            if n < row:
                raise UndefinedTermError(f"{name}({n}) is needed, but {name} begins at {row}.")
            value: int = terms(n - row + 1)
            return value

        return term

    def lettered(self, rule: Expr, own: str, letter: str) -> tuple[Expr, list[Recipe]]:
        """Call a rule's own terms `letter`, and its sources as a recipe does, which follow it.

        A table's sources count from 0, and those of a sequence by position.
        """
        used = {part.op: None for part in walk(rule) if isinstance(part, Node)}
        names = [name for name in used if name in self.found]
        letters = dict(zip(names, (c for c in SOURCE_LETTERS if c != letter), strict=False))
        if len(letters) < len(names):
            raise DefinitionError(f"A formula may call at most {len(letters)} other sequences.")

        def renamed(part: Expr) -> Expr:
            if not isinstance(part, Node) or (part.op != own and part.op not in letters):
                return part
            if part.op == own:
                return Node(letter, part.args)
            if len(part.args) > 2:
                raise DefinitionError(f"{part.op} takes an index, or a row and a column.")
            start = int(letter != "T" and len(part.args) == 1)
            source = self.found[part.op]
            indexes = [
                plus(i, start - first) for i, first in zip(part.args, source.first, strict=False)
            ]
            if len(indexes) == 2:
                indexes[:] = source.listed_at(indexes[0], indexes[1], partial(node, "+"))
            return node(letters[part.op], *map(tidied, indexes))

        return rewritten(rule, renamed), [self.found[name].recipe for name in names]
