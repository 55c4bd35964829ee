"""A recipe's offset: the index of its first term, or of its first row.

Any call may state one, as in `affine(A000045, 2, 3, offset=0)`. For most, that only labels the
terms. A rule in n is written in that index, and a power series is read from x^offset on:

    formula("n^2", offset=0)                0, 1, 4, 9, ...
    triangle("n*k", offset=1)               1; 2, 4; 3, 6, 9; ...
    gf_terms("x/(1 - 2*x)", offset=1)       1, 2, 4, 8, ...

Sequences are numbered by position all the same, so a call never sees the offsets of its sources.
`by_position` gives offsets their meaning, and nothing that computes or searches knows of them.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from inspect import isfunction
from typing import Any

from oeiswb.core.catalogue import CATALOGUE
from oeiswb.core.errors import InputError
from oeiswb.core.sequence import Built, Seq
from oeiswb.expr.expressions import Expression
from oeiswb.expr.tree import Expr, Node, plus, rewritten, substituted
from oeiswb.families.basics import drop
from oeiswb.recipes.tree import Argument, Call, Recipe, call, dropped, undropped

# The definitions with a rule in n, and the index from which it counts if no offset is stated.
RULED = {
    "formula": 1,
    "recurrence": 1,
    "derived": 1,
    "fraction_formula": 1,
    "fraction_recurrence": 1,
    "triangle": 0,
    "square_array": 0,
    "in_rows": 0,
}
# Those that list the coefficients of a power series, by default from x^0 on.
SERIES = frozenset({"gf_terms", "egf_terms", "gf_solution", "egf_solution", "product_terms"})
# What the rule of a parameter calls the sequence or the table that it defines.
_OWN_LETTERS = {"RecurrenceRule": "a", "DerivedRule": "a", "TableRule": "T"}


def offset_of(recipe: Recipe) -> int | None:
    """Return the offset that a recipe states, if it does. That of an entry is in the cache."""
    return recipe.offset if isinstance(recipe, Call) else None


def first_column_of(first_row: int) -> int:
    """Guess where a table's columns begin: at 1, unless its rows begin at 0 or before."""
    return int(first_row >= 1)


def _with_tidy_polynomials(expr: Expr) -> Expr:
    """Tidy the polynomials alone. To cancel a factor would give a value where there is none."""
    from oeiswb.expr.arithmetic import degree  # `terms` need not wait for these otherwise
    from oeiswb.expr.simplify import simplified

    if not isinstance(expr, Node):
        return expr
    if degree(expr):
        return simplified(expr)
    return Node(expr.op, tuple(map(_with_tidy_polynomials, expr.args)))


def _shifted(rule: Expr, letter: str, shifts: Mapping[str, int]) -> Expr:
    """Put n + shift for n. Where the rule calls itself, as a(m), that becomes a(m - shift)."""

    def own_call(part: Expr) -> Expr:
        if not (isinstance(part, Node) and part.op == letter and len(part.args) == len(shifts)):
            return part
        indexes = zip(part.args, shifts.values(), strict=True)
        return Node(letter, tuple(plus(index, -shift) for index, shift in indexes))

    return rewritten(substituted(rule, {v: plus(v, by) for v, by in shifts.items()}), own_call)


def with_shifted_rules(
    recipe: Call, rows: int, columns: int, tidied: Callable[[Expr], Expr] = _with_tidy_polynomials
) -> tuple[list[Any], dict[str, Any]]:
    """Return the arguments and options of a `RULED` call, with n + rows and k + columns put in."""
    definition = recipe.definition

    def moved(value: Argument, wanted: str) -> Any:
        if not (isinstance(value, Expression) and (rows or columns)):
            return value
        shifts = {"n": rows, "k": columns} if wanted == "TableRule" else {"n": rows}
        return tidied(_shifted(value.tree, _OWN_LETTERS.get(wanted, ""), shifts))

    types = {parameter.name: parameter.type for parameter in definition.parameters}
    args = [moved(value, definition.place(k).type) for k, value in enumerate(recipe.args)]
    return args, {name: moved(value, types[name]) for name, value in recipe.options}


def with_sources(recipe: Call, change: Callable[[Call], Recipe]) -> Call:
    """Apply a change to each argument that is itself a call."""

    def changed(value: Argument) -> Argument:
        return change(value) if isinstance(value, Call) else value

    options = tuple((name, changed(value)) for name, value in recipe.options)
    return replace(recipe, args=tuple(map(changed, recipe.args)), options=options)


def by_position(recipe: Recipe) -> Recipe:
    """Return a recipe with the same terms that states no offset, and nor do its sources.

    >>> from oeiswb import parse
    >>> print(by_position(parse('recurrence("a(n-1) + prime(n)", [0], offset=2)')))
    recurrence("a(n-1) + prime(n+1)", [0])
    >>> print(by_position(parse('egf_terms("exp(x) - 1", offset=1)')))
    drop(egf_terms("exp(x) - 1"), 1)
    """
    if not isinstance(recipe, Call):
        return recipe
    offset, column = recipe.offset, recipe.first_column
    if any(isinstance(part, Call) for part in (*recipe.args, *dict(recipe.options).values())):
        recipe = with_sources(recipe, by_position)
    if offset is None:
        return recipe
    recipe = replace(recipe, offset=None, first_column=None)
    if recipe.name in SERIES:
        if offset < 0:
            raise InputError(
                f"A power series has no coefficient of x^{offset}. To number its terms from "
                f"{offset}, write drop({recipe}, 0, offset={offset})."
            )
        return dropped(recipe, offset)
    if recipe.name == "drop" and recipe.args[1] == 0:  # it only served to state the offset
        return undropped(recipe)[0]
    if recipe.name not in RULED:
        return recipe
    column = first_column_of(offset) if column is None else column
    is_table = recipe.definition.category == "table"
    args, options = with_shifted_rules(recipe, offset - RULED[recipe.name], column * is_table)
    return call(recipe.name, *args, **options)


def built_from_offset(built: Built) -> Seq:
    """Return the terms of a definition that is called from Python with an offset.

    >>> from oeiswb import as_recipe, recurrence
    >>> factorials = recurrence("n*a(n-1)", [1], offset=0)
    >>> factorials.take(5), as_recipe(factorials)
    ([1, 1, 2, 6, 24], recurrence("n*a(n-1)", [1], offset=0))
    """
    name, args, options = built
    own = {key: value for key, value in options.items() if key not in ("offset", "first_column")}
    if not all(isinstance(options[key], int) for key in options.keys() - own):
        raise InputError(f"The offset and the first column of {name} must be integers.")
    skipped = 0
    if name in RULED or name in SERIES:
        if any(map(isfunction, (*args, *own.values()))):
            raise InputError(f'With an offset, {name} needs its rule in quotes, as in "n^2".')
        recipe, skipped = undropped(by_position(call(name, *args, **options)))
        assert isinstance(recipe, Call)
        args, own = recipe.args, dict(recipe.options)
    sequence: Seq = CATALOGUE[name].build(*args, **own)
    return drop(sequence, skipped) if skipped else sequence
