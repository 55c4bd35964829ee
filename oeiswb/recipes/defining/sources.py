"""The other sequences that a formula calls: cited entries, and its own recursive helpers."""

from collections.abc import Callable, Collection
from typing import Any, NamedTuple, Protocol, runtime_checkable

from oeiswb.core.anumbers import CITED
from oeiswb.core.errors import NotCachedError, UndefinedTermError, caution
from oeiswb.expr.functions import FUNCTIONS
from oeiswb.expr.parameters import SOURCE_LETTERS
from oeiswb.expr.tree import Expr, Node, node, plus, rewritten, walk
from oeiswb.families.rows import as_rows
from oeiswb.recipes.building import Library, built
from oeiswb.recipes.offsets import first_column_of
from oeiswb.recipes.tree import Call, Entry, Recipe
from oeiswb.statements.solving import tidied
from oeiswb.statements.statement import DefinitionError
from oeiswb.statements.vocabulary import is_letter

_USUAL_LETTERS = {"F": "fibonacci", "L": "lucas"}


@runtime_checkable
class _WithOffsets(Library, Protocol):
    """A library that also knows its entries' offsets, as a `Cache` does."""

    def entry(self, entry: int) -> Any: ...


class Source(NamedTuple):
    """A recipe, and the index of its `first` term, or its first row and column."""

    recipe: Recipe
    first: tuple[int, int]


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

    def noted(self, rule: Expr, own: str) -> Expr:
        """Look up the names in a rule. Return it with F and L as Fibonacci and Lucas numbers."""

        def named(part: Expr) -> Expr:
            if not isinstance(part, Node) or part.op == own or part.op in self.found:
                return part
            if part.op in self._helpers:
                recipe = self._helper(part.op)
                row = recipe.offset or 0
                column = (
                    first_column_of(row) if recipe.first_column is None else recipe.first_column
                )
                self.found[part.op] = Source(recipe, (row, column))
            elif cited := CITED.fullmatch(part.op):
                self.found[part.op] = self._entry(Entry(int(cited[1])))
            elif part.op in _USUAL_LETTERS and len(part.args) == 1:
                return Node(_USUAL_LETTERS[part.op], part.args)
            elif is_letter(part.op) and part.op not in FUNCTIONS:
                raise DefinitionError(
                    f"{part.op} is used, but not defined. Add 'where {part.op}(n) = ...', or "
                    f"write {part.op}*(...) for a product."
                )
            return part

        return rewritten(rule, named)

    def _entry(self, entry: Entry) -> Source:
        if not isinstance(self._library, _WithOffsets):
            raise NotCachedError(f"The offset of {entry} must be looked up. Pass a Cache.")
        self._library.sequence(entry.number)
        if (offset := self._library.entry(entry.number).offset) is None:
            caution(
                f"{entry} is counted from 0, as its offset is not cached. "
                f"`oeiswb fetch {entry}` gets it."
            )
        return Source(entry, (offset or 0, first_column_of(offset or 0)))

    def functions(self) -> dict[str, Callable[..., Any]]:
        """Return each source as a function of its own indexes."""
        return {name: self._function(name, source) for name, source in self.found.items()}

    def _function(self, name: str, source: Source) -> Callable[..., int]:
        terms, (row, column) = built(source.recipe, self._library), source.first

        def term(n: int, k: int | None = None) -> int:
            if k is not None:
                return as_rows(terms).at(n - row, k - column)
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
            indexes = zip(part.args, self.found[part.op].first, strict=False)
            return node(letters[part.op], *(tidied(plus(i, start - first)) for i, first in indexes))

        return rewritten(rule, renamed), [self.found[name].recipe for name in names]
