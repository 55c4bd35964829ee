"""Real constants, computed in ball arithmetic."""

from __future__ import annotations

from fractions import Fraction
from math import log2
from typing import Any

from flint import arb, ctx

from oeiswb.core.errors import UndefinedTermError
from oeiswb.core.integers import expect_bits, to_text
from oeiswb.expr.parameters import as_expression
from oeiswb.expr.tree import Expr

_GUARD_DIGITS = 40


def real_value(constant: Expr) -> Any:
    """Compute a constant at the working precision. One that is plainly rational stays exact."""
    return as_expression(constant, "Constant").value()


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
