"""The letters that stand for constants, unless a formula binds them."""

from oeiswb.expr.tree import Expr, Node, node, rewritten, variables

_GOLDEN_RATIO = node("/", node("+", 1, node("sqrt", 5)), 2)


def with_constants(expr: Expr) -> Expr:
    """Write e^x as exp(x), e as exp(1), and phi as the golden ratio."""

    def known(part: Expr) -> Expr:
        match part:
            case Node("^", (Node("exp", (1,)), exponent)):
                return node("exp", exponent)
        return constants.get(part, part) if isinstance(part, str) and part in free else part

    constants = {"e": node("exp", 1), "phi": _GOLDEN_RATIO}
    free = variables(expr) & constants.keys()
    return rewritten(expr, known) if free else expr
