"""Power series that are known up to some power of x, and the terms that they generate."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import count
from math import factorial
from typing import Any

from flint import fmpq, fmpq_poly

from oeiswb.core.errors import InputError, UndefinedTermError
from oeiswb.core.integers import divide
from oeiswb.core.sequence import Finite, Seq
from oeiswb.core.stream import Stream
from oeiswb.expr.expressions import Expression
from oeiswb.expr.parameters import compiled
from oeiswb.expr.series import as_series, truncated

_SLACK = 16  # coefficients that may be lost to derivatives, and to divisions by powers of x


def expansion(rule: Expression, size: int, *others: Any) -> Any:
    """Expand a rule up to x^size, given the values of its variables other than x."""
    return as_series(rule.value(truncated([0, 1], size), *others), size)


def term_of(coefficient: fmpq, n: int, exponential: bool) -> int:
    """Return the term that the coefficient of x^n stands for, which must be an integer."""
    term: int = divide(
        int(coefficient.p) * (factorial(n) if exponential else 1), int(coefficient.q)
    )
    return term


def listed(expand: Callable[[int], Any], exponential: bool = False) -> Seq:
    """List the coefficients of a series, which is expanded twice as far whenever they run out."""

    def generate() -> Iterator[int]:
        done = 0
        for doublings in count(1):
            series = expand(_SLACK << doublings)
            known = series.coeffs()
            for n in range(done, series.prec):
                yield term_of(known[n], n, exponential) if n < len(known) else 0
            done = max(done, series.prec)

    return Stream(generate, degree=2)


def next_coefficient(equation: Callable[[Sequence[fmpq], int], Any], known: list[fmpq]) -> fmpq:
    """Find the coefficient c of x^n in A, given the earlier ones.

    `equation(coefficients, size)` expands its left side less its right, up to x^size. Let x^m be
    the first power there that depends on c. It must do so linearly, and not depend on the
    coefficient after c.
    """
    n = len(known)

    def residual(*more: Any) -> Any:
        return equation([*known, *more], n + _SLACK)

    without = residual()
    change = residual(1) - without
    if (m := change.valuation()) >= 0:
        c: fmpq = -fmpq_poly(without.coeffs())[m] / change.coeffs()[m]
        first_failures = [residual(c, after).valuation() for after in (0, 1)]
        if all(failure > m or failure < 0 for failure in first_failures):
            return c
    raise UndefinedTermError(
        f"the equation does not settle the coefficient of x^{n}. "
        "Check the first terms, or give more of them."
    )


def solution(equation: str | Expression, start: Seq, exponential: bool) -> Seq:
    """Continue `start` so that its generating function solves an equation."""
    form = compiled(equation, "SeriesEquation")
    if not isinstance(start, Finite):
        raise InputError("The first terms of a solution must be a list such as [1].")
    first = list(start.terms)

    def residual(coefficients: Sequence[fmpq], size: int) -> Any:
        return expansion(form, size, truncated(coefficients, size))

    def generate() -> Iterator[int]:
        yield from first
        known = [fmpq(term, factorial(n) if exponential else 1) for n, term in enumerate(first)]
        for n in count(len(first)):
            known.append(next_coefficient(residual, known))
            yield term_of(known[n], n, exponential)

    return Stream(generate, degree=2)


def infinite_product(factor: str | Expression) -> Seq:
    """List the coefficients of a product over k >= 1."""
    form = compiled(factor, "SeriesFactor")

    def expand(size: int) -> Any:
        product = truncated([1], size)
        for k in range(1, size):
            own = expansion(form, size, k)
            if 0 <= (own - 1).valuation() < k:
                raise UndefinedTermError(f"factor {k} of a product must be 1 + O(x^{k}).")
            product *= own
        return product

    return listed(expand)
