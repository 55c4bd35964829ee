"""The grammar of expressions, from the loosest binding to the tightest.

    cases      = expression ["if" condition ("," cases | "," "otherwise" cases | "else" cases)]
    expression = sum {("XOR" | "AND" | "OR") sum}
    sum        = product {("+" | "-" | "mod") product}
    product    = ("+" | "-") product | power {["*" | "/" | "//" | "%"] power}
    power      = atom {"!" | "!!"} ["^" exponent]
    atom       = number | letter | call | "(" cases ")" | "[x^n]" product | "[" condition "]" | ...

Conditions, calls and the signs Sum and Product have files of their own.
"""

from collections.abc import Collection
from fractions import Fraction

from oeiswb.core.errors import OeiswbError
from oeiswb.core.integers import to_int
from oeiswb.core.limits import MAX_NESTING
from oeiswb.expr.tree import INFINITY, Expr, Node, is_test, node, operators, variables
from oeiswb.statements.borrowed import borrowed
from oeiswb.statements.calls import named
from oeiswb.statements.conditions import QUALITIES, RELATIONS, condition, condition_or_value
from oeiswb.statements.grammar import Grammar
from oeiswb.statements.letters import (
    is_defined_at,
    named_constants,
    sorted_letters,
    with_factors_apart,
)
from oeiswb.statements.statement import ELLIPSIS
from oeiswb.statements.tokens import DECIMAL, NAME, NUMBER, OPENING, tokens_of
from oeiswb.statements.vocabulary import BITWISE, KEYWORDS

MOST_OPERANDS = 300  # of one sum or product. Each is a level of the tree, as a bracket is
_ROUNDING = {"⌊": ("floor", "⌋"), "⌈": ("ceil", "⌉")}
_BEFORE_A_BOUND = frozenset({*RELATIONS, *QUALITIES})
_SERIES_LETTERS = frozenset("xyz")
_FRACTIONAL = frozenset({"/", "sqrt", "exp", "log", "sin", "cos", "tan", "pi", "phi", "e"})
_BEGINS_A_FACTOR = frozenset({*OPENING, *_ROUNDING})


class Parser(Grammar):
    """Reads expressions, and moves on. `own_names` are sequences that are defined elsewhere."""

    def __init__(
        self,
        text: str,
        alternatives: Collection[int] = (),
        own_names: Collection[str] = (),
        in_entry: bool = False,
    ) -> None:
        tokens = tokens_of(text)
        self.defined, self.variables = sorted_letters(tokens)
        self.defined.update(own_names)
        self.variables.difference_update(own_names)
        self.in_entry = in_entry
        if in_entry:
            constants = named_constants(tokens, own_names)
            self.variables |= constants
            self.defined -= constants
        tokens = with_factors_apart(tokens, self.defined, self.variables)
        super().__init__(text, tokens, alternatives)
        self._nesting = 0
        self._height = 0

    def cases(self, first: Expr | None = None) -> Expr:
        """Read `x if test, y if test, otherwise z`, or a plain expression."""
        parts = [self.expression() if first is None else first]
        while self.take("if"):
            parts.insert(-1, condition(self))
            comma = self.take(",", ";")
            final = self.take("otherwise", "else")
            if not (comma or final):
                self.unexpected("'otherwise' and the value in the other case")
            parts.append(self.expression())
            if self.next.text != "if" and not final:
                self.expect("otherwise", "else")
        return node("cases", *parts) if len(parts) > 1 else parts[0]

    def expression(self) -> Expr:
        """Read a sum, and any XOR, AND or OR after it."""
        height = self._height
        result = self._sum()
        while self.next.text in BITWISE:
            result = self.joined(BITWISE[self.advance().text], result, self._sum())
        self._height = height
        return result

    def joined(self, op: str, left: Expr, right: Expr) -> Node:
        """Add an operand to a run of them, which must not grow without bound."""
        self._height += 1
        if self._height > MOST_OPERANDS:
            self.fail(f"a sum or a product is limited to {MOST_OPERANDS} parts.")
        return Node(op, (left, right))

    def _sum(self) -> Expr:
        result = self.product()
        before_last: tuple[str, Expr, Expr] | None = None
        while True:
            if (op := self.next.text) in ("+", "-"):
                after = self.ahead(1)
                if (op, after.text, after.spaced) == ("+", "-", False) and self.ahead(2).spaced:
                    self.fail("+- leaves the sign open.")
                self.advance()
                before_last = op, result, ELLIPSIS if self.take("...") else self.product()
                result = self.joined(*before_last)
            elif op in ("mod", "modulo"):
                question = "does mod apply to the whole sum, or to its last part?"
                of_all = before_last is None or self.doubt(question)
                self.advance()
                if of_all or before_last is None:
                    result = self.joined("mod", result, self.product())
                else:
                    sign, others, last = before_last
                    result = self.joined(sign, others, node("mod", last, self.product()))
                before_last = None
            else:
                return result

    def product(self) -> Expr:
        """Read factors, with or without signs between them."""
        if self.next.text in ("+", "-"):
            negative = self._signs()
            return node("neg", self.product()) if negative else self.product()
        height = self._height
        result = self.power()
        while True:
            op = self.next.text
            if op in ("*", "/", "//", "%"):
                self.advance()
                factor = self._signed_power() if op == "*" else self._divisor()
                result = self.joined({"//": "/", "%": "mod"}.get(op, op), result, factor)
                result = node("floor", result) if op == "//" else result
            elif self._factor_follows():
                result = self.joined("*", result, self.power())
            else:
                self._height = height
                return result

    def _signs(self) -> bool:
        """Read any signs, and tell whether they amount to a minus."""
        negative, after = False, self.ahead(1)
        if (self.next.text, after.text, after.spaced) == ("+", "-", False):
            self.fail("+- leaves the sign open.")
        while sign := self.take("+", "-"):
            negative ^= sign == "-"
        return negative

    def _signed_power(self) -> Expr:
        if self.next.text in ("+", "-") and self._signs():
            return node("neg", self.power())
        return self.power()

    def _divisor(self) -> Expr:
        """Read what follows a slash. In 1/2 n it is 2, but in 1/2n it may be 2n."""
        result = self._signed_power()
        plain = isinstance(result, int) and self.next.spaced
        if plain or not self._factor_follows():
            return result
        if self.doubt("is this factor part of the denominator?"):
            while self._factor_follows():
                result = self.joined("*", result, self.power())
        return result

    def _factor_follows(self) -> bool:
        """Tell whether a factor comes next with no sign before it, as in 2n or n^2 (n+1)."""
        sort, text, _, _ = self.next
        if sort == NAME:
            if text in QUALITIES:
                return self.ahead(1).text == "("
            if text in ("a", "an") and self.ahead(1).sort == NAME:  # "p an odd prime"
                return False
            return text.lower() not in KEYWORDS and not self._equation_follows()
        if sort == NUMBER:
            return self.tokens[self.place - 1].sort != NUMBER or self.ahead(1).text == "^"
        return text in _BEGINS_A_FACTOR and not self.is_remark()

    def _equation_follows(self) -> bool:
        """Tell that in "for n > 1 a(n) = ...", the 1 is no factor of a(n)."""
        after_a_bound = self.place > 1 and self.tokens[self.place - 2].text in _BEFORE_A_BOUND
        is_own = self.next.spaced and self.next.text in self.defined
        return is_own and (
            self.initial_value_follows()
            or (after_a_bound and is_defined_at(self.tokens, self.place))
        )

    def initial_value_follows(self) -> bool:
        """Tell that a comma is missing in "a(n) = 2*a(n-1) a(0) = 1"."""
        is_single = self.ahead(2).sort == NUMBER and self.ahead(4).text == "="
        is_own = self.next.text in self.defined and self.next.spaced
        return self.in_entry and is_own and is_single and self.tokens[self.place - 1].text == ")"

    def is_remark(self) -> bool:
        """Tell whether the bracket that comes next holds "mod 5", "n > 1" or "for n odd"."""
        if self.next.text != "(":
            return False
        if self.ahead(1).text in ("mod", "for", "if", "with"):
            return True
        return self.next.spaced and self.ahead(2).text in ("<", "<=", ">", ">=", "=", "odd", "even")

    def power(self) -> Expr:
        """Read an atom with its factorial signs and its exponent."""
        self._nesting += 1
        try:
            if self._nesting > MAX_NESTING:
                self.fail(f"nesting is limited to {MAX_NESTING} levels.")
            result = self.atom()
            if self.take("!"):
                result = node("doublefactorial" if self.take("!") else "factorial", result)
            if self.next.text != "^":
                return result
            self.advance()
            exponent = self._signed_power()
            tight = self.next.sort == NAME and not self.next.spaced
            numbers = isinstance(result, int) and isinstance(exponent, int)  # as in 2^2n
            if tight and numbers and self.doubt("is this letter part of the exponent?"):
                exponent = node("*", exponent, self.power())
            return Node("^", (result, exponent))
        finally:
            self._nesting -= 1

    def atom(self) -> Expr:
        """Read a number, a name with its arguments, or something in brackets."""
        sort, text, _, _ = self.next
        if sort in (NUMBER, DECIMAL):
            return self._number()
        if text == INFINITY:
            return self.advance().text
        is_word = sort == NAME and (len(text) > 1 or text == "d")
        if self.in_entry and is_word and (tree := borrowed(self)) is not None:
            return tree
        is_call = text.lower() in ("mod", "if", "prime") and self.ahead(1).text in ("(", "[")
        if sort == NAME and (is_call or text.lower() not in KEYWORDS):
            return named(self)
        if text in ("(", "{"):
            self.advance()
            return self.closed(condition_or_value(self), OPENING[text])
        if self.take("["):
            return self._in_square_brackets()
        if self.take("|"):
            return node("abs", self.closed(self.expression(), "|"))
        if text in _ROUNDING:
            self.advance()
            return node(_ROUNDING[text][0], self.closed(self.expression(), _ROUNDING[text][1]))
        return self.unexpected("a number, a letter or a bracket")

    def _number(self) -> Expr:
        token = self.advance()
        whole, _, decimals = token.text.partition(".")
        try:
            value = to_int(whole + decimals)
        except OeiswbError as error:
            self.fail(str(error), token)
        if not decimals:
            return value
        if self.next.text == "...":
            self.fail("a number that is cut off has no exact value.", token)
        return node("/", *Fraction(value, 10 ** len(decimals)).as_integer_ratio())

    def _in_square_brackets(self) -> Expr:
        """Read [x^n] f, the test [n = k], the list [1,2,3][n], the floor [n/2], or a group."""
        opening = self.place - 1
        items = [condition_or_value(self)]
        while self.take(","):
            items.append(self.expression())
        self.expect("]")
        if len(items) > 1:
            self.expect("[")
            return node("item", self.closed(self.expression(), "]"), *items)
        inner = items[0]
        if (powers := _monomial(inner)) and (self._factor_follows() or self.take("*")):
            series = self.product()
            for letter, exponent in powers:
                if letter not in variables(series):
                    self.fail(f"the series after [{letter}^...] has no {letter}.")
                series = node("coeff", series, letter, exponent)
            return series
        return node("floor", inner) if self._is_a_floor(inner, opening) else inner

    def _is_a_floor(self, inner: Expr, opening: int) -> bool:
        """Tell the floor [n/2] from a group, by what stands in it and around it."""
        is_quotient = isinstance(inner, Node) and inner.op == "/"
        if not self.in_entry:
            return is_quotient
        letters = variables(inner)
        is_integer = _FRACTIONAL.isdisjoint((*operators(inner), *letters))
        if is_integer or is_test(inner) or letters & _SERIES_LETTERS:
            return False
        is_first = not opening or self.tokens[opening - 1].text == "="
        is_whole = is_first and self.next.text in ("", ".", ",", ";", "=")
        likelier = self.doubt("do the square brackets before this mean the floor?")
        return (is_quotient or is_whole) == likelier


def _monomial(expr: Expr) -> list[tuple[str, Expr]]:
    """Return the letters and exponents of x^n*y^k. Anything else has none."""
    match expr:
        case Node("^", (str(letter), exponent)):
            return [(letter, exponent)]
        case Node("*", (left, right)) if (first := _monomial(left)) and (last := _monomial(right)):
            return first + last
    return []
