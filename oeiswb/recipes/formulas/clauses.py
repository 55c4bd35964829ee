"""A formula is a list of clauses. The first defines the sequence, and the others its letters."""

from collections.abc import Mapping
from itertools import chain, count
from typing import NamedTuple

from oeiswb.expr.tree import INFINITY, Expr, Node, operators, plus, rewritten, substituted
from oeiswb.recipes.tree import CANTOR, Call, Recipe

UPWARDS = Call("transpose", (CANTOR,))


class Shape(NamedTuple):
    """The length of row n of a table. A square array has endless rows, and an order reads it."""

    width: Expr
    order: Recipe = CANTOR

    @property
    def is_square(self) -> bool:
        return self.width == INFINITY

    def gaps(self, n: Expr, k: Expr) -> tuple[Expr, ...]:
        """Return numbers that are all at least 0 just when cell (n, k), from 0, is in the table."""
        if self.is_square:
            return n, k
        return n, k, Node("-", (plus(substituted(self.width, {"n": n}), -1), k))


TRIANGLE = Shape(Node("+", ("n", 1)))
DOWNWARD_SQUARE = Shape(INFINITY, CANTOR)
UPWARD_SQUARE = Shape(INFINITY, UPWARDS)


class Form(NamedTuple):
    """A recipe's term n or cell (n, k), from 0, before it becomes a clause that begins at `starts`.

    A table `is_termwise` if it only owes its shape to a source, as 2*B(n,k) + 1 does.
    If it `is_rational`, its recipe lists each numerator and then its denominator.
    """

    name: str
    starts: tuple[int, int]
    body: Expr
    shape: Shape | None = None
    recipe: Recipe | None = None
    is_recursive: bool = False
    is_termwise: bool = False
    is_rational: bool = False

    @property
    def is_described(self) -> bool:
        return isinstance(self.body, Node) and self.body.op == "described"


class Clause(NamedTuple):
    """`name(variables) = body`, where the variables begin at `starts`, and the value is 0 before.

    A table has a `shape`. A series, or a helper of a template, has no `starts`. Two bodies are
    not formulas: `listing(B)` is the table B as a sequence, and `described(...)` is a `recipe`
    that can only be put in words; its arguments are those of the recipe.
    """

    name: str
    variables: tuple[str, ...]
    body: Expr
    starts: tuple[int, ...] = ()
    shape: Shape | None = None
    recipe: Recipe | None = None
    is_rational: bool = False
    zero_outside: bool = False
    letter: str = ""  # the one that its template gives a series

    @property
    def head(self) -> Node:
        return Node(self.name, self.variables)

    @property
    def role(self) -> str:
        """Return the outermost operator of the body."""
        return self.body.op if isinstance(self.body, Node) else ""


def _letter(clause: Clause, taken: set[str]) -> str:
    if (
        clause.recipe
        and isinstance(clause.recipe, Call)
        and clause.recipe.definition.category == "order"
    ):
        letters = "PQR"
    elif len(clause.variables) == 2:
        letters = "BUVWDE"  # not C, which readers take for a binomial coefficient
    else:
        letters = "AFGH" if clause.variables == ("x",) else "bcfghuvw"
    choices = chain(clause.letter[:1], letters, (f"{letters[0]}{m}" for m in count(1)))
    return next(letter for letter in choices if letter not in taken)


def lettered(
    main: Clause, letter: str, known: Mapping[str, Clause], zero_outside: set[str]
) -> tuple[Clause, ...]:
    """Return a clause and those that it needs, with letters in the order of their appearance."""
    letters, needed = {main.name: letter}, [main]
    for clause in needed:
        for name in operators(clause.body):
            if name in known and name not in letters:
                letters[name] = _letter(known[name], set(letters.values()))
                needed.append(known[name])

    def renamed(expr: Expr) -> Expr:
        return Node(letters.get(expr.op, expr.op), expr.args) if isinstance(expr, Node) else expr

    return tuple(
        c._replace(
            name=letters[c.name],
            body=c.body
            if letters.keys().isdisjoint(operators(c.body))
            else rewritten(c.body, renamed),
            zero_outside=c.name in zero_outside,
        )
        for c in needed
    )
