"""Sequences given by a generating function, or by an equation for one."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import count
from math import factorial
from typing import Any

from flint import ctx, fmpq, fmpq_poly, fmpq_series

from oeiswb.core.catalogue import define
from oeiswb.core.errors import InputError, UndefinedTermError
from oeiswb.core.integers import divide, expect_bits
from oeiswb.core.sequence import Finite, Seq
from oeiswb.core.stream import Stream
from oeiswb.expr.closed_forms import ClosedForm, closed_form, lifted
from oeiswb.expr.expressions import Number
from oeiswb.expr.parameters import SeriesEquation, SeriesRule

_SLACK = 16  # coefficients that may be lost to derivatives, and to divisions by powers of x


def rational(value: Number) -> fmpq:
    """Hand a number to FLINT."""
    return fmpq(value.numerator, value.denominator)


def truncated(coefficients: Sequence[Any], size: int) -> Any:
    """Return the series that is known up to x^size, with these first coefficients."""
    ctx.cap = max(ctx.cap, size)  # FLINT cuts every series off there
    return fmpq_series(fmpq_poly(list(coefficients)), prec=size)


class _Series:
    """The domain of power series up to x^size, in which A has some first coefficients."""

    def __init__(self, size: int, coefficients: Sequence[fmpq], k: int) -> None:
        self._size = size
        self._named = {"x": truncated([0, 1], size), "A": truncated(coefficients, size), "k": k}

    def named(self, name: str) -> Any:
        return self._named[name]

    def number(self, value: Number) -> Any:
        return truncated([rational(value)], self._size)

    def power(self, base: Any, exponent: Any) -> Any:
        if not isinstance(exponent, int | Fraction):
            return (exponent * base.log()).exp()
        first: Any = next(iter(base.coeffs()), fmpq(0))
        height = max(abs(first.p), first.q).bit_length() - 1
        expect_bits(
            min(abs(exponent.numerator) // exponent.denominator, 1 << 60) * height
            + exponent.numerator.bit_length()
        )
        if exponent.denominator == 1 and 0 <= exponent <= self._size:
            return base ** int(exponent)
        if not first:
            if exponent.denominator > 1 or exponent < 0:
                raise UndefinedTermError("this power of a series needs a constant term")
            return self.number(0)
        root = first
        if exponent.denominator > 1 and first != 1:
            k = min(exponent.denominator, height + 1)
            root = fmpq(abs(first.p).root(k), first.q.root(k))
            if k < exponent.denominator or root**k != first:
                raise UndefinedTermError(f"{first} has no rational root")
        scale = root ** (exponent.numerator if height else exponent.numerator % 2)
        return ((base / first).log() * rational(exponent)).exp() * scale

    def applied(self, function: str, argument: Any) -> Any:
        if function == "sqrt":
            return self.power(argument, Fraction(1, 2))
        return getattr(argument, "derivative" if function == "diff" else function)()


def expansion(form: ClosedForm, size: int, coefficients: Sequence[fmpq] = (), k: int = 0) -> Any:
    """Expand a closed form up to x^size, given k and the first `coefficients` of A."""
    domain = _Series(size, coefficients, k)
    return lifted(domain, form.value(domain))


def _term(coefficient: fmpq, n: int, exponential: bool) -> int:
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
                yield _term(known[n], n, exponential) if n < len(known) else 0
            done = max(done, series.prec)

    return Stream(generate, degree=2)


@define(
    "sequence",
    symbols="coeff({rule}, x, n-1)",
    words="the coefficients of {rule}",
    example='gf_terms("(1 - sqrt(1 - 4*x))/(2*x)")',
)
def gf_terms(rule: SeriesRule) -> Seq:
    """List the coefficients of x^0, x^1, x^2, ... in a power series.

    >>> gf_terms("1/sqrt(1 - 4*x)").take(5)
    [1, 2, 6, 20, 70]
    """
    return listed(partial(expansion, closed_form(rule, "SeriesRule")))


@define(
    "sequence",
    symbols="factorial(n-1)*coeff({rule}, x, n-1)",
    words="the sequence with the exponential generating function {rule}",
    example='egf_terms("exp(exp(x) - 1)")',
)
def egf_terms(rule: SeriesRule) -> Seq:
    """List the coefficients of x^0/0!, x^1/1!, x^2/2!, ... in a power series.

    >>> egf_terms("1/(2 - exp(x))").take(5)
    [1, 1, 3, 13, 75]
    """
    return listed(partial(expansion, closed_form(rule, "SeriesRule")), exponential=True)


def _next_coefficient(form: ClosedForm, known: list[fmpq]) -> fmpq:
    """Find the coefficient c of x^n in A, given the earlier ones.

    Let x^m be the first power in the equation that depends on c. It must do so linearly, and not
    depend on the coefficient after c.
    """
    n = len(known)

    def residual(*more: Any) -> Any:
        return expansion(form, n + _SLACK, [*known, *more])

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


def _solution(equation: str, start: Seq, exponential: bool) -> Seq:
    form = closed_form(equation, "SeriesEquation")
    if not isinstance(start, Finite):
        raise InputError("The first terms of a solution must be a list such as [1].")
    first = list(start.terms)

    def generate() -> Iterator[int]:
        yield from first
        known = [fmpq(term, factorial(n) if exponential else 1) for n, term in enumerate(first)]
        for n in count(len(first)):
            known.append(_next_coefficient(form, known))
            yield _term(known[n], n, exponential)

    return Stream(generate, degree=2)


@define(
    "sequence",
    symbols="coeff(A(x), x, n-1); A(x) = solve({equation}, {start})",
    words="the coefficients of the series A with {equation}, starting with {start}",
    example='gf_solution("A == 1 + x*A^3", [1])',
    cost=6,
)
def gf_solution(equation: SeriesEquation, start: Seq) -> Seq:
    """Continue `start` so that its generating function A solves an equation. A' is diff(A, x).

    >>> gf_solution("A == 1 + x*A^3", [1]).take(6)
    [1, 1, 3, 12, 55, 273]
    """
    return _solution(equation, start, exponential=False)


@define(
    "sequence",
    symbols="factorial(n-1)*coeff(A(x), x, n-1); A(x) = solve_egf({equation}, {start})",
    words="the sequence whose exponential generating function A has {equation}, "
    "starting with {start}",
    example='egf_solution("diff(A, x) == 1 + A^2", [0])',
    cost=6,
)
def egf_solution(equation: SeriesEquation, start: Seq) -> Seq:
    """Continue `start` so that its exponential generating function A solves an equation.

    >>> egf_solution("diff(A, x) == 1 + A^2", [0]).take(8)
    [0, 1, 0, 2, 0, 16, 0, 272]
    """
    return _solution(equation, start, exponential=True)
