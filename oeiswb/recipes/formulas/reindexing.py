"""Writing a recipe in another index, so that it reads like its formula. Its terms stay the same."""

from dataclasses import replace

from oeiswb.expr.simplify import simplified
from oeiswb.expr.tree import initial_values, node, operators
from oeiswb.recipes.formulas.linear import linear_clause
from oeiswb.recipes.offsets import (
    RULED,
    SERIES,
    by_position,
    first_column_of,
    with_shifted_rules,
    with_sources,
)
from oeiswb.recipes.tree import Call, Listed, Recipe, call, undropped, walk

_LARGEST_POWER = 100  # x^offset times a series has so many zeros to be computed and skipped


def _is_recursive(recipe: Call) -> bool:
    own = "T" if recipe.definition.category == "table" else "a"
    return own in operators(recipe.rule)


def _written_from(recipe: Call, offset: int, column: int) -> Call:
    """Write the rule of a `RULED` call for n from `offset`, and k from `column`."""
    is_table, shift = recipe.definition.category == "table", RULED[recipe.name] - offset
    if shift and (linear := linear_clause(recipe, offset)):
        return call(recipe.name, initial_values(linear.body)[1], *recipe.args[1:], offset=offset)
    args, options = with_shifted_rules(recipe, shift, -column * is_table, simplified)
    if is_table and column != first_column_of(offset):
        options["first_column"] = column
    return call(recipe.name, *args, **options, offset=offset)


def _with_sources_from(recipe: Call, offset: int, column: int) -> Call:
    """Write the rules among a call's sources in the index that they have in its formula."""
    match recipe:
        case Call("prepend", (Listed(start), _)):
            aligned = offset + len(start)
        case Call("drop", (_, int(k))):
            aligned = offset - k
        case Call(name) if name in RULED:
            aligned = column = 0  # the rule of a table counts its sources from 0
        case _:
            aligned = offset

    def rewritten(source: Call) -> Call:
        if source.name not in RULED:
            return _with_sources_from(source, aligned, column)
        # A formula has a clause of its own for a recurrence, which begins at 0 or 1.
        start = first_column_of(offset)
        first, own_column = (start, start) if _is_recursive(source) else (aligned, column)
        written = _written_from(_with_sources_from(source, first, own_column), first, own_column)
        is_usual = first == RULED[source.name] and written.first_column is None
        return replace(written, offset=None) if is_usual else written

    return with_sources(recipe, rewritten)


def _series_from(series: Call, skipped: int, offset: int) -> Call:
    """Number the coefficients of a series, without the first ones, from `offset`."""
    if offset == skipped:
        return replace(series, offset=offset)
    if series.name == "gf_terms" and skipped < offset <= _LARGEST_POWER:
        raised = node("*", node("^", "x", offset - skipped), series.rule)
        return call("gf_terms", simplified(raised), offset=offset)
    return call("drop", series, skipped, offset=offset)


def at_offset(recipe: Recipe, offset: int, first_column: int | None = None) -> Call:
    """Return a recipe with the same terms, of which the first has the index `offset`.

    >>> from oeiswb import parse
    >>> print(at_offset(parse('recurrence("(4*n - 6)*a(n-1)/n", [1])'), 0))
    recurrence("2*(2*n-1)*a(n-1)/(n+1)", [1], offset=0)
    >>> print(at_offset(parse('triangle("binomial(n,k)")'), 1))
    triangle("binomial(n-1,k-1)", offset=1)
    >>> print(at_offset(parse('gf_terms("1/(1 - 2*x)")'), 1))
    gf_terms("x/(1 - 2*x)", offset=1)
    """
    if first_column is None and isinstance(recipe, Call) and recipe.offset == offset:
        return recipe
    recipe = by_position(recipe)
    if not isinstance(recipe, Call):
        return call("drop", recipe, 0, offset=offset)
    whole, skipped = undropped(recipe)
    if isinstance(whole, Call) and whole.name in SERIES:
        return _series_from(whole, skipped, offset)
    usual = first_column_of(offset)
    column = usual if first_column is None else first_column
    recipe = _with_sources_from(recipe, offset, column)
    if recipe.name in RULED:
        return _written_from(recipe, offset, column)
    return replace(recipe, offset=offset, first_column=None if column == usual else column)


def _may_begin_at_0(recipe: Call) -> bool:
    """Tell the tables, their lines and the power series, which a draft may count from 0."""
    definition = recipe.definition
    if definition.category == "table" or definition.shortens:
        return True
    parts = (part for part in walk(recipe) if isinstance(part, Call))
    return definition.category == "sequence" and any(
        part.name in SERIES or part.definition.category == "transform" for part in parts
    )


def indexed_from(recipe: Recipe, offset: int, first_column: int | None = None) -> Recipe:
    """Do as `at_offset` does, but leave out an offset of 1 where b-file and draft have it anyway.

    >>> from oeiswb import parse
    >>> [str(indexed_from(parse("affine(A40, 2, 3)"), offset)) for offset in (0, 1)]
    ['affine(A000040, 2, 3, offset=0)', 'affine(A000040, 2, 3)']
    """
    written = at_offset(recipe, offset, first_column)
    if offset != 1 or written.first_column is not None or _may_begin_at_0(written):
        return written
    return replace(written, offset=None) if isinstance(recipe, Call) else written
