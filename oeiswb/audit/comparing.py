"""Putting one equality, of two sides, to the terms."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import product
from typing import Any, NamedTuple

from oeiswb.audit.assertions import OWN, is_own
from oeiswb.audit.scope import Scope
from oeiswb.audit.subject import BeforeOffsetError, Subject
from oeiswb.audit.verdict import BUDGET, FEW_TERMS, FREE_LETTER, NO_VALUE, Uncheckable
from oeiswb.core.errors import TooLargeError, UndefinedTermError, UnknownTermError
from oeiswb.expr.domains import CONSTANTS
from oeiswb.expr.functions import isprime
from oeiswb.expr.rationals import IrrationalError, bounded
from oeiswb.expr.tree import Expr, Node, is_test, node, operators, variables, walk
from oeiswb.statements.statement import Equation

FIRST_FEW = 12  # places at the start that a rule without a range may miss
_MOST_DIFFERENCES = 6  # after those, so many end the work
_TOLERATED = 1  # differences, under a convention that is not the plain one
_MOST_MISSES = 6  # places in a row that need terms which are not cached
_MOST_UNDEFINED = 40
_GRID = {2: 14, 3: 6}  # how many values each letter takes, if there are so many letters
_PRIMES = tuple(filter(isprime, range(100)))


class Comparison(NamedTuple):
    """The `indexes` of the terms that were compared, in order, and those that are `wrong`.

    Each of these has the value that the equation gives it, or None. `cause` tells why no more
    were compared. With several letters an index may come twice, and `differing` counts each time.
    """

    letters: tuple[str, ...]
    indexes: list[int]
    wrong: dict[int, int | Fraction | None]
    cause: str
    differing: int


def letters_of(equation: Equation) -> tuple[str, ...]:
    """Return the letters that an equation is stated for. Each must index a term, or bound a sum."""
    parts = [part for side in equation.sides for part in walk(side) if isinstance(part, Node)]
    indexing = frozenset().union(*(variables(part) for part in parts if part.op == OWN))
    stated = [t for t in (equation.condition, equation.modulus) if t is not None]
    free = equation.variables.union(*map(variables, stated))
    letters = {letter for letter in free if letter in indexing or letter not in CONSTANTS}
    if len(letters) > max(_GRID) or not (letters <= indexing or letters == {"n"}):
        raise Uncheckable(FREE_LETTER)
    if letters == {"n"} and "n" not in indexing and is_own(equation.sides[0]):
        raise Uncheckable(FREE_LETTER)
    return tuple(sorted(letters, key=lambda letter: (letter not in "pq", letter)))


def _runs(
    subject: Subject, equation: Equation, letters: Sequence[str], multiplicative: bool
) -> Iterator[Iterator[tuple[int, ...]]]:
    """Yield the values of the letters, in runs along which the last grows. p and q are primes."""
    first, end = min(subject.offset, 0), subject.offset + len(subject.terms) + _MOST_MISSES
    if len(letters) == 1 and equation.sides[0] == node(OWN, *letters):
        first = subject.offset
    first = max(first, 1) if multiplicative else first
    if len(letters) < 2:
        values = range(first, end) if letters else [0]
        is_prime = letters == ("p",)
        yield ((n,)[: len(letters)] for n in values if not is_prime or isprime(n))
        return
    side = _GRID[len(letters)]
    *outer, inner = (
        _PRIMES[: 2 * side] if letter in "pq" else range(first, first + side) for letter in letters
    )
    for start in product(*outer):
        yield ((*start, last) for last in inner)


def _solved(scope: Scope, index: int, term: int, residual: Callable[[], Any]) -> Fraction | None:
    """Return the value of a term that would satisfy an equation, if that is linear in it."""
    try:
        at_term = residual()
        scope.given[index] = term + 1
        if not (slope := residual() - at_term):
            return None
        scope.given[index] = root = bounded(term - Fraction(at_term) / slope)
        return None if residual() else Fraction(root)
    except (UndefinedTermError, UnknownTermError):
        return None
    finally:
        scope.given.pop(index, None)


def _index_of(scope: Scope, side: Expr, letters: tuple[str, ...]) -> Callable[..., Any] | None:
    """Return the index of a side that is a term of the entry, as a function of the letters."""
    if not (isinstance(side, Node) and is_own(side)):
        return None
    return int if side.args == letters else scope.compiled(side.args[0], letters)


def compared(
    subject: Subject,
    scope: Scope,
    equation: Equation,
    exempt: Callable[[int], bool],
    multiplicative: bool,
    is_spent: Callable[[], bool],
) -> Comparison:
    """Test an equation with two sides wherever both have a value, as far as the budget goes.

    A difference belongs to the term that stands alone on the left, or else to the latest term in
    the equation. It does not count if that term is `exempt`, as another case covers it.
    Once the usual work `is_spent`, it goes on only until enough terms have been compared.
    """
    letters, (left, right) = letters_of(equation), equation.sides
    difference: Expr = node("-", right, left)
    if equation.modulus is not None:
        # gcd refuses a fraction, which may stand for an inverse modulo m.
        difference = node("mod", node("gcd", difference, 0), equation.modulus)
    residual = scope.compiled(difference, letters)
    applies = None if equation.condition is None else scope.compiled(equation.condition, letters)
    own = _index_of(scope, left, letters)
    is_explicit = own is not None and OWN not in operators(right)
    indexes: list[int] = []
    wrong: dict[int, int | Fraction | None] = {}
    cause, offset, differing = FEW_TERMS, subject.offset, 0
    for run in _runs(subject, equation, letters, multiplicative):
        misses = undefined = 0
        for values in run:
            try:
                if len(indexes) > FIRST_FEW and not wrong and is_spent():
                    return Comparison(letters, indexes, wrong, BUDGET, differing)
                if applies and not applies(*values):
                    continue
                scope.latest = None
                try:
                    excess = residual(*values)
                except IrrationalError:
                    excess = None
                differs = excess != 0
                index = own(*values) if own else scope.latest
            except TooLargeError:
                return Comparison(letters, indexes, wrong, BUDGET, differing)
            except UnknownTermError:
                if (misses := misses + 1) >= (_MOST_MISSES if len(letters) == 1 else 1):
                    break
                continue
            except UndefinedTermError as error:
                if not isinstance(error, BeforeOffsetError):
                    cause, undefined = NO_VALUE, undefined + 1
                if undefined > _MOST_UNDEFINED:
                    break
                continue
            misses = undefined = 0
            if index is None or not 0 <= index - offset < len(subject.terms):
                continue
            index = int(index)
            if differs and exempt(index):
                continue
            indexes.append(index)
            if differs:
                differing += 1
                term, expected = subject.terms[index - offset], None
                if excess is not None and equation.modulus is None and not is_test(left):
                    at = partial(residual, *values)
                    expected = term + excess if is_explicit else _solved(scope, index, term, at)
                wrong[index] = None if expected is None else bounded(expected)
                is_refuted = len(wrong) >= _MOST_DIFFERENCES and len(indexes) > FIRST_FEW
                is_refuted &= len(letters) < 2 or multiplicative
                if is_refuted or (len(wrong) > _TOLERATED and not scope.reading.is_plain):
                    return Comparison(letters, indexes, wrong, cause, differing)
    return Comparison(letters, indexes, wrong, cause, differing)
