"""The same terms as a triangle, or as a square array whose antidiagonals are the triangle's rows.

Cell (n, k) of the triangle is cell (k, n-k) of the array that is read downwards, and cell (n-k, k)
of the one that is read upwards.
"""

from oeiswb.core.anumbers import cited
from oeiswb.expr.simplify import at
from oeiswb.expr.tree import Expr, Node, node, operators, plus, rewritten, variables, walk
from oeiswb.recipes.formulas.clauses import DOWNWARD_SQUARE, TRIANGLE, UPWARD_SQUARE, Form, Shape

SHAPES = (TRIANGLE, DOWNWARD_SQUARE, UPWARD_SQUARE)


def converted(n: Expr, k: Expr, old: Shape, new: Shape) -> tuple[Expr, Expr]:
    """Return the indexes, from 0, that cell (n, k) of one of the `SHAPES` has in another."""
    if old == new:
        return n, k
    if old != TRIANGLE:
        n, k = node("+", n, k), n if old == DOWNWARD_SQUARE else k
    if new == TRIANGLE:
        return n, k
    return (k, node("-", n, k)) if new == DOWNWARD_SQUARE else (node("-", n, k), k)


def reshaped(form: Form, shape: Shape) -> Form:
    """Restate a table in another of the `SHAPES`. Any other form stays as it is."""
    old = form.shape
    in_words = not {"described", "inverse"}.isdisjoint(operators(form.body))
    if old is None or old == shape or not {old, shape} <= {*SHAPES} or in_words:
        return form

    def own_call(expr: Expr) -> Expr:
        if not (isinstance(expr, Node) and expr.op == form.name):
            return expr
        n, k = (plus(index, -start) for index, start in zip(expr.args, form.starts, strict=True))
        return node(form.name, *map(plus, converted(n, k, old, shape), form.starts))

    n, k = converted("n", "k", shape, old)
    return form._replace(body=at(rewritten(form.body, own_call), n=n, k=k), shape=shape)


def by_rows_if_simpler(form: Form) -> Form:
    """Restate a square array by rows if that is simpler, or if it only repeats one line."""
    rows = form if form.is_recursive else reshaped(form, TRIANGLE)
    before, after = (sum(part in ("n", "k") for part in walk(f.body)) for f in (form, rows))
    cites = any(isinstance(p, Node) and cited(p.op) and len(p.args) == 2 for p in walk(rows.body))
    return rows if len(variables(form.body)) < 2 or after < before + cites else form
