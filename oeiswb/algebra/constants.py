"""Real constants, computed in ball arithmetic."""

from __future__ import annotations

from fractions import Fraction
from math import log2
from typing import Any

from flint import arb, ctx

from oeiswb.core.errors import UndefinedTermError
from oeiswb.core.integers import expect_bits, to_text
from oeiswb.expr.closed_forms import closed_form
from oeiswb.expr.expressions import Number
from oeiswb.expr.parameters import as_expression
from oeiswb.expr.tree import Expr

_GUARD_DIGITS = 40


class _Reals:
    """The domain of real numbers, as balls that are sure to contain them."""

    def named(self, name: str) -> arb:
        return {"pi": arb.pi, "e": arb.const_e, "euler": arb.const_euler}[name]()

    def number(self, value: Number) -> arb:
        return arb(value.numerator) / value.denominator

    def power(self, base: Any, exponent: Any) -> Any:
        return base ** (self.number(exponent) if isinstance(exponent, int | Fraction) else exponent)

    def applied(self, function: str, argument: Any) -> Any:
        return getattr(argument, function)()


def real_value(constant: Expr) -> Any:
    """Compute a constant at the working precision. One that is plainly rational stays exact."""
    return closed_form(as_expression(constant, "Constant").text, "Constant").value(_Reals())


def leading_digits(text: str, wanted: int) -> str:
    """Return at least so many digits of a constant, from the first that is not 0."""
    for guard in (_GUARD_DIGITS, 10 * _GUARD_DIGITS + wanted):
        with ctx.workdps(wanted + guard):
            value = abs(real_value(text))
            if isinstance(value, int | Fraction):
                shift = wanted + len(to_text(value.denominator))
                return to_text(int(value * 10**shift) or int(value))[:wanted].ljust(wanted, "0")
            if value.is_finite() and value > 0:
                size = float(value.log()) / float(arb(10).log())
                expect_bits(abs(size) * log2(10))
                whole = (value * arb(10) ** (wanted + 1 - int(size))).floor().unique_fmpz()
                if whole is not None:
                    return to_text(int(whole))[:wanted]
    raise UndefinedTermError(
        f"the digits of {text} cannot be settled: it is not real, or it is a decimal that ends."
    )
