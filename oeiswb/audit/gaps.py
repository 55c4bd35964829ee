"""The equations of a line as trees that are 0 wherever it is right: the gaps between its sides."""

from collections.abc import Iterator, Sequence

from oeiswb.expr.tree import (
    BINDERS,
    Expr,
    Node,
    binding,
    node,
    operators,
    rewritten,
    substituted,
    variables,
    walk,
)
from oeiswb.statements.statement import Equation, Statement

SCALE = 10**30  # a gap that may be irrational is rounded to so small a part
_IRRATIONAL = frozenset({"sqrt", "log", "exp", "sin", "cos", "sinh", "cosh"})


def _without_helpers(expr: Expr, helpers: Sequence[Equation]) -> Expr:
    """Write out the constants and the functions that "where" defines by one equation."""
    for helper in helpers:
        head, value = helper.sides[0], helper.sides[-1]
        if isinstance(head, str) and helper.condition is None:
            expr = substituted(expr, {head: value})
        elif isinstance(head, Node) and all(isinstance(letter, str) for letter in head.args):

            def written_out(part: Expr, head: Node = head, value: Expr = value) -> Expr:
                if isinstance(part, Node) and (part.op, len(part.args)) == (
                    head.op,
                    len(head.args),
                ):
                    return substituted(
                        value, dict(zip(map(str, head.args), part.args, strict=True))
                    )
                return part

            expr = rewritten(expr, written_out)
    return expr


def bound_letters(claim: Expr) -> set[str]:
    """Return the letters over which sums and products run."""
    loops = (part for part in walk(claim) if isinstance(part, Node) and part.op in BINDERS)
    return {letter for loop in loops for letter in binding(loop)[1]}


def _may_be_irrational(part: Expr) -> bool:
    match part:
        case Node("^", (_, Node("/", (int(), int())))):
            return True
    return isinstance(part, Node) and part.op in _IRRATIONAL


def claims_of(statements: Sequence[Statement]) -> Iterator[tuple[Statement, Expr]]:
    """Yield, for each = sign, a tree that is 0 wherever the line is right. A is the entry's g.f."""
    for statement in statements:
        for equation in statement.equations:
            if equation.otherwise or equation.relation != "=" or statement.multiplicative:
                continue
            sides = equation.sides
            if statement.series and not any("A" in (*operators(s), *variables(s)) for s in sides):
                is_named = len(sides) > 1 and sides[0] == statement.series_name
                sides = ("A", *sides[is_named:])
            for side in sides[1:]:
                gap = _without_helpers(node("-", side, sides[0]), statement.helpers)
                if not statement.series and any(map(_may_be_irrational, walk(gap))):
                    gap = node("round", node("*", gap, SCALE))
                if equation.modulus is not None:
                    gap = node("%", gap, equation.modulus)
                if equation.condition is not None:
                    gap = node("cases", equation.condition, gap, 0)
                yield statement, gap
