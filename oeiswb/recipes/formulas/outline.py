"""The outermost step of a recipe in symbols, by position, with a letter for each source."""

from itertools import chain, count

from oeiswb.expr.printers.text import written
from oeiswb.expr.simplify import simplified
from oeiswb.expr.tree import Expr, Node, NotAFormula, operators, rewritten
from oeiswb.recipes.formulas.formula import state
from oeiswb.recipes.formulas.templates import step
from oeiswb.recipes.tree import Call, Recipe, is_order

_LEFT_SIDES: dict[tuple[str, ...], str] = {("n",): "term n", ("i", "j"): "w(i,j)"}
_NEED_SOURCES = {"starting", "gf", "egf", "width", "nth"}


def in_symbols(recipe: Recipe) -> str:
    """Write the outermost step as a formula, and say what each letter stands for.

    A step that has more to it than one plain formula is stated in full, from n = 1.

    >>> from oeiswb import parse
    >>> in_symbols(parse("product(A40, drop(A108, 1))"))
    'w(i,j) = a(i)*b(j), where a = A000040, b = drop(A000108, 1)'
    """
    if not isinstance(recipe, Call) or is_order(recipe):
        return str(recipe)
    try:
        (main, *others), parts, _ = step(recipe, recipe.definition.symbols)
    except NotAFormula:
        return str(recipe)
    used = operators(main.body)
    if others or main.variables not in _LEFT_SIDES or {main.name, *_NEED_SOURCES} & set(used):
        return state(recipe, first_index=int(main.variables != ("n", "k"))).text
    unused = chain("abcfgh", (f"a{m}" for m in count(1)))
    letters = {name: str(part) if is_order(part) else next(unused) for name, part in parts.items()}

    def named(expr: Expr) -> Expr:
        match expr:
            case Node("cell", (Node(letter), *cell)):
                return Node(letter, tuple(cell))
            case Node(op, args):
                return Node(letters.get(op, op), args)
        return Node(letters[expr]) if isinstance(expr, str) and expr in letters else expr

    body = simplified(rewritten(main.body, named))
    legend = [f"{letters[name]} = {part}" for name, part in parts.items() if not is_order(part)]
    text = f"{_LEFT_SIDES[main.variables]} = {written(body)}"
    return f"{text}, where {', '.join(legend)}" if legend else text
