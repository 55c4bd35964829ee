"""The recipe of a table that is given by a generating function in two variables."""

from collections.abc import Sequence

from oeiswb.core.errors import caution
from oeiswb.expr.simplify import simplified
from oeiswb.expr.tree import Expr, node, plus, substituted
from oeiswb.expr.values import Evaluator
from oeiswb.recipes.tree import Call, call
from oeiswb.statements.statement import DefinitionError, Shape

_ROWS, _COLUMNS = 5, 15  # in which the shape is looked for
_FOR_ROWS = "zxtqy"  # the letters that mark a row, the likeliest first


def _cell(series: Expr, for_rows: str, for_columns: str) -> Expr:
    in_x_and_y = substituted(series, {for_rows: "x", for_columns: "y"})
    return node("coeff", node("coeff", in_x_and_y, "x", "n"), "y", "k")


def _slope(cell: Expr) -> int | None:
    """Return the least c such that the first rows are 0 for k > c*n, if there is one."""
    filled = [
        (n, k) for n in range(_ROWS) for k in range(_COLUMNS) if Evaluator().number(cell, n=n, k=k)
    ]
    return next((c for c in (1, 2, 3) if all(k <= c * n for n, k in filled)), None)


def bivariate_recipe(
    series: Expr, letters: Sequence[str], is_exponential: bool, shape: Shape | None
) -> Call:
    """Return a triangle if the coefficients of one letter are polynomials, or else a square array.

    In an e.g.f., it is the power of the row's letter that is divided by n!.
    """
    first, second = sorted(letters, key=lambda letter: (_FOR_ROWS + letter).index(letter))
    options = [(first, second), (second, first)] if shape in (None, "triangle") else []
    slopes = [(_slope(_cell(series, *pair)), pair) for pair in options]
    slope, (x, y) = min(
        ((c, p) for c, p in slopes if c), key=lambda s: s[0], default=(0, (first, second))
    )
    if shape == "triangle" and not slope:
        raise DefinitionError("The generating function is not that of a triangle from T(0,0).")
    rule = _cell(series, x, y)
    rule = node("*", node("factorial", "n"), rule) if is_exponential else rule
    extent = f"0 <= k <= {slope if slope > 1 else ''}n" if slope else "n, k >= 0"
    caution(f"T(n,k) is taken from the coefficient of {x}^n*{y}^k, for {extent}.")
    if slope:
        return call("triangle", rule, width=simplified(plus(node("*", slope, "n"), 1)), offset=0)
    array = call("square_array", rule, offset=0)
    return call("mirror", array, offset=0) if shape == "array upwards" else array
