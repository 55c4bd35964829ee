"""A recipe as a tree. `str` prints it in the one form that `parse` reads back."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, TypeAlias, TypeGuard

import oeiswb.families  # noqa: F401  (fills the catalogue)
from oeiswb.core.anumbers import anumber
from oeiswb.core.catalogue import CATALOGUE, REQUIRED, Definition, Parameter
from oeiswb.core.inputs import RecipeNode
from oeiswb.core.integers import to_text
from oeiswb.expr.expressions import Expression
from oeiswb.expr.parameters import RULE_VARIABLES, as_expression
from oeiswb.expr.tree import Expr
from oeiswb.orders import Order


@dataclass(frozen=True, repr=False)
class Entry(RecipeNode):
    """A cached entry."""

    number: int

    def __str__(self) -> str:
        return anumber(self.number)


@dataclass(frozen=True, repr=False)
class Listed(RecipeNode):
    """Terms written out."""

    terms: tuple[int, ...]

    def __str__(self) -> str:
        return f"[{', '.join(map(to_text, self.terms))}]"


@dataclass(frozen=True, repr=False)
class Call(RecipeNode):
    """A definition of the catalogue with its arguments. Make one with `call`.

    It may state its `offset`, and a table then its `first_column`: see `recipes/offsets.py`.
    """

    name: str
    args: tuple[Argument, ...] = ()
    options: tuple[tuple[str, Argument], ...] = ()
    offset: int | None = None
    first_column: int | None = None

    @property
    def definition(self) -> Definition:
        return CATALOGUE[self.name]

    def arguments(self) -> dict[str, Any]:
        """Return every parameter's value by name, defaults included. A variadic one is a tuple."""
        values: dict[str, Any] = {}
        for position, parameter in enumerate(self.definition.parameters):
            if parameter.variadic:
                values[parameter.name] = self.args[position:]
            elif not parameter.keyword and position < len(self.args):
                values[parameter.name] = self.args[position]
            else:
                values[parameter.name] = _default(parameter)
        return values | dict(self.options)

    @property
    def rule(self) -> Expr:
        """The tree of the first argument that is a rule.

        >>> call("formula", "n^2").rule
        Node(op='^', args=('n', 2))
        """
        for value in self.arguments().values():
            if isinstance(value, Expression):
                return value.tree
        raise TypeError(f"{self.name} takes no rule.")

    def __str__(self) -> str:
        if not self.definition.parameters:
            return self.name
        named = *self.options, ("offset", self.offset), ("first_column", self.first_column)
        parts = [*map(_shown, self.args), *(f"{k}={_shown(v)}" for k, v in named if v is not None)]
        return f"{self.name}({', '.join(parts)})"


Recipe: TypeAlias = Entry | Listed | Call
Argument: TypeAlias = Recipe | Expression | int | str  # text is a path or a choice, never a rule

CANTOR = Call("cantor")


def _shown(argument: Argument) -> str:
    if isinstance(argument, Expression):
        return argument.label
    if isinstance(argument, str):
        return f"'{argument}'" if '"' in argument else f'"{argument}"'
    return to_text(argument) if isinstance(argument, int) else str(argument)


def _default(parameter: Parameter) -> Any:
    default = parameter.default
    if isinstance(default, str) and parameter.type in RULE_VARIABLES:
        return as_expression(default, parameter.type)
    return Call(default.label) if isinstance(default, Order) else default


def _given(parameter: Parameter, value: Any) -> Any:
    """Make a rule an `Expression`. A tree that is the default is spelled as the default is."""
    if parameter.type not in RULE_VARIABLES:
        return value
    rule, default = as_expression(value, parameter.type), _default(parameter)
    is_default = default is not REQUIRED and rule.source == default.tree
    return default if is_default else rule


def call(name: str, /, *args: Argument | Expr, **options: Argument | Expr | None) -> Call:
    """Build a call in its printed form: by position where possible, and without defaults.

    A rule may be given as text, as a tree or as an `Expression`, and is kept as the last.
    Any call takes the options `offset` and `first_column`.

    >>> print(call("folded", Entry(27), k=2, order=CANTOR))
    folded(A000027, 2)
    """
    positional: list[Any] = list(args)
    keywords = []
    offset, first_column = options.get("offset"), options.get("first_column")
    assert isinstance(offset, int | None) and isinstance(first_column, int | None)
    for position, parameter in enumerate(CATALOGUE[name].parameters):
        default = _default(parameter)
        if parameter.keyword:
            # A width of n + 1 makes the usual triangle only if the rows count from 0.
            is_moved = bool(offset) and parameter.type == "RowRule" and parameter.name in options
            value = _given(parameter, options.get(parameter.name, default))
            if value != default or is_moved:
                keywords.append((parameter.name, value))
            continue
        if parameter.name in options:
            positional.append(options[parameter.name])
        if position < len(positional):
            positional[position] = _given(parameter, positional[position])
        if default is not REQUIRED and positional[position:] == [default]:
            positional.pop()
    return Call(name, tuple(positional), tuple(keywords), offset, first_column)


def dropped(recipe: Recipe, k: int) -> Recipe:
    """Leave out the first k terms, in the simplest way."""
    whole, before = undropped(recipe)
    return Call("drop", (whole, before + k)) if before + k else whole


def undropped(recipe: Recipe) -> tuple[Recipe, int]:
    """Undo `dropped`."""
    if isinstance(recipe, Call) and recipe.name == "drop":
        inner = recipe.arguments()
        return inner["a"], inner["k"]
    return recipe, 0


def is_order(recipe: Argument) -> bool:
    """Tell an order from a sequence."""
    return isinstance(recipe, Call) and recipe.definition.category == "order"


def is_array(recipe: Argument) -> TypeGuard[Call]:
    """Tell whether a recipe has cells of its own, and an order that reads them."""
    return isinstance(recipe, Call) and recipe.definition.category == "family"


def walk(recipe: Argument) -> Iterator[Argument]:
    """Yield a recipe and everything in it, outside first."""
    yield recipe
    if isinstance(recipe, Call):
        for argument in (*recipe.args, *(value for _, value in recipe.options)):
            yield from walk(argument)


def replaced(recipe: Any, old: Recipe, new: Recipe) -> Any:
    """Put one recipe for another, wherever it is an argument."""
    if isinstance(recipe, Call) and recipe != old:
        return replace(recipe, args=tuple(replaced(part, old, new) for part in recipe.args))
    return new if recipe == old else recipe


def sources(recipe: Recipe) -> list[int]:
    """Return the entries that a recipe uses, each once, in the order written."""
    return list(dict.fromkeys(part.number for part in walk(recipe) if isinstance(part, Entry)))


def uncached_sources(recipe: Recipe) -> list[Listed]:
    """Return the sources that the arrays in a recipe write out, since no entry has them."""
    arrays = filter(is_array, walk(recipe))
    return [part for array in arrays for part in array.args if isinstance(part, Listed)]
