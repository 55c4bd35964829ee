"""The decimal digits of a constant."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import count
from typing import Any

from oeiswb.core.catalogue import define
from oeiswb.core.sequence import Seq
from oeiswb.core.stream import Stream
from oeiswb.expr.functions import FUNCTIONS
from oeiswb.expr.parameters import Constant, compiled
from oeiswb.expr.tree import Expr, Node, node, rewritten

_FIRST_DIGITS = 100  # are computed at once, and twice as many whenever they run out
_PROGRAM = """
def {{self}}(n, known=[]):
    import mpmath as mp
    if len(known) < n:
        mp.mp.dps = 2*n + 100
        known[:] = map(int, mp.nstr(abs({}), 2*n + 50, strip_zeros=False, min_fixed=0, max_fixed=0)
                       .replace(".", "")[:2*n])
    return known[n - 1]
"""


def _program(arguments: Mapping[str, Any]) -> str:
    from oeiswb.expr.printers.rule import RULE

    def in_mpmath(part: Expr) -> Expr:
        if isinstance(part, Node):
            return Node(f"mp.{part.op}", part.args) if part.op in FUNCTIONS else part
        return node("mp.mpf", part) if isinstance(part, int) else f"mp.{part}"

    tree = rewritten(arguments["constant"].tree, in_mpmath)
    return _PROGRAM.format(RULE.written(tree).replace("^", "**"))


@define(
    "sequence",
    symbols="",
    words="the decimal digits of {constant}",
    example='digits("pi^2/6")',
    program=_program,
)
def digits(constant: Constant) -> Seq:
    """List the decimal digits of a real number, from the first that is not 0.

    >>> digits("pi^2/6").take(6)
    [1, 6, 4, 4, 9, 3]
    """
    from oeiswb.algebra.constants import leading_digits

    compiled(constant, "Constant")

    def generate() -> Iterator[int]:
        done = 0
        for doublings in count(1):
            yield from map(int, leading_digits(str(constant), _FIRST_DIGITS << doublings)[done:])
            done = _FIRST_DIGITS << doublings

    return Stream(generate)
