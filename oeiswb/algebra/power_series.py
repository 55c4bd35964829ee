"""Power series that are known up to some power of x, and the terms that they generate."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import count
from math import factorial
from typing import Any

from flint import ctx, fmpq, fmpq_poly, fmpq_series

from oeiswb.core.errors import InputError, UndefinedTermError
from oeiswb.core.integers import divide, expect_bits
from oeiswb.core.sequence import Finite, Seq
from oeiswb.core.stream import Stream
from oeiswb.expr.closed_forms import ClosedForm, closed_form, lifted
from oeiswb.expr.expressions import Expression, Number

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
    form = closed_form(equation, "SeriesEquation")
    if not isinstance(start, Finite):
        raise InputError("The first terms of a solution must be a list such as [1].")
    first = list(start.terms)

    def generate() -> Iterator[int]:
        yield from first
        known = [fmpq(term, factorial(n) if exponential else 1) for n, term in enumerate(first)]
        for n in count(len(first)):
            known.append(next_coefficient(lambda own, size: expansion(form, size, own), known))
            yield term_of(known[n], n, exponential)

    return Stream(generate, degree=2)


def infinite_product(factor: str | Expression) -> Seq:
    """List the coefficients of a product over k >= 1."""
    form = closed_form(factor, "SeriesFactor")

    def expand(size: int) -> Any:
        product = truncated([1], size)
        for k in range(1, size):
            own = expansion(form, size, k=k)
            if 0 <= (own - 1).valuation() < k:
                raise UndefinedTermError(f"factor {k} of a product must be 1 + O(x^{k}).")
            product *= own
        return product

    return listed(expand)
