"""What a statement asserts of a sequence, apart from the helpers that it defines."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple

from oeiswb.audit.verdict import ASYMPTOTIC, BUDGET, NO_CLAIM, Uncheckable
from oeiswb.core.anumbers import CITED, anumber
from oeiswb.expr.tree import Expr, Node, node, operators, rewritten, substituted, variables, walk
from oeiswb.statements.helpers import defined_name
from oeiswb.statements.statement import Equation, Statement
from oeiswb.statements.vocabulary import is_letter

OWN = "a"
_MOST_PARTS = 5000  # of an expression whose helpers have been written out
_MOST_EQUATIONS = 200
_MULTIPLICATIVE = Equation(
    (node(OWN, "n"), node("prodpe", node(OWN, node("^", "p", "e")), "p", "e", "n")),
    node(">=", "n", 2),
)


class Assertions(NamedTuple):
    """The `equations` that speak of the entry, as a(n), and the `helpers` that have cases.

    Unless they are `sure` to be about this entry, and complete, they may hold but cannot fail.
    """

    equations: tuple[Equation, ...]
    helpers: tuple[Equation, ...]
    sure: bool
    multiplicative: bool = False

    def changed(self, change: Callable[[Expr], Expr]) -> "Assertions":
        """Apply a change to every part of every tree."""
        return self._replace(
            equations=tuple(changed(equation, change) for equation in self.equations),
            helpers=tuple(changed(equation, change) for equation in self.helpers),
        )

    def parts(self) -> Iterable[Expr]:
        """Yield every part of every tree."""
        return (p for e in (*self.equations, *self.helpers) for t in trees(e) for p in walk(t))


def trees(equation: Equation) -> list[Expr]:
    """Return an equation's sides, and its condition and modulus if it has them."""
    return [t for t in (*equation.sides, equation.condition, equation.modulus) if t is not None]


def changed(equation: Equation, change: Callable[[Expr], Expr]) -> Equation:
    """Apply a change to every part of an equation."""
    condition, modulus = (
        None if tree is None else rewritten(tree, change)
        for tree in (equation.condition, equation.modulus)
    )
    sides = tuple(rewritten(side, change) for side in equation.sides)
    return replace(equation, sides=sides, condition=condition, modulus=modulus)


def is_own(expr: Expr) -> bool:
    """Tell whether a tree is a term of the entry."""
    return isinstance(expr, Node) and expr.op == OWN and len(expr.args) == 1


def _calls(equations: Iterable[Equation], name: str) -> bool:
    return any(name in operators(side) for equation in equations for side in equation.sides)


def _renamed(equations: list[Equation], name: str) -> list[Equation]:
    def rename(part: Expr) -> Expr:
        return Node(OWN, part.args) if isinstance(part, Node) and part.op == name else part

    return [changed(equation, rename) for equation in equations]


def _at_n(part: Expr) -> Expr:
    """Read "Equals A088442 - 1" term by term."""
    is_bare = isinstance(part, Node) and not part.args and CITED.fullmatch(part.op)
    return node(part.op, "n") if isinstance(part, Node) and is_bare else part


def _helper_name(equation: Equation) -> str | None:
    """Return the b of b(n) = ..., or the m of m = ..., unless that says what a term is."""
    left = equation.sides[0]
    if len(equation.sides) < 2 or equation.modulus is not None:
        return None
    if isinstance(left, str):
        return None if left == "n" and _calls([equation], OWN) else left
    return left.op if isinstance(left, Node) and left.op != OWN and is_letter(left.op) else None


def _apart(equation: Equation) -> list[Equation]:
    """Make several equations of a(2^e) = a(3^e) = 1, and of b(n) = a(n)/n! = 2^n."""
    first, *others = equation.sides
    is_value = isinstance(equation.sides[-1], int)
    is_of_terms = equation.is_initial_value or all(map(is_own, equation.sides[:-1]))
    if len(others) > 1 and is_value and is_of_terms:
        return [replace(equation, sides=(side, others[-1])) for side in equation.sides[:-1]]
    if len(others) > 1 and _helper_name(equation):
        rest = [replace(equation, sides=tuple(others))] if _calls([equation], OWN) else []
        return [replace(equation, sides=(first, others[0])), *rest]
    return [equation]


def _is_abbreviation(helper: Equation, name: str) -> bool:
    head, body = helper.sides
    letters = head.args if isinstance(head, Node) else ()
    is_plain = all(isinstance(letter, str) for letter in letters) and helper.condition is None
    return is_plain and name not in operators(body) and name not in variables(body)


def _written_out(equation: Equation, helper: Equation) -> Equation:
    head, body = helper.sides

    def put_in(part: Expr) -> Expr:
        match head, part:
            case Node(name, letters), Node(op, args) if op == name and len(args) == len(letters):
                values = dict(zip(map(str, letters), args, strict=True))
                return _not_too_large(substituted(body, values))
        return body if part == head else part

    result = changed(equation, put_in)
    for tree in trees(result):
        _not_too_large(tree)
    return result


def _not_too_large(expr: Expr) -> Expr:
    if any(count > _MOST_PARTS for count, _ in enumerate(walk(expr))):
        raise Uncheckable(BUDGET)
    return expr


def assertions(number: int, statement: Statement) -> Assertions:
    """Find what a statement says of an entry, or raise `Uncheckable`.

    >>> from oeiswb.expr.printers.text import written
    >>> from oeiswb.statements.reading import read
    >>> (equation,) = assertions(2620, read("A002620(2n) = m^2, where m = n")).equations
    >>> [written(side) for side in equation.sides]
    ['a(2*n)', 'n^2']
    """
    stated = [*statement.equations, *statement.helpers]
    if len(stated) > _MOST_EQUATIONS:
        raise Uncheckable(BUDGET)
    if not (exact := [equation for equation in stated if equation.relation == "="]):
        raise Uncheckable(ASYMPTOTIC if stated else NO_CLAIM)
    sure = True
    if _calls(exact, anumber(number)):
        exact = _renamed(exact, anumber(number))
    elif not _calls(exact, OWN):  # a bare expression, or one for f(n), may be about anything
        exact[0] = first = changed(exact[0], _at_n)
        sure = False
        if len(first.sides) == 1 and (letters := sorted(first.variables)):
            term = node(OWN, "n" if "n" in letters else letters[0])
            exact[0] = replace(first, sides=(term, *first.sides))
        elif (name := defined_name(first)) and is_letter(name):
            exact = _renamed(exact, name)
    equations = [part for equation in exact for part in _apart(equation)]
    for place in reversed(range(len(equations))):
        helper, names = equations[place], list(map(_helper_name, equations))
        if (name := names[place]) and names.count(name) == 1 and _is_abbreviation(helper, name):
            equations = [_written_out(e, helper) for e in equations if e is not helper]
    own, helpers = [], []
    for equation in equations:
        left = equation.sides[0]
        if _helper_name(equation) and isinstance(left, Node):
            helpers.append(equation)
        elif len(equation.sides) > 1 and _calls([equation], OWN) and not _helper_name(equation):
            own.append(equation)
        elif not (isinstance(left, Node) and CITED.fullmatch(left.op)):
            sure = False  # it may restrict the others
    tests = [equation.condition for equation in own if equation.condition is not None]
    if any(equation.sides[0] in walk(test) for equation in own for test in tests):
        sure = False  # "a(n) = ... if a(n) is prime" selects from another sequence
    if len(exact) < len(stated) and not own:
        raise Uncheckable(ASYMPTOTIC)
    if statement.multiplicative:
        own.append(_MULTIPLICATIVE)
    if not own:
        raise Uncheckable(NO_CLAIM)
    return Assertions(tuple(own), tuple(helpers), sure, bool(statement.multiplicative))
