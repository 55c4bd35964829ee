"""Printing a tree in LaTeX, and from that in MathML."""

import re
from typing import ClassVar

from oeiswb.expr.printers.text import CASES, POWER, WORD, TextPrinter
from oeiswb.expr.tree import Expr, Node

_SYMBOLS = {"totient": r"\varphi", "mobius": r"\mu", "sigma": r"\sigma", "tau": r"\tau"}
_SYMBOLS |= {"primepi": r"\pi"}
_UNSAFE_IN_PROSE = re.compile(r"[^A-Za-z0-9 ,.:;()\[\]+*/=!?'-]")


class LatexPrinter(TextPrinter):
    r"""Prints a formula for mathematics mode.

    >>> from oeiswb.expr.tree import parsed
    >>> print(LATEX.written(parsed("sum(binomial(n, k)/2^k, k, 0, n)")))
    \sum_{k=0}^{n} \frac{\binom{n}{k}}{2^{k}}
    """

    FORMS: ClassVar[dict[str, str]] = {
        **TextPrinter.FORMS,
        "brackets": r"\left({}\right)",
        "words": r"\text{{{}}}",
        "*": r"{} \, {}",
        "^": "{}^{{{}}}",
        "binomial": r"\binom{{{}}}{{{}}}",
        "floor": r"\left\lfloor {} \right\rfloor",
        "ceil": r"\left\lceil {} \right\rceil",
        "abs": r"\left| {} \right|",
        "sqrt": r"\sqrt{{{}}}",
        "isqrt": r"\left\lfloor \sqrt{{{}}} \right\rfloor",
        "iterate": r"{}^{{[{}]}}\left({}\right)",
        "sum": r"\sum_{{{}={}}}^{{{}}} ",
        "prod": r"\prod_{{{}={}}}^{{{}}} ",
        "sum to infinity": r"\sum_{{{} \ge {}}} ",
        "prod to infinity": r"\prod_{{{} \ge {}}} ",
        "sumdiv": r"\sum_{{{} \mid {}}} ",
        "prodpe": r"\prod_{{{}^{{{}}} \parallel {}}} ",
        "coeff": r"[{}] \, ",
        "item": "[{}]_{{{}}}",
        "<=": r"\le",
        ">=": r"\ge",
        "!=": r"\ne",
        "...": r"\ldots",
    }

    def words(self, text: str) -> str:
        """Print prose. It may quote a path, so no character that LaTeX reads as markup is kept."""
        return super().words(_UNSAFE_IN_PROSE.sub(" ", text))

    def name(self, function: str) -> str:
        if function in _SYMBOLS:
            return _SYMBOLS[function]
        text = super().name(function).replace("_", "")
        return text if len(text.rstrip("'")) == 1 else rf"\operatorname{{{text}}}"

    def quotient(self, top: Expr, bottom: Expr, tight: bool) -> tuple[str, int]:
        return rf"\frac{{{self.written(top, WORD)}}}{{{self.written(bottom, WORD)}}}", POWER

    def exponent(self, expr: Expr) -> str:
        return self.index(expr)

    def cases(self, args: tuple[Expr, ...], tight: bool) -> tuple[str, int]:
        rows = [
            f"{self.written(value, WORD)} & {self.words('if ')}{self.condition(test)}"
            for test, value in zip(args[::2], args[1::2], strict=False)
        ]
        rows.append(f"{self.written(args[-1], WORD)} & {self.words('otherwise')}")
        return r"\begin{cases} " + r" \\ ".join(rows) + r" \end{cases}", CASES

    def form(self, expr: Expr, tight: bool, last: bool) -> tuple[str, int]:
        text, level = super().form(expr, tight, last)
        if isinstance(expr, Node) and expr.op == "*":  # 3 2^n would read as 32^n
            text = re.sub(r" \\, (?=[0-9]|\\frac)", r" \\cdot ", text)
        return text, level


LATEX = LatexPrinter()


def mathml(latex: str) -> str:
    """Convert what `LATEX` has printed into one <math> element."""
    from latex2mathml.converter import convert

    # The converter would set the letter and the digits of an A-number apart.
    return str(convert(latex.replace(r"\operatorname", r"\text")))
