"""Printing a tree in LaTeX, and from that in MathML."""

from html import escape
from itertools import groupby
from typing import ClassVar

from oeiswb.expr.functions import FUNCTIONS, Function
from oeiswb.expr.printers.text import CASES, POWER, WORD, TextPrinter
from oeiswb.expr.tree import Expr

# LaTeX, MathJax and the converter to MathML agree on these characters only outside \text.
_MARKUP = {character: f"\\{character}" for character in "_%&#${}"}
_MARKUP |= {character: f"{{{character}}}" for character in "<>|"}
_MARKUP |= {"\\": r"{\backslash}", "~": r"{\sim}", "^": r"{}^{\wedge}"}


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
        "iterate": r"{}^{{[{}]}}\left({}\right)",
        "sum": r"\sum_{{{}={}}}^{{{}}} ",
        "prod": r"\prod_{{{}={}}}^{{{}}} ",
        "sum to infinity": r"\sum_{{{} \ge {}}} ",
        "prod to infinity": r"\prod_{{{} \ge {}}} ",
        "sumdiv": r"\sum_{{{} \mid {}}} ",
        "prodpe": r"\prod_{{{}^{{{}}} \parallel {}}} ",
        # A bare [ after the \\ that ends a case would be read as the space between two rows.
        "test": r"\left[{}\right]",
        "coeff": r"\left[{}\right] \, ",
        "item": r"\left[{}\right]_{{{}}}",
        "<=": r"\le",
        ">=": r"\ge",
        "!=": r"\ne",
        "between": r"{} \le {} \le {}",
        "span": r"{} \ldots {}",
    }

    CONSTANTS: ClassVar[dict[str, str]] = {"pi": r"\pi", "euler": r"\gamma"}

    def words(self, text: str) -> str:
        r"""Print prose. It may quote a path, so every character of LaTeX's markup is escaped.

        >>> print(LATEX.words("my_terms.txt"))
        \text{my}\_\text{terms.txt}
        """
        visible = (character if character.isprintable() else "?" for character in text)
        return "".join(
            "".join(_MARKUP[character] for character in run)
            if is_markup
            else self.FORMS["words"].format("".join(run))
            for is_markup, run in groupby(visible, _MARKUP.__contains__)
        )

    def variable(self, name: str) -> str:
        letters = name.rstrip("0123456789")
        text = self.CONSTANTS.get(letters, letters if len(letters) == 1 else self.words(letters))
        return text if letters == name else f"{text}_{{{name.removeprefix(letters)}}}"

    def product(self, left: str, right: str) -> str:
        if right[0].isdigit() or right.startswith(r"\frac"):  # 3 2^n would read as 32^n
            return rf"{left} \cdot {right}"
        return super().product(left, right)

    def name(self, function: str) -> str:
        if function in FUNCTIONS and (symbol := FUNCTIONS[function].latex) and "{}" not in symbol:
            return symbol
        text = super().name(function).replace("_", "")
        return text if len(text.rstrip("'")) == 1 else rf"\operatorname{{{text}}}"

    def notation(self, function: Function) -> str:
        return function.latex if "{}" in function.latex else ""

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


LATEX = LatexPrinter()


class NotTypeset(ValueError):
    """The converter to MathML has refused a formula."""


def mathml(latex: str) -> str:
    """Convert what `LATEX` has printed into one <math> element, or raise `NotTypeset`."""
    from latex2mathml.converter import convert

    try:
        # The converter would set the letter and the digits of an A-number apart.
        return str(convert(latex.replace(r"\operatorname", r"\text")))
    except Exception as error:  # its errors have no other class in common
        raise NotTypeset(f"could not be typeset: {type(error).__name__}") from error


def mathml_or_text(latex: str, text: str) -> str:
    """Return one <math> element. If need be it holds the plain `text`, and says why."""
    try:
        return mathml(latex)
    except NotTypeset as error:
        return f"<math><mtext>{escape(f'{text} ({error})')}</mtext></math>"
