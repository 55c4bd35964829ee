"""Printing a tree in the syntax of rules, so that a rule can be rewritten and read back."""

from functools import lru_cache
from typing import ClassVar

from oeiswb.expr.printers.text import ATOM, CASES, POWER, WORD, TextPrinter
from oeiswb.expr.simplify import at
from oeiswb.expr.tree import BINDERS, Expr, Node, is_test, node, parsed


class RulePrinter(TextPrinter):
    """Prints what `parsed` reads, and a recipe takes between quotes."""

    FORMS: ClassVar[dict[str, str]] = {
        "brackets": "({})",
        "words": "{}",
        "*": "{}*{}",
        "^": "{}^{}",
        "test": "({})",
        "item": "[{}][{}]",
    }
    INFIX: ClassVar[dict[str, str]] = {"mod": "%", "//": "//"}

    def name(self, function: str) -> str:
        return function

    def condition(self, test: Expr, nested: bool = False) -> str:
        match test:
            case Node("==", ("k", right)) if isinstance(total := at(node("+", right, "n")), int):
                return f"n+k == {total}"  # an antidiagonal of a square array
            case Node(op, (left, right)) if is_test(test) and op not in ("and", "or"):
                return f"{self.index(left)} {op} {self.index(right)}"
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
                return self.INFIX[op].join(sides), WORD
            case Node(op, args) if op in BINDERS or op in ("factorial", "xor", "bitand", "bitor"):
                return self.call(op, args), ATOM
        return super().form(expr, tight, last)


class _Remembering(RulePrinter):
    """Parts such as 2*a(n-1) come up in thousands of the recipes that a sweep proposes."""

    written = lru_cache(maxsize=1 << 15)(RulePrinter.written)


RULE: RulePrinter = _Remembering()


@lru_cache(maxsize=1 << 14)
def rewritten(rule: str, **variables: str) -> str:
    """Put expressions for a rule's variables, all at once, and tidy the result.

    >>> rewritten("1 if k == n else (k+1)*T(n-1,k) + (-1)^(n+2)", n="n+k", k="n")
    '1 if k == 0 else (n+1)*T(n+k-1,n) + (-1)^(n+k)'
    """
    values = {name: parsed(text) for name, text in variables.items()}
    return RULE.written(at(parsed(rule), **values))
