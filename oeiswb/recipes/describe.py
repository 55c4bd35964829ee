"""A recipe in plain words."""

import re
from collections.abc import Callable
from string import Formatter
from typing import Any

from oeiswb.core.integers import brief
from oeiswb.expr.expressions import Expression
from oeiswb.expr.parameters import SOURCE_LETTERS
from oeiswb.expr.tree import Node, node
from oeiswb.families.ruled import TRIANGULAR
from oeiswb.recipes.tree import Argument, Call, Entry, Listed, Recipe, is_array, is_order, walk

_POWER_ONE = re.compile(r"\^1\b|, each to the power 1\b")
_PLURAL = re.compile(r"\b([0-9]+) (term|place)\(s\)")


def template_fields(recipe: Call, show: Callable[[Any], str]) -> dict[str, Any]:
    """Return the values for a definition's `words` and `symbols`, each written by `show`.

    Besides the parameters, there are `all`, `count` and `last` for several sequences, and
    `length` for a list of starting terms.
    """
    arguments = recipe.arguments()
    fields: dict[str, Any] = {
        name: show(value) for name, value in arguments.items() if not isinstance(value, tuple)
    }
    if "more" in arguments:
        every = [show(source) for source in recipe.args]
        fields |= {"all": ", ".join(every), "count": len(every), "last": every[-1]}
    if start := arguments.get("start"):
        fields["length"] = len(start.terms) if isinstance(start, Listed) else f"len({show(start)})"
    return fields


def _affine(x: str, c: int, d: int, over: int) -> str:
    text = {1: x, -1: f"-{x}"}.get(c, f"{brief(c)}*{x}")
    text += f" {'+' if d > 0 else '-'} {brief(abs(d))}" if d else ""
    if over == 1:
        return text
    return f"({text})/{brief(over)}" if d else f"{text}/{brief(over)}"


def _inner(part: Argument) -> str:
    """Name a part of a larger recipe, in brackets unless it is a single name."""
    if isinstance(part, int):
        return brief(part)
    if not isinstance(part, Call):
        return str(part)
    return in_words(part) if is_order(part) else f"({in_words(part)})"


def _summed_rows(recipe: Call, show: Callable[[Any], str]) -> str:
    table = recipe.arguments()["table"]
    if is_array(table) or (isinstance(table, Call) and table.name == "square_array"):
        return f"the antidiagonals of the array {show(table)}"
    if isinstance(table, Call) and table.definition.category == "table":
        return f"the rows of {show(table)}"
    return f"rows of 1, 2, 3, ... terms of {show(table)}"


def in_words(recipe: Recipe) -> str:
    """Describe a recipe.

    >>> from oeiswb import parse
    >>> in_words(parse("reluctant(drop(A45, 1))"))
    'every column is (A000045 without its first term); read by antidiagonals downwards'
    """
    if not isinstance(recipe, Call):
        return str(recipe)
    if recipe.name == "affine":
        a, *numbers = recipe.arguments().values()
        return f"each term x of {_inner(a)} becomes {_affine('x', *numbers)}"
    if recipe.name == "row_sums" and isinstance(recipe.args[0], Entry):
        return f"the row sums of the triangle {recipe.args[0]}"
    if recipe.name == "row_sums":
        return f"the sums of {_summed_rows(recipe, _inner)}"
    fields = template_fields(recipe, _inner)
    text = recipe.definition.words.format(**fields).replace("first 1 term(s)", "first term")
    text = _PLURAL.sub(lambda m: f"{m[1]} {m[2]}{'' if m[1] == '1' else 's'}", text)
    text = _POWER_ONE.sub("", text) if recipe.name == "power_sum" else text
    if any(parameter.type == "TableRule" for parameter in recipe.definition.parameters):
        text += (
            "" if fields.get("width", TRIANGULAR) == TRIANGULAR else f" of {fields['width']} terms"
        )
        letters = zip(SOURCE_LETTERS, recipe.args[1:], strict=False)
        text += "".join(f"; {letter} is {_inner(source)}" for letter, source in letters)
    return f"{text}; read {fields['order']}" if is_array(recipe) else text


def in_pieces(recipe: Recipe) -> list[str | Node]:
    """Describe a recipe that has no formula, as prose with a tree for each of its own rules.

    >>> from oeiswb import parse
    >>> in_pieces(parse('digits("pi^2")'))
    ['the decimal digits of ', Node(op='=', args=(Node(op='^', args=('pi', 2)),))]
    """
    arguments = recipe.arguments() if isinstance(recipe, Call) else {}
    rules = {name: value for name, value in arguments.items() if isinstance(value, Expression)}
    if not (rules and isinstance(recipe, Call)):
        return [in_words(recipe)]
    fields, pieces = template_fields(recipe, _inner), list[str | Node]()
    for prose, name, _, _ in Formatter().parse(recipe.definition.words):
        pieces.append(prose)
        if name:
            pieces.append(node("=", rules[name].tree) if name in rules else str(fields[name]))
    return pieces


def rows_summed(recipe: Recipe) -> list[str]:
    """Say which rows each `row_sums` adds up. Sequences with the same terms can differ in that.

    >>> from oeiswb import parse
    >>> rows_summed(parse("row_sums(drop(A40, 1))"))
    ['row_sums added up rows of 1, 2, 3, ... terms of drop(A000040, 1).']
    """
    calls = (part for part in walk(recipe) if isinstance(part, Call) and part.name == "row_sums")
    return [f"row_sums added up {_summed_rows(call, str)}." for call in dict.fromkeys(calls)]
