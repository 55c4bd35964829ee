"""Writing a polynomial as the text of a rule, and shifting and trying such a text."""

import re
from collections.abc import Mapping
from math import lcm

from oeiswb.core.errors import OeiswbError
from oeiswb.core.integers import to_text
from oeiswb.expr.expressions import Number, expression


def polynomial_text(terms: Mapping[str, Number]) -> str:
    """Write a sum of multiples over one denominator. The constant has the key "".

    >>> from fractions import Fraction
    >>> polynomial_text({"x": Fraction(3, 2), "y": -1, "": 2})
    '(3*x - 2*y + 4)/2'
    """
    over = lcm(*(c.denominator for c in terms.values()))
    parts = [(int(c * over), name) for name, c in terms.items() if c]
    text = ""
    for c, name in parts:
        factor = to_text(abs(c)) + "*" * bool(name) if abs(c) != 1 or not name else ""
        text += (" - " if c < 0 else " + ") + factor + name
    text = ("-" if text[1:2] == "-" else "") + text[3:] or "0"
    return text if over == 1 else f"({text})/{over}" if len(parts) > 1 else f"{text}/{over}"


def shifted(rule: str, shift: int) -> str:
    """Put n + shift for n.

    >>> shifted("prime(n + 1) - 2*n*tau(n)", -1)
    'prime(n) - 2*(n - 1)*tau(n - 1)'
    """

    def argument(found: re.Match[str]) -> str:
        if found[0] == "n" and not found[1]:
            return f"({polynomial_text({'n': 1, '': shift})})"
        own = int((found[2] or "0").replace(" ", ""))
        return found[1] + polynomial_text({"n": 1, "": own + shift})

    return re.sub(r"(\(|, )n( [+-] [0-9]+)?(?=[),])|\bn\b", argument, rule) if shift else rule


def gives(rule: str, n: int, term: Number) -> bool:
    """Tell whether a rule in n is defined at n, and has this value there."""
    try:
        return expression(rule, ("n",)).fraction(n) == term
    except OeiswbError:
        return False
