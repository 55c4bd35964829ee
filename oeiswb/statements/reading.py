"""Reading the plain-text notation of the OEIS into a tree.

Contributors write formulas freely, in the middle of prose. So a `Reader` takes as much of a text
as makes an expression, and leaves the rest. Nothing is executed.
"""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import combinations

from oeiswb.core.errors import OeiswbError, TooLargeError
from oeiswb.core.integers import to_int
from oeiswb.core.limits import MAX_NESTING
from oeiswb.expr.functions import FUNCTIONS
from oeiswb.expr.tree import INFINITY, Expr, Node, NotAFormula, node, substituted, variables

_FUNCTIONS = {function.oeis.lower(): name for name, function in FUNCTIONS.items()}
_FUNCTIONS |= {"c": "binomial", "fib": "fibonacci", "moebius": "mobius", "eulerphi": "totient"}
_FUNCTIONS |= {"wt": "hammingweight", "pi": "primepi"}
_INFIX = {"mod": "mod"} | {f.infix: name for name, f in FUNCTIONS.items() if f.infix}

_NAME = r"[A-Za-z][A-Za-z0-9_]*"
_VARIABLE = r"[a-z][0-9]*(?![A-Za-z0-9_])"
_RELATION = r"<=|>=|!=|<>|==|<|>|="
_SPELLINGS = {"=": "==", "<>": "!="}
# What may follow a number or a bracket as a factor, with no sign between: 2n, (n+1)(n+2).
_IMPLIED_PRODUCT = re.compile(r"(?<=[0-9)])(?=[(A-Za-z])|(?<=[njkx])(?=\()")
# Where an equation may begin: not after a sign, which would make it the tail of a longer one.
_START = re.compile(r"(?:^|(?<=[^-+*/^= ] ))(?=[-(A-Za-z0-9])")
_SERIES_LABEL = re.compile(
    r"(?i)(?:\b(?P<e>e\.|exponential )?(?:o\.)?(?:g\.f\.|generating function)|^expansion of)"
    r"(?: is|:| ?=)?(?: ?[A-Z]\([a-z]\) ?=)?"
)
_LONGEST_LINE = 1000


class Reader:
    """Reads expressions from a `position` in a text, and moves on.

    >>> from oeiswb.expr.printers.text import written
    >>> reader = Reader("Sum_{k = 0..n} C(n,k)^2 + 2n! for n > 0")
    >>> written(reader.expression()), reader.rest
    ('(Sum_{k=0..n} binomial(n,k)^2) + 2*n!', ' for n > 0')
    """

    def __init__(self, text: str, position: int = 0, own_names: tuple[str, ...] = ()) -> None:
        self.text, self.position, self._own_names = text, position, own_names
        self._depth = 0

    @property
    def rest(self) -> str:
        return self.text[self.position :]

    def take(self, pattern: str) -> str | None:
        """Move past a regular expression and the space before it, if that comes next."""
        found = re.compile(rf"\s*({pattern})").match(self.text, self.position)
        self.position = found.end() if found else self.position
        return found[1] if found else None

    def expect(self, pattern: str) -> str:
        """Move past a regular expression, which must come next."""
        if (found := self.take(pattern)) is None:
            raise NotAFormula(f"The formula cannot be read at {self.rest[:20]!r}.")
        return found

    def cases(self) -> Expr:
        """Read `x if test, y if test, otherwise z`, or a plain expression."""
        parts = [self.expression()]
        while self.take(r"if\b"):
            parts.insert(-1, self.condition())
            final = self.expect(r",(?: otherwise)?").endswith("otherwise")
            parts.append(self.expression())
            if final:
                break
        return node("cases", *parts) if len(parts) > 1 else parts[0]

    def condition(self) -> Expr:
        """Read comparisons that `and` or `or` join."""
        parts = [self._comparison()]
        joint = self.take(r"(?:and|or)\b")
        while joint:
            parts.append(self._comparison())
            if not self.take(rf"{joint}\b"):
                return node(joint, *parts)
        return parts[0]

    def _comparison(self) -> Expr:
        start = self.position
        try:
            left = self.expression()
        except NotAFormula:  # the bracket holds a condition
            self.position = start
            self.expect(r"\(")
            return self._closed(self._nested(self.condition), r"\)")
        if parity := self.take(r"is (?:odd|even)"):
            return node("==", node("mod", left, 2), int(parity == "is odd"))
        if self.take(r"divides\b"):
            return node("==", node("mod", self.expression(), left), 0)
        if primality := self.take(r"is (?:not )?prime"):
            return node("==", node("isprime", left), int(primality == "is prime"))
        relation = self.expect(_RELATION)
        return node(_SPELLINGS.get(relation, relation), left, self.expression())

    def expression(self) -> Expr:
        """Read a sum, and any `mod` or XOR after it."""
        result = self._sum()
        while word := self.take(rf"(?:{'|'.join(_INFIX)})\b"):
            result = node(_INFIX[word], result, self._sum())
        return result

    def _sum(self) -> Expr:
        result = self._product()
        while sign := self.take(r"[-+](?! _|\s*\.\.\.)"):  # a signature begins with "- _"
            result = node(sign, result, self._product())
        return result

    def _product(self) -> Expr:
        if sign := self.take("[-+]"):
            return (
                node("neg", self._nested(self._product))
                if sign == "-"
                else self._nested(self._product)
            )
        result = self._power()
        while op := self.take("[*/]") or (_IMPLIED_PRODUCT.match(self.text, self.position) and "*"):
            result = node(op, result, self._power())
        return result

    def _power(self) -> Expr:
        result = self._nested(self._atom)
        while self.take("!(?![=!])"):
            result = node("factorial", result)
        if not self.take(r"\^"):
            return result
        negative = self.take("-")
        exponent = self._nested(self._power)
        return node("^", result, node("neg", exponent) if negative else exponent)

    def _nested(self, read: Callable[[], Expr]) -> Expr:
        if self._depth > 2 * MAX_NESTING:
            raise TooLargeError("the formula is nested too deeply.")
        self._depth += 1
        try:
            return read()
        finally:
            self._depth -= 1

    def _closed(self, inner: Expr, bracket: str) -> Expr:
        self.expect(bracket)
        return inner

    def _atom(self) -> Expr:
        if digits := self.take("[0-9]+"):
            return to_int(digits)
        if self.take(r"\("):
            return self._closed(self.cases(), r"\)")
        if self.take(r"\[x\^"):
            exponent = self._closed(self._atom(), r"\]")
            return node("coeff", self._product(), "x", exponent)
        if self.take(r"\["):
            return self._closed(self.condition(), r"\]")
        if sign := self.take(r"(?i:sum|product|prod)_\s*\{"):
            return self._binder("sum" if sign[0] in "Ss" else "prod")
        if name := self.take(rf"(?![njkx]\(){_NAME}(?='*\(|\^\[)"):
            return self._call(name)
        return self.expect(_VARIABLE)

    def _binder(self, op: str) -> Expr:
        head: list[Expr] = [self.expect(_VARIABLE)]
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
            head.append(INFINITY if self.take("oo|inf(?:inity)?") else self.expression())
        self.expect(r"\}")
        return node(op, self._product(), *head)

    def _call(self, name: str) -> Expr:
        is_letter = name in self._own_names or re.fullmatch("[A-BD-Za-z][0-9]*", name)
        function = (
            name
            if is_letter and name != FUNCTIONS["eulerian"].oeis
            else _FUNCTIONS.get(name.lower(), name.lower())
        )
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


def equations(line: str) -> Iterator[tuple[Expr, Expr]]:
    """Yield the two sides of each equation in some prose. x = y = z gives three.

    >>> from oeiswb.expr.printers.text import written
    >>> line = "For n > 0, a(n) = 2a(n-1) + 1. - _Ada Byron_, Dec 10 1843"
    >>> [tuple(map(written, sides)) for sides in equations(line)]
    [('a(n)', '2*a(n-1) + 1')]
    """
    line, end = line[:_LONGEST_LINE].replace("\N{MINUS SIGN}", "-"), 0
    for start in _START.finditer(line, 0, line.rfind("=")):
        if start.start() < end:
            continue
        reader, sides = Reader(line, start.start()), []
        with suppress(NotAFormula, OeiswbError):
            sides.append(reader.expression())
            while reader.take(":?=(?!=)"):
                sides.append(reader.expression())
        end = reader.position if len(sides) > 1 else end
        yield from combinations(sides, 2)


def generating_functions(line: str) -> Iterator[tuple[bool, Expr]]:
    """Yield each series in x that a line gives as a generating function, and if it is an e.g.f.

    >>> list(generating_functions("Expansion of e.g.f. exp(z)."))
    [(True, Node(op='exp', args=('x',)))]
    """
    for label in _SERIES_LABEL.finditer(line[:_LONGEST_LINE]):
        with suppress(NotAFormula, OeiswbError):
            series = Reader(line[:_LONGEST_LINE], label.end()).expression()
            if len(names := variables(series)) == 1 and isinstance(series, Node):
                yield bool(label["e"]), substituted(series, dict.fromkeys(names, "x"))
