"""Guessing an exponential generating function in closed form.

The ansatz is that the e.g.f. is F, exp(F), sqrt(F) or log(F), where P + Q*F = 0 for polynomials P
and Q in x and t. Here t is exp(x), log(1 + x), log(1 - x), or the sine and the cosine.

>>> from oeiswb.expr.printers.text import written
>>> written(next(elementary_functions([1, 1, 3, 13, 75, 541, 4683, 47293], 3)).rule)
'1/(2 - exp(x))'
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from flint import fmpz_poly

from oeiswb.algebra.series_equations import lowest_coefficient
from oeiswb.expr.polynomial_trees import factored, polynomial_combination, power, product, quotient
from oeiswb.expr.series import truncated
from oeiswb.expr.tree import Expr, Node, node
from oeiswb.guess.guesses import Guess
from oeiswb.guess.hermite_pade import SeriesList, coefficients_of

_MOST_TERMS = 30
_MOST_X_DEGREE = 4
_MOST_POWER = 5
_MOST_FREQUENCY = 3


def _bases(size: int) -> Iterator[dict[Expr, Any]]:
    """Yield the lists of functions of x from which a numerator and a denominator are made."""
    x = truncated([0, 1], size)
    one: dict[Expr, Any] = {1: x**0}
    powers = range(1, _MOST_POWER + 1)
    yield one
    yield one | {node("exp", product(k, "x")): (k * x).exp() for k in powers}
    for op, logarithm in (("+", (1 + x).log()), ("-", (1 - x).log())):
        yield one | {power(node("log", node(op, 1, "x")), k): logarithm**k for k in powers}
    waves = dict(one)
    for k in range(1, _MOST_FREQUENCY + 1):
        angle = product(k, "x")
        waves |= {node("cos", angle): (k * x).cos(), node("sin", angle): (k * x).sin()}
    yield waves


def _inner(series: Any, first: int) -> Iterator[tuple[str | None, Any]]:
    """Yield each outer function with the F that it would be applied to."""
    yield None, series
    if first == 1:
        yield "exp", series.log()
        yield "sqrt", series * series
    elif first == 0:
        yield "log", series.exp()


def _side(parts: Mapping[Expr, fmpz_poly]) -> Expr:
    return factored(parts[1], "x") if parts.keys() == {1} else polynomial_combination(parts, "x")


def _quotient(parts: Mapping[tuple[Expr, bool], fmpz_poly]) -> Expr | None:
    """Solve P + Q*F = 0 for F, given each function's polynomial and whether it belongs to Q."""
    top = {function: -p for (function, in_q), p in parts.items() if not in_q}
    bottom = {function: p for (function, in_q), p in parts.items() if in_q}
    if not top or not bottom:
        return None
    # The denominator begins with a plus, unless the numerator would then be a negative number.
    constant = top.keys() == {1} and top[1].degree() == 0
    if lowest_coefficient(next(iter((top if constant else bottom).values()))) < 0:
        top, bottom = ({function: -p for function, p in side.items()} for side in (top, bottom))
    match list(top), list(bottom):
        case [1], [Node("exp", (argument,)) as function]:
            top, bottom = {node("exp", product(-1, argument)): top[1]}, {1: bottom[function]}
    return quotient(_side(top), _side(bottom))


def elementary_functions(terms: Sequence[int], spare: int) -> Iterator[Guess[Expr]]:
    """Yield closed forms that give `spare` terms beyond those that they were fitted to."""
    terms = terms[:_MOST_TERMS]
    series = truncated(coefficients_of(terms, exponential=True), len(terms))
    bases = list(_bases(len(terms)))
    for outer, inner in _inner(series, terms[0]):
        for basis in bases:
            members: dict[tuple[Expr, bool], Any] = {}
            for function, expansion in basis.items():
                members |= {(function, False): expansion, (function, True): inner * expansion}
            found = next(SeriesList(members).relations(_MOST_X_DEGREE, spare), None)
            if found and (tree := _quotient(found.parts)) is not None:
                yield Guess(node(outer, tree) if outer else tree, range(found.fitted))
