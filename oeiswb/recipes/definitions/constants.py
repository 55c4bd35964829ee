"""The decimal digits of a constant."""

from __future__ import annotations

import ast
from collections.abc import Iterator, Mapping
from itertools import count
from typing import Any

from oeiswb.core.catalogue import define
from oeiswb.core.sequence import Seq
from oeiswb.core.stream import Stream
from oeiswb.expr.closed_forms import closed_form
from oeiswb.expr.parameters import Constant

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
    class InMpmath(ast.NodeTransformer):
        def visit_Name(self, node: ast.Name) -> ast.AST:
            return ast.Name(f"mp.{node.id}")

        def visit_Constant(self, node: ast.Constant) -> ast.AST:
            return ast.Call(ast.Name("mp.mpf"), [node], [])

    checked = ast.unparse(closed_form(arguments["constant"], "Constant").tree)
    return _PROGRAM.format(ast.unparse(InMpmath().visit(ast.parse(checked, mode="eval"))))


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

    closed_form(constant, "Constant")

    def generate() -> Iterator[int]:
        done = 0
        for doublings in count(1):
            yield from map(int, leading_digits(str(constant), _FIRST_DIGITS << doublings)[done:])
            done = _FIRST_DIGITS << doublings

    return Stream(generate)
