"""Telling when two formulas differ only in the order of their summands and factors."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator

from oeiswb.expr.tree import Expr, Node
from oeiswb.recipes.formulas.clauses import Clause

_SYMMETRIC = {"and", "or", "==", "!=", "min", "max", "gcd", "lcm", "xor", "bitand", "bitor"}


def _operands(expr: Expr, op: str, inverse: str, sign: int = 1) -> Iterator[tuple[int, Hashable]]:
    """Yield the summands of a sum, or the factors of a product, each with 1 or -1."""
    if isinstance(expr, Node) and expr.op in (op, inverse):
        yield from _operands(expr.args[0], op, inverse, sign)
        yield from _operands(expr.args[1], op, inverse, sign if expr.op == op else -sign)
    elif isinstance(expr, Node) and expr.op == "neg" and op == "+":
        yield from _operands(expr.args[0], op, inverse, -sign)
    else:
        yield sign, _key(expr)


def _multiset(parts: Iterable[Hashable]) -> Hashable:
    return frozenset(Counter(parts).items())


def _key(expr: Expr) -> Hashable:
    match expr:
        case Node("+" | "-"):
            return "+", _multiset(_operands(expr, "+", "-"))
        case Node("*" | "/"):
            return "*", _multiset(_operands(expr, "*", "/"))
        case Node(op, args):
            return op, (_multiset if op in _SYMMETRIC else tuple)(map(_key, args))
    return expr


def unordered(clauses: Iterable[Clause]) -> Hashable:
    """Return what the clauses of two formulas share just when they differ only in order.

    >>> from oeiswb.recipes.formulas.formula import state
    >>> rules = "3^k*2^(n-k)", "2^(n-k)*3^k", "2^k*3^(n-k)"
    >>> first, second, third = (unordered(state(f'triangle("{r}")').clauses) for r in rules)
    >>> first == second, first == third
    (True, False)
    """
    return tuple(
        (c.head, _key(c.body), c.recipe if c.role == "described" else None) for c in clauses
    )
