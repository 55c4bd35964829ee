"""From the equations of a statement to the cases of a definition.

An equation such as (n+2)*a(n+1) = (4*n+2)*a(n) is solved for its latest term, and that term's
index is then called n. So a(2n+1) = a(n) becomes the case a(n) = a((n-1)/2) for odd n, and
T(n,n) = 1 the case T(n,k) = 1 for k = n. Nothing is cancelled, since a factor may be 0.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from oeiswb.expr.arithmetic import degree, summands
from oeiswb.expr.printers.text import written
from oeiswb.expr.simplify import at, simplified
from oeiswb.expr.tree import (
    Expr,
    Node,
    node,
    operators,
    plus,
    substituted,
    variables,
    walk,
)
from oeiswb.statements.conditions import all_of, conjuncts
from oeiswb.statements.statement import DefinitionError, Equation

INDEXES = ("n", "k")
_LINEAR = ("+", "-", "neg", "*", "/")
_FAR = (10_007, 101)  # indexes at which to see which of several terms is the latest


class Case(NamedTuple):
    """The `values` that are given for a term where all `tests` hold. A chain gives several.

    A case that is `fixed` at some indexes is an initial value. The term is a quotient by the
    `coefficient` that it had in its equation.
    """

    tests: tuple[Expr, ...]
    values: tuple[Expr, ...]
    fixed: tuple[int, ...] | None = None
    coefficient: Expr = 1
    otherwise: bool = False


def calls_of(name: str, *trees: Expr) -> list[Node]:
    """Return the terms of a sequence that occur in some trees, each once."""
    parts = (part for tree in trees for part in walk(tree))
    return list(dict.fromkeys(p for p in parts if isinstance(p, Node) and p.op == name))


def tidied(expr: Expr) -> Expr:
    """Tidy the linear parts alone. To cancel a factor would give a value where there is none."""
    if not isinstance(expr, Node):
        return expr
    if degree(expr) in (0, 1) and "^" not in operators(expr):
        return simplified(expr)
    return Node(expr.op, tuple(map(tidied, expr.args)))


def _linear_in(term: Node, expr: Expr) -> tuple[Expr, Expr]:
    """Return c and r with expr = c*term + r."""
    if expr == term:
        return 1, 0
    if not isinstance(expr, Node) or term not in walk(expr):
        return 0, expr
    parts = [_linear_in(term, part) for part in expr.args] if expr.op in _LINEAR else []
    match expr.op, parts:
        case "+" | "-" | "neg", _:
            return _joined(expr.op, *(c for c, _ in parts)), _joined(
                expr.op, *(r for _, r in parts)
            )
        case "*" | "/", [(c, r), (0, other)]:
            return _joined(expr.op, c, other), _joined(expr.op, r, other)
        case "*", [(0, other), (c, r)]:
            return _joined("*", other, c), _joined("*", other, r)
    raise DefinitionError(
        f"The equation cannot be solved for {written(term)}, as it is not linear in it. "
        f"Write it as {written(term)} = ..."
    )


def _joined(op: str, *args: Expr) -> Expr:
    """Apply an operator, and leave out the zeros and ones that solving brings in."""
    match op, args:
        case ("*", (0, _) | (_, 0)) | ("/", (0, _)) | ("neg", (0,)):
            return 0
        case ("+" | "-", (x, 0)) | ("+", (0, x)) | ("*" | "/", (x, 1)) | ("*", (1, x)):
            return x
        case ("-", (0, x)) | ("/", (x, Node("neg", (1,)))):
            return _joined("neg", x)
        case "neg", (Node("neg", (x,)),):
            return x
        case "neg", (Node("+" | "-" as sign, (x, y)),):
            return _joined("-" if sign == "+" else "+", _joined("neg", x), y)
        case "+" | "-", (x, Node("neg", (y,))):
            return Node("-" if op == "+" else "+", (x, y))
    return Node(op, args)


def _latest(name: str, equation: Equation) -> Node:
    """Return the term with the highest index, among those that are outside all sums."""
    letters = sorted(equation.variables, key=lambda v: (v != "n", v))
    far = dict(zip(letters, _FAR, strict=False))
    indexes = {
        term: tuple(at(index, **far) for index in term.args)
        for term in calls_of(name, *equation.sides)
    }
    known = {term: i for term, i in indexes.items() if all(isinstance(m, int) for m in i)}
    if not known:
        raise DefinitionError(f"No term of {name} stands alone. Write {name}(n) = ...")
    return max(known, key=known.__getitem__)


def _solved(name: str, equation: Equation) -> Iterator[tuple[Node, tuple[Expr, ...], Expr]]:
    """Yield each term that an equation defines, its values, and its coefficient."""
    sides = equation.sides if len(equation.sides) > 1 else (*equation.sides, 0)  # as Maple has it
    is_term = [isinstance(side, Node) and side.op == name for side in sides]
    values = tuple(side for side, term in zip(sides, is_term, strict=True) if not term)
    if values and any(is_term) and not calls_of(name, *values):  # T(n,0) = T(n,n) = 1
        yield from ((term, values, 1) for term in sides if term not in values)  # type: ignore[misc]
        return
    term = sides[0] if is_term[0] else None
    latest = _latest(name, equation)
    is_shift = all(degree(i) in (0, 1) for t in calls_of(name, *sides) for i in t.args)
    if not isinstance(term, Node) or (is_shift and len(term.args) == 1 and equation.variables):
        term = latest
    if term == sides[0] and term not in (part for side in sides[1:] for part in walk(side)):
        yield term, sides[1:], 1
        return
    if len(sides) > 2:
        raise DefinitionError(f"Give the equation for {written(term)} with just two sides.")
    (c, r), (d, s) = (_linear_in(term, side) for side in sides)
    top, bottom = (_joined("-", s, r), _joined("-", c, d)) if c else (_joined("-", r, s), d)
    yield term, (_joined("/", top, bottom),), bottom


def _matched(term: Node) -> tuple[dict[str, Expr], list[Expr]]:
    """Call a term's indexes n and k. Return its letters in those, and the tests that they pass."""
    values: dict[str, Expr] = {}
    tests: list[Expr] = []
    for index, own in zip(term.args, INDEXES, strict=False):
        if not (new := variables(index) - values.keys()):
            tests.append(node("==", own, simplified(substituted(index, values))))
            continue
        letter, parts = min(new), summands(simplified(index))
        step = parts.get(letter, 0)
        if len(new) > 1 or degree(index) != 1 or step.denominator > 1 or not step:
            raise DefinitionError(
                f"{written(term)} cannot be defined. An index must be like n, n+1 or 2*n+1."
            )
        rest = simplified(substituted(index, {**values, letter: 0}))
        values[letter] = simplified(node("/", node("-", own, rest), int(step)))
        if (modulus := abs(int(step))) > 1:
            residue = simplified(node("mod", rest, modulus))
            tests.append(node("==", node("mod", own, modulus), residue))
    return values, tests


def _as_bound(test: Expr) -> Expr:
    """Write a test on one letter, such as (n-1)/2 > 0, as n >= 2."""
    if not (isinstance(test, Node) and test.op in ("<", "<=", ">", ">=", "==")):
        return test
    difference = simplified(node("-", *test.args))
    if degree(difference) != 1 or len(letters := variables(difference)) != 1:
        return test
    letter = min(letters)
    start, step = (summands(difference).get(part, 0) for part in (1, letter))
    if not step:
        return test
    whole, is_exact = -start // step, -start % step == 0
    if test.op == "==":
        return node("==", letter, whole) if is_exact else test
    strict = "=" not in test.op
    if (">" in test.op) == (step > 0):
        return node(">=", letter, whole + (strict or not is_exact))
    return node("<=", letter, whole - (strict and is_exact))


def cases_of(name: str, equations: Sequence[Equation]) -> list[Case]:
    """Return what some equations say of the sequence or the table `name`, in n and k.

    >>> from oeiswb.statements.reading import read
    >>> (case,) = cases_of("u", read("(m+2)*u(m+1) = (4m+2)*u(m) for m >= 0").equations)
    >>> written(case.values[0]), written(case.tests[0])
    ('(4*n-2)*u(n-1)/(n+1)', '[n >= 1]')
    """
    cases = []
    for equation in equations:
        for term, values, coefficient in _solved(name, equation):
            letters, tests = _matched(term)
            stated = conjuncts(equation.condition)
            used = frozenset().union(*map(variables, (*values, *stated)))
            if free := sorted(used - letters.keys() - {"pi", "e", "phi"}):
                raise DefinitionError(
                    f"{free[0]} has no value in the formula for {written(term)}. Put a number "
                    f"for it, or add 'where {free[0]} = 2'."
                )
            moved = any(letter != value for letter, value in letters.items())

            def in_own_letters(expr: Expr, put: dict[str, Expr] = letters, m: bool = moved) -> Expr:
                return tidied(substituted(expr, put)) if m else expr

            tests += (_as_bound(in_own_letters(test)) for test in stated)
            fixed = tuple(i for i in map(simplified, term.args) if isinstance(i, int))
            cases.append(
                Case(
                    tuple(tests),
                    tuple(map(in_own_letters, values)),
                    fixed if len(fixed) == len(term.args) else None,
                    in_own_letters(coefficient),
                    equation.otherwise,
                )
            )
    return cases


def bound(case: Case, letter: str, *relations: str) -> Expr | None:
    """Return what a case's tests compare a letter with, as the 2 of n >= 2 for ">=".

    A strict bound is moved by 1, so that k < n gives n - 1 for "<=".
    """
    found = []
    for test in case.tests:
        if not (isinstance(test, Node) and test.op[0] in "<>=" and letter in test.args):
            continue
        op, other = test.op, test.args[1]
        if test.args[0] != letter:
            op, other = op.translate(str.maketrans("<>", "><")), test.args[0]
        if op in ("<", ">"):
            op, other = f"{op}=", simplified(plus(other, 1 if op == ">" else -1))
        if op in relations and letter not in variables(other):
            found.append(other)
    numbers = [value for value in found if isinstance(value, int)]
    return (min if "<=" in relations else max)(numbers) if numbers else next(iter(found), None)


def as_one_rule(cases: Sequence[Case], side: int = 0) -> Expr:
    """Join cases into one tree. The last is taken to hold wherever the others do not."""
    parts: list[Expr] = []
    for case in cases:
        parts += [
            all_of(*case.tests) if case.tests else 1,
            case.values[min(side, len(case.values) - 1)],
        ]
    return parts[-1] if len(cases) == 1 else node("cases", *parts[:-2], parts[-1])
