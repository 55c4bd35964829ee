"""Reading the plain-text notation, strictly and only as far as the printer uses it."""

import re

from oeiswb.core.integers import to_int
from oeiswb.expr.functions import FUNCTIONS
from oeiswb.expr.tree import INFINITY, Node, NotAFormula, node

# What the OEIS means by these names.
_FUNCTIONS = {"phi": "totient", "mu": "mobius", "pi": "primepi", "ceiling": "ceil"}
_FUNCTIONS |= {"Omega": "bigomega"}
_FUNCTIONS |= {"A173018": "eulerian", "Series_Reversion": "revert", "SeriesReversion": "revert"}
_INFIX = {"mod": "mod", "XOR": "xor", "AND": "bitand", "OR": "bitor"}

_NAME = r"[A-Za-z][A-Za-z0-9_]*"
_VARIABLE = r"[a-z][0-9]*(?![A-Za-z0-9_])"
_RELATION = r"<=|>=|!=|<|>|="


def function_named(name):
    """Take Fibonacci for fibonacci, and arcsin for asin. Any other name is a letter or an entry."""
    plain = name.lower().replace("arc", "a")
    return _FUNCTIONS.get(name) or (plain if plain in FUNCTIONS else name)


class Reader:
    """Reads expressions from a text, and moves on."""

    def __init__(self, text):
        self.text, self.position = text, 0

    @property
    def rest(self):
        return self.text[self.position :]

    def take(self, pattern):
        """Move past a regular expression and the space before it, if that comes next."""
        found = re.compile(rf"\s*({pattern})").match(self.text, self.position)
        self.position = found.end() if found else self.position
        return found[1] if found else None

    def expect(self, pattern):
        """Move past a regular expression, which must come next."""
        if (found := self.take(pattern)) is None:
            raise NotAFormula(f"The formula cannot be read at {self.rest[:20]!r}.")
        return found

    def cases(self):
        """Read `x if test, y if test, otherwise z`, or a plain expression."""
        parts = [self.expression()]
        while self.take(r"if\b"):
            parts.insert(-1, self.condition())
            final = self.expect(r",(?: otherwise)?").endswith("otherwise")
            parts.append(self.expression())
            if final:
                break
        return node("cases", *parts) if len(parts) > 1 else parts[0]

    def condition(self):
        """Read comparisons that `and` or `or` join."""
        parts = [self._comparison()]
        joint = self.take(r"(?:and|or)\b")
        while joint:
            parts.append(self._comparison())
            if not self.take(rf"{joint}\b"):
                return node(joint, *parts)
        return parts[0]

    def _comparison(self):
        start = self.position
        try:
            left = self.expression()
        except NotAFormula:  # the bracket holds a condition
            self.position = start
            self.expect(r"\(")
            return self._closed(self.condition(), r"\)")
        if parity := self.take(r"is (?:odd|even)"):
            return node("==", node("mod", left, 2), int(parity == "is odd"))
        if self.take(r"divides\b"):
            return node("==", node("mod", self.expression(), left), 0)
        if primality := self.take(r"is (?:not )?prime"):
            return node("==", node("isprime", left), int(primality == "is prime"))
        relation = self.expect(_RELATION)
        return node("==" if relation == "=" else relation, left, self.expression())

    def expression(self):
        """Read a sum, and any `mod` or XOR after it."""
        result = self._sum()
        while word := self.take(rf"(?:{'|'.join(_INFIX)})\b"):
            result = node(_INFIX[word], result, self._sum())
        return result

    def _sum(self):
        result = self._product()
        while sign := self.take("[-+]"):
            result = node(sign, result, self._product())
        return result

    def _product(self):
        if self.take("-"):
            return node("neg", self._product())
        result = self._power()
        while op := self.take("[*/]"):
            result = node(op, result, self._power())
        return result

    def _power(self):
        result = self._atom()
        if marks := self.take("!!?(?!=)"):
            result = node("factorial" if marks == "!" else "doublefactorial", result)
        if not self.take(r"\^"):
            return result
        return node("^", result, self._atom())

    def _closed(self, inner, bracket):
        self.expect(bracket)
        return inner

    def _atom(self):
        if digits := self.take("[0-9]+"):
            return to_int(digits)
        if self.take(r"\("):
            return self._closed(self.cases(), r"\)")
        if unknown := self.take(r"\[[xy]\^"):
            exponent = self._closed(self._atom(), r"\]")
            return node("coeff", self._product(), unknown[1], exponent)
        if self.take(r"\[(?=[^\[\]]*\]\[)"):
            options = [self.expression()]
            while self.take(","):
                options.append(self.expression())
            self.expect(r"\]\[")
            return node("item", self._closed(self.expression(), r"\]"), *options)
        if self.take(r"\["):
            return self._closed(self.condition(), r"\]")
        if sign := self.take(r"(?i:sum|product|prod)_\s*\{"):
            return self._binder("sum" if sign[0] in "Ss" else "prod")
        if name := self.take(rf"{_NAME}(?='*\(|\^\[)"):
            return self._call(name)
        if constant := self.take(r"(?:[Pp]i|gamma)\b"):
            return "euler" if constant == "gamma" else "pi"
        return self.expect(_VARIABLE)

    def _binder(self, op):
        head = [self.expect(_VARIABLE)]
        if self.take(r"\^"):
            op, head = "prodpe", [*head, self.expect(_VARIABLE)]
            self.expect(r"\|\|")
            head.append(self.expression())
        elif op == "sum" and self.take(r"\||divides"):
            op, head = "sumdiv", [*head, self.expression()]
        elif self.take(">="):
            head += [self.expression(), INFINITY]
        else:
            self.expect("=")
            head.append(self._closed(self.expression(), r"\.\."))
            head.append(self.expression())
        self.expect(r"\}")
        return node(op, self._product(), *head)

    def _call(self, name):
        function = function_named(name)
        times = self._closed(self.expression(), r"\]") if self.take(r"\^\[") else None
        derivatives = len(self.expect(r"'*\(")) - 1
        args = [self.cases()]
        while self.take(","):
            args.append(self.cases())
        self.expect(r"\)")
        result = (
            node(function, *args)
            if times is None
            else node("iterate", Node(function), times, *args)
        )
        for _ in range(derivatives):
            result = node("diff", result, "x")
        return result
