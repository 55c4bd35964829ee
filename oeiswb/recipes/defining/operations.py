"""The recipe of an operation on entries, such as "Binomial transform of A000045"."""

from oeiswb.core.anumbers import number_of
from oeiswb.expr.tree import Expr, Node
from oeiswb.recipes.tree import Entry, Recipe, call

# The transform of a triangle is that of each column, which is a product with this matrix.
_ON_COLUMNS = {"binomial": "binomial(n,k)", "inverse_binomial": "(-1)^(n-k)*binomial(n,k)"}


def operation_recipe(operation: Expr, *, table: bool) -> Recipe:
    """Return the recipe of what `read_operation` has read, for an entry that may be a `table`.

    >>> from oeiswb.statements.operations import read_operation
    >>> operation = read_operation("Binomial transform of A001263")
    >>> print(operation_recipe(operation, table=False), operation_recipe(operation, table=True))
    binomial(A001263) matrix_product(triangle("binomial(n,k)"), A001263)
    """
    if not isinstance(operation, Node):
        return Entry(number_of(str(operation)))
    parts = [operation_recipe(part, table=table) for part in operation.args]
    if table and operation.op in _ON_COLUMNS:
        return call("matrix_product", call("triangle", _ON_COLUMNS[operation.op]), *parts)
    return call(operation.op, *parts)
