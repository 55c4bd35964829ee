"""Sequences given by a generating function, or by an equation for one."""

from __future__ import annotations

from functools import partial

from oeiswb.core.catalogue import define
from oeiswb.core.sequence import Seq
from oeiswb.expr.parameters import SeriesEquation, SeriesFactor, SeriesRule, compiled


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
    from oeiswb.algebra.power_series import expansion, listed

    return listed(partial(expansion, compiled(rule, "SeriesRule")))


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
    from oeiswb.algebra.power_series import expansion, listed

    return listed(partial(expansion, compiled(rule, "SeriesRule")), exponential=True)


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
    from oeiswb.algebra.power_series import solution

    return solution(equation, start, exponential=False)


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
    from oeiswb.algebra.power_series import solution

    return solution(equation, start, exponential=True)


@define(
    "sequence",
    symbols="coeff(prod({factor}, k, 1, oo), x, n-1)",
    words="the coefficients of the product of {factor} over all k >= 1",
    example='product_terms("1/(1 - x^k)")',
)
def product_terms(factor: SeriesFactor) -> Seq:
    """List the coefficients of an infinite product, whose factor number k is 1 + O(x^k).

    >>> product_terms("1/(1 - x^k)").take(7)
    [1, 1, 2, 3, 5, 7, 11]
    """
    from oeiswb.algebra.power_series import infinite_product

    return infinite_product(factor)
