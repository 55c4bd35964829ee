"""Terms such as (n + 1)^(n - 1), in which both the base and the exponent grow."""

from fractions import Fraction
from math import gcd
from typing import NamedTuple

from flint import fmpz_poly

from oeiswb.expr.polynomial_trees import (
    Polynomial,
    expanded,
    factored,
    polynomial_combination,
    power,
    quotient,
)
from oeiswb.expr.tree import Expr


class VariablePower(NamedTuple):
    """a(n) = (b*n + c)^n * top(n)/bottom(n)."""

    b: int
    c: int
    top: Polynomial
    bottom: Polynomial

    def tree(self) -> Expr:
        """Write a(n), with all factors b*n + c moved into the power.

        >>> from oeiswb.expr.printers.text import written
        >>> written(VariablePower(1, 1, fmpz_poly([1]), fmpz_poly([1, 1])).tree())
        '(n+1)^(n-1)'
        """
        b, c, top, bottom = self
        common, shift, scale = gcd(b, c), 0, Fraction(1)
        factor = fmpz_poly([c // common, b // common])
        while not top % factor:
            top, shift, scale = top // factor, shift + 1, scale / common
        while not bottom % factor:
            bottom, shift, scale = bottom // factor, shift - 1, scale * common
        top, bottom = top * scale.numerator, bottom * scale.denominator
        divisor = top.gcd(bottom) * (1 if bottom.leading_coefficient() > 0 else -1)
        main = power(expanded([c, b]), expanded([shift, 1]))
        return quotient(polynomial_combination({main: top // divisor}), factored(bottom // divisor))
