"""The helper definitions of a statement, such as "where m = floor(n/2)"."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import permutations

from oeiswb.core.anumbers import CITED
from oeiswb.expr.printers.text import written
from oeiswb.expr.simplify import simplified
from oeiswb.expr.tree import (
    BINDERS,
    Expr,
    Node,
    node,
    operators,
    rewritten,
    substituted,
    variables,
    walk,
)
from oeiswb.statements.statement import DefinitionError, Equation, Statement
from oeiswb.statements.vocabulary import is_letter

_MOST_IN_A_SYSTEM = 4
_SYSTEM = "Z99"  # the name of the sequence that interleaves a system
_MOST_PARTS = 20_000  # of a formula whose helpers have been written out


def defined_name(equation: Equation) -> str | None:
    """Return the letter that an equation is about: that of its first term, or its left side."""
    left = equation.sides[0]
    if isinstance(left, str):
        return left if len(equation.sides) > 1 else None
    names = [op for side in equation.sides for op in operators(side) if op[0].isalpha()]
    if letter := next((name for name in names if is_letter(name)), None):
        return left.op if isinstance(left, Node) and CITED.fullmatch(left.op) else letter
    is_term = isinstance(left, Node) and left.op[0].isalpha() and left.op not in BINDERS
    return names[0] if is_term and len(equation.sides) > 1 else None


def _apart(equation: Equation) -> list[Equation]:
    """Make two equations of a(0) = b(0) = 1, since it speaks of two sequences."""
    *terms, value = equation.sides
    names = {term.op if isinstance(term, Node) else "" for term in terms}
    if equation.is_initial_value and len(names) > 1 and all(map(is_letter, names)):
        return [replace(equation, sides=(term, value)) for term in terms]
    return [equation]


def with_helpers_written_out(statement: Statement, own: str | None) -> list[Equation]:
    """Put in what "where m = floor(n/2)" or "b(n) = n^2" defines. Recursive helpers stay."""
    equations = [e for whole in (*statement.equations, *statement.helpers) for e in _apart(whole)]
    for place in reversed(range(1, len(equations))):
        helper, name = equations[place], defined_name(equations[place])
        head, body = helper.sides[0], helper.sides[-1]
        if isinstance(head, Node) and len(helper.sides) > 1:  # "b(n) = A000108(n) = ..."
            body = helper.sides[1]
        letters = head.args if isinstance(head, Node) and head.op == name else ()
        is_plain = head == name or (letters and all(isinstance(v, str) for v in letters))
        alone = [defined_name(other) for other in equations if other.sides[1:]].count(name) == 1
        if name in (None, own) or not (is_plain and alone) or helper.condition is not None:
            continue
        if name in operators(body) or name in variables(body) or len(helper.sides) > 2:
            continue
        del equations[place]
        before, equations = equations, [_with_helper(e, head, body) for e in equations]
        if before == equations:
            raise DefinitionError(f"{name} is defined, but the formula does not use it.")
    return equations


def interleavings(equations: Sequence[Equation], own: str) -> Iterator[list[Equation]]:
    """Write a system of recurrences as one, with c(2n) = a(n) and c(2n+1) = b(n).

    One term may need another of the same index, so every order of the sequences is offered.
    """
    names = list(dict.fromkeys(filter(None, map(defined_name, equations))))
    firsts = [e.sides[0].args[0] for e in equations if e.is_initial_value]  # type: ignore[union-attr]
    first = min((index for index in firsts if isinstance(index, int)), default=0)
    for order in permutations(names) if len(names) <= _MOST_IN_A_SYSTEM else ():

        def term(part: Expr, order: tuple[str, ...] = order) -> Expr:
            if not (isinstance(part, Node) and part.op in order and len(part.args) == 1):
                return part
            index = node("+", node("*", len(order), part.args[0]), order.index(part.op))
            return node(_SYSTEM, simplified(index))

        rule = Equation((node(own, "n"), term(node(own, "n"))), node(">=", "n", first))
        yield [
            rule,
            *(_changed(equation, partial(rewritten, change=term)) for equation in equations),
        ]


def _changed(equation: Equation, change: Callable[[Expr], Expr]) -> Equation:
    condition = None if equation.condition is None else change(equation.condition)
    return replace(equation, sides=tuple(map(change, equation.sides)), condition=condition)


def _with_helper(equation: Equation, head: Expr, body: Expr) -> Equation:
    def term(part: Expr) -> Expr:
        if not (isinstance(part, Node) and isinstance(head, Node) and part.op == head.op):
            return part
        if len(part.args) != len(head.args):
            raise DefinitionError(f"{written(head)} is defined, but {written(part)} is used.")
        return _not_too_large(substituted(body, dict(zip(map(str, head.args), part.args))))  # noqa: B905

    def put_in(expr: Expr) -> Expr:
        if isinstance(head, str):  # the index of a sum may occur in it, as in "where m = n - k"
            return _not_too_large(rewritten(expr, lambda part: body if part == head else part))
        return rewritten(expr, term)

    return _changed(equation, put_in)


def _not_too_large(expr: Expr) -> Expr:
    if any(count > _MOST_PARTS for count, _ in enumerate(walk(expr))):
        raise DefinitionError("The formula is too long once its helpers are written out.")
    return expr
