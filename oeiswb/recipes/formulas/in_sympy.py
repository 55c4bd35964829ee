"""A clause as a SymPy equation, with its initial values apart, as `rsolve` takes them."""

from collections.abc import Sequence
from typing import Any

import sympy

from oeiswb.core.errors import InputError
from oeiswb.expr.printers.symbolic import in_sympy
from oeiswb.expr.simplify import at, simplified
from oeiswb.expr.tree import INFINITY, Expr, Node, node, operators, plus
from oeiswb.recipes.formulas.clauses import Clause
from oeiswb.recipes.formulas.edges import last_index, separated
from oeiswb.recipes.formulas.within import scope_of


def _clause(clauses: Sequence[Clause], letter: str | None) -> Clause:
    letters = {clause.name: clause for clause in clauses}
    if letter is not None and letter not in letters:
        raise InputError(f"The formula defines {', '.join(letters)}, but not {letter!r}.")
    return letters[letter] if letter else clauses[0]


def _outside(clause: Clause) -> Expr:
    """Return the test that the indexes of a clause have left their range."""
    tests = []
    for variable, start in zip(clause.variables, clause.starts, strict=True):
        tests.append(node("<", variable, start))
        if (last := last_index(clause, variable)) != INFINITY:
            tests.append(node(">", variable, last))
    return node("or", *tests)


def _is_recurrence(clause: Clause) -> bool:
    """Tell whether a clause is a sequence that its initial values and one equation define."""
    own = clause.name in operators(clause.body)
    return own and len(clause.starts) == 1 and not clause.zero_outside


def _sides(clause: Clause) -> tuple[Expr, Expr]:
    match clause.body:
        case Node("solve", (left, right, *_)):
            return left, right
        case Node("inverse", (cell,)):
            lag = clause.starts[0] - clause.starts[1]
            term = node("*", at(cell, k="j"), node(clause.name, plus("j", lag), "k"))
            return node("sum", term, "j", "k", plus("n", -lag)), node("==", "n", plus("k", lag))
    if clause.zero_outside:
        rule = clause.body.args if isinstance(clause.body, Node) and clause.role == "cases" else ()
        return clause.head, node("cases", _outside(clause), 0, *(rule or [clause.body]))
    return clause.head, separated(clause)[0] if _is_recurrence(clause) else clause.body


def equation(clauses: Sequence[Clause], letter: str | None = None) -> Any:
    """Return the first clause, or the one that defines a letter, as an `Eq`."""
    clause = _clause(clauses, letter)
    return sympy.Eq(*(in_sympy(side, scope_of(clause)) for side in _sides(clause)), evaluate=False)


def initial_values(clauses: Sequence[Clause], letter: str | None = None) -> dict[Any, Any]:
    """Return what `equation` leaves open: a recurrence's first terms, or how a series begins.

    >>> from oeiswb.recipes.formulas.formula import state
    >>> clauses = state('recurrence("2*a(n-1) + 1", [3])').clauses
    >>> equation(clauses), initial_values(clauses)
    (Eq(a(n), 2*a(n - 1) + 1), {a(0): 3})
    """
    clause = _clause(clauses, letter)
    if isinstance(clause.body, Node) and clause.role == "solve":
        series, x = in_sympy(clause.head), in_sympy("x")
        return {
            series.diff(x, m).subs(x, 0): sympy.factorial(m) * in_sympy(simplified(coefficient))
            for m, coefficient in enumerate(clause.body.args[2:])
        }
    edges = separated(clause)[1] if _is_recurrence(clause) else []
    return {in_sympy(Node(clause.name, edge.indexes)): in_sympy(edge.value) for edge in edges}
