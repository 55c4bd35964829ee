"""Printing a tree in the syntax of rules, so that a rule can be rewritten and read back."""

from functools import lru_cache
from typing import ClassVar

from oeiswb.expr.arithmetic import degree
from oeiswb.expr.functions import Function
from oeiswb.expr.printers.text import ATOM, CASES, POWER, WORD, TextPrinter
from oeiswb.expr.simplify import at
from oeiswb.expr.tree import BINDERS, OPPOSITES, Expr, Node, is_test, node


def _is_index(side: Expr) -> bool:
    """Tell whether one side of a comparison is written without spaces, as in k == n-1."""
    return degree(side) in (0, 1)


class RulePrinter(TextPrinter):
    """Prints what `parsed` reads, and a recipe takes between quotes.

    >>> from oeiswb.expr.tree import parsed
    >>> for rule in ("A == 1 + x*A^2", "n%4 == 3 and not isprime(n)", "2*(k == n - 1)"):
    ...     print(RULE.written(parsed(rule)))
    A == 1 + x*A^2
    n % 4 == 3 and not isprime(n)
    2*(k == n-1)
    """

    FORMS: ClassVar[dict[str, str]] = {
        "brackets": "({})",
        "words": "{}",
        "*": "{}*{}",
        "^": "{}^{}",
        "item": "[{}][{}]",
    }
    CONSTANTS: ClassVar[dict[str, str]] = {}
    INFIX: ClassVar[dict[str, str]] = {"mod": "%", "//": "//"}

    def name(self, function: str) -> str:
        return function

    def notation(self, function: Function) -> str:
        return ""

    def infix(self, function: Function) -> str:
        return ""

    def condition(self, test: Expr, nested: bool = False) -> str:
        match test:
            case Node("==", ("k", right)) if isinstance(total := at(node("+", right, "n")), int):
                return f"n+k == {total}"  # an antidiagonal of a square array
            case Node("==" | "!=" as op, (Node("isprime") as truth, 0)):
                return "not " * (op == "==") + self.index(truth)
            case Node(op, sides) if op in OPPOSITES:
                return f" {op} ".join(self.written(s, WORD, _is_index(s)) for s in sides)
        return super().condition(test, nested)

    def cases(self, args: tuple[Expr, ...], tight: bool) -> tuple[str, int]:
        text = "".join(
            f"{self.written(value, WORD, tight)} if {self.condition(test)} else "
            for test, value in zip(args[::2], args[1::2], strict=False)
        )
        return text + self.written(args[-1], WORD, tight), CASES

    def form(self, expr: Expr, tight: bool, last: bool) -> tuple[str, int]:
        match expr:
            case Node(op, (left, right)) if op in self.INFIX:
                sides = (self.written(side, POWER, True) for side in (left, right))
                return (self.INFIX[op] if tight else f" {self.INFIX[op]} ").join(sides), WORD
            case _ if is_test(expr):
                return self.condition(expr), CASES
            case Node(op, args) if op in BINDERS:
                return self.call(op, args), ATOM
        return super().form(expr, tight, last)


class _Remembering(RulePrinter):
    """Parts such as 2*a(n-1) come up in thousands of the recipes that a sweep proposes."""

    written = lru_cache(maxsize=1 << 15)(RulePrinter.written)


RULE: RulePrinter = _Remembering()
