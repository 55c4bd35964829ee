"""An equation that a table's g.f. satisfies, such as "G = G(t,z) satisfies G = 1 + t*z*G^2".

The g.f. is made from the cells and put into the equation, on the lines y = u*x. The coefficient of
x^d is a polynomial in u, so that enough lines decide it.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import product
from math import factorial

from oeiswb.audit.series_values import Expander
from oeiswb.audit.subject import Subject
from oeiswb.audit.table_cells import Table
from oeiswb.audit.table_series import free_letters
from oeiswb.audit.table_trials import Tally, Variant, judged
from oeiswb.audit.verdict import AMBIGUOUS, FREE_LETTER, LINE_STEPS, Outcome, Uncheckable
from oeiswb.core.errors import UndefinedTermError
from oeiswb.expr.budget import Budget
from oeiswb.expr.laurent import Laurent, added, negated
from oeiswb.expr.series import rational
from oeiswb.expr.tree import Expr, Node, node, operators, rewritten, substituted, variables
from oeiswb.statements.recognizing import is_cut_off
from oeiswb.statements.statement import Equation
from oeiswb.statements.vocabulary import is_letter

_DEGREE, _LEAST_DEGREE = 10, 5
_MOST_CELLS = 400


def _name(equations: Sequence[Equation]) -> str | None:
    """Return the one capital letter that some equations have."""
    parts = [side for equation in equations for side in equation.sides]
    names = {name for part in parts for name in (*variables(part), *operators(part))}
    capitals = [name for name in names if is_letter(name) and name[0].isupper()]
    return capitals[0] if len(capitals) == 1 else None


def _pairs(name: str, equations: Sequence[Equation]) -> Iterator[tuple[Expr, Expr]]:
    """Yield the sides that are said to be equal, with G for G(t,z)."""
    arguments = set()

    def bare(part: Expr) -> Expr:
        if not (isinstance(part, Node) and part.op == name):
            return part
        arguments.add(part.args)
        if len(arguments) > 1 or not all(isinstance(arg, str) for arg in part.args):
            raise Uncheckable(FREE_LETTER)
        return name

    for equation in equations:
        sides = dict.fromkeys(rewritten(s, bare) for s in equation.sides if not is_cut_off(s))
        yield from zip(sides, list(sides)[1:], strict=False)


def _trial(
    subject: Subject,
    name: str,
    pairs: Sequence[tuple[Expr, Expr]],
    way: tuple[Sequence[str], bool, int],
    table: Table,
    quick: bool,
) -> Tally:
    """Here x marks the rows and y the columns, and the g.f. may have a `constant` besides."""
    (x, y), is_exponential, constant = way
    cells = list(table.cells(_MOST_CELLS))
    last, is_array = cells[-1] if cells else (0, 0), table.shape.sort == "array"
    length = min(_DEGREE, last[0] + (last[1] if is_array else table.origin[1]))
    cells = [(n, k) for n, k in cells if n + k < length]
    tally = Tally()
    if length < _LEAST_DEGREE or min(table.origin) < 0:
        return tally
    for u in range(2, 3 if quick else length + 3):
        line = [Fraction(constant), *[Fraction(0)] * length]
        for n, k in cells:
            line[n + k] += Fraction(table(n, k) * u**k, factorial(n * is_exponential))
        expander = Expander(subject, x, length, {})
        expander.known[name] = Laurent.of(map(rational, line), length)
        for pair in pairs:
            on_line = (substituted(side, {y: node("*", u, x)}) for side in pair)
            try:
                left, right = (Budget(LINE_STEPS).run(expander.series, side) for side in on_line)
            except UndefinedTermError:  # as under a reading that gives G another constant term
                return tally
            rest = added(left, negated(right))
            if not isinstance(rest, Laurent) or rest.poly or rest.order < _LEAST_DEGREE:
                tally.differ(1, None)
                return tally
    for n, _ in cells:
        tally.agree(n)
    return tally


def check_implicit(
    subject: Subject, equations: Sequence[Equation], is_exponential: bool
) -> Outcome:
    """Put equations in one unknown series to a table. They may be about another, so none fails."""
    name = _name(equations)
    if name is None or any(equation.condition is not None for equation in equations):
        raise Uncheckable(FREE_LETTER)
    pairs = list(_pairs(name, equations))
    letters = free_letters(node("list", *(side for pair in pairs for side in pair)))
    letters = [letter for letter in letters if letter != name]
    if len(letters) != 2:
        raise Uncheckable(FREE_LETTER)
    variants = [
        Variant(
            "with the constant term 1" * constant,
            partial(_trial, subject, name, pairs, (order, is_exponential, constant)),
        )
        for constant, order in product((0, 1), (letters, letters[::-1]))
    ]
    return judged(subject, variants, AMBIGUOUS)
