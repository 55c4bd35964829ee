"""Computing the sides of an equation, with the entry's terms, cited entries and helpers."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from flint import ctx

from oeiswb.audit.assertions import OWN
from oeiswb.audit.conventions import Reading
from oeiswb.audit.subject import BeforeOffsetError, Subject
from oeiswb.audit.table_cells import Table
from oeiswb.audit.verdict import FREE_LETTER, NO_VALUE, Uncheckable
from oeiswb.core.anumbers import CITED
from oeiswb.core.errors import TooLargeError, UndefinedTermError, UnknownTermError
from oeiswb.expr.budget import at_price, spend
from oeiswb.expr.compiler import Compiler, NotComputableError
from oeiswb.expr.domains import DomainName
from oeiswb.expr.rationals import IrrationalError
from oeiswb.expr.reals import settled
from oeiswb.expr.series import composed, truncated
from oeiswb.expr.tree import INFINITY, Expr, Node, node, operators, size, walk
from oeiswb.statements.solving import cases_of

_BITS_PER_STEP = 128  # an operation on balls costs a step for so many bits
_SPARE_BITS = 512  # of precision, beyond twice those of the last term
_DEEPEST = 60  # calls of helpers within each other
_NO_LIST = Node("list")  # of parameters of a hypergeometric series
_CUT = "cut"  # the variable at which an unbounded sum is cut off
_SPARE_SUMMANDS = 6

Value = Callable[..., Any]


def _cut_off(expr: Expr) -> Expr:
    """End unbounded sums and products at a variable. Those of power series need no end."""
    if not isinstance(expr, Node) or expr.op == "coeff":
        return expr
    args = tuple(map(_cut_off, expr.args))
    if expr.op in ("sum", "prod") and args[-1] == INFINITY:
        args = (*args[:-1], _CUT)
    return Node(expr.op, args)


def _is_imaginary(part: Expr) -> bool:
    match part:
        case Node("sqrt", (Node("neg", (int(),)),)):
            return True
        case Node("sqrt", (int(number),)):
            return number < 0
    return False


class Scope:
    """The names of one reading. It notes the `latest` index at which the entry was looked up.

    `is_doubtful` is set once a value rests on a guess, as on the numbering of a cited array.
    """

    def __init__(self, subject: Subject, reading: Reading) -> None:
        self._subject, self.reading = subject, reading
        self._functions: dict[str, Value] = {OWN: self._own}
        self._terms, self._offset, self._depth = subject.terms, subject.offset, 0
        self.given: dict[int, Any] = {}  # terms that stand in for the entry's, or precede them
        self.latest: int | None = None
        self.is_doubtful = False

    def _own(self, n: int, *more: int) -> Any:
        if more or type(n) is not int:  # a table's cell, or a power series
            raise Uncheckable(NO_VALUE)
        if self.latest is None or n > self.latest:
            self.latest = n
        if n in self.given:
            return self.given[n]
        if n < self._offset:
            return self._outside()
        if n - self._offset >= len(self._terms):
            raise UnknownTermError("this term is not cached.")
        return self._terms[n - self._offset]

    def _outside(self) -> int:
        if self.reading.zero_outside:
            return 0
        raise BeforeOffsetError("the sequence has no such term.")

    def _cited(self, name: str) -> Value:
        entry = self._subject.other(name)
        terms, first = entry.terms, self.reading.offsets.get(name, entry.offset)
        shape = entry.shape
        if shape and name in self.reading.offsets:
            shape = replace(shape, first_row=first)
        shape = self.reading.shapes.get(name, shape)
        table = shape and Table(shape, terms)

        def term(n: Any, *more: Any) -> Any:
            if type(n) is not int:  # a power series, at which its g.f. is taken
                self.is_doubtful = True
                if more or not 0 <= first < n.prec <= first + len(terms):
                    raise UnknownTermError(f"{name} is not cached that far.")
                return composed(truncated([0] * first + [*terms[: n.prec - first]], n.prec), n)
            if more:
                if not (shape and table) or len(more) > 1 or type(more[0]) is not int:
                    raise Uncheckable(NO_VALUE)
                self.is_doubtful |= not (shape.stated and shape.regular) or entry.outdated
                return table(n, *more)
            self.is_doubtful |= entry.outdated
            if n < first:
                return self._outside()
            if n - first >= len(terms):
                raise UnknownTermError(f"{name} is not cached that far.")
            return terms[n - first]

        return term

    def _helper(self, name: str) -> Value:
        """Compute a helper from the first of its cases that applies."""
        own = [e for e in self.reading.assertions.helpers if e.sides[0][0] == name]  # type: ignore[index]
        stated = sorted(cases_of(name, own), key=lambda case: (not case.fixed, not case.tests))
        cases: dict[int, list[tuple[Value, Value]]] = {}

        @cache
        def value(*indexes: int) -> Any:
            if (count := len(indexes)) not in cases:
                letters = ("n", "k")[:count]
                cases[count] = [
                    (
                        self.compiled(node("and", 1, 1, *case.tests), letters),
                        self.compiled(case.values[0], letters),
                    )
                    for case in stated
                ]
            if self._depth > _DEEPEST or count > 2:
                raise UndefinedTermError(f"{name} has no start.")
            self._depth += 1
            try:
                for applies, formula in cases[count]:
                    if applies(*indexes):
                        return formula(*indexes)
            finally:
                self._depth -= 1
            return self._outside()

        def of_integers(*indexes: Any) -> Any:
            if not all(type(index) is int for index in indexes):
                raise Uncheckable(NO_VALUE)
            return value(*indexes)

        self.is_doubtful = True  # a helper's range and its first values are often left unsaid
        return of_integers

    def _function(self, name: str) -> Value | None:
        if name not in self._functions:
            helpers = (equation.sides[0] for equation in self.reading.assertions.helpers)
            if CITED.fullmatch(name):
                self._functions[name] = self._cited(name)
            elif any(isinstance(head, Node) and head.op == name for head in helpers):
                self._functions[name] = self._helper(name)
        return self._functions.get(name)

    def compiled(self, expr: Expr, letters: Sequence[str]) -> Value:
        """Return a tree as a function of some letters, which draws on the current budget.

        An unbounded sum has a value only if its summands vanish: it is cut off at two places, and
        both must give the same.
        """
        if (bounded := _cut_off(expr)) == expr:
            return self._finite(expr, tuple(letters))
        partial = self._finite(bounded, (_CUT, *letters))

        def value(*values: int) -> Any:
            cut = max(map(abs, values), default=0) + _SPARE_SUMMANDS
            try:
                if (total := partial(cut, *values)) == partial(2 * cut, *values):
                    return total
            except IrrationalError:
                raise Uncheckable(NO_VALUE) from None
            raise Uncheckable(NO_VALUE)

        return value

    def _in(self, domain: DomainName, expr: Expr, letters: Sequence[str]) -> Value:
        if any(isinstance(part, Node) and not part.args for part in walk(expr) if part != _NO_LIST):
            raise Uncheckable(FREE_LETTER)  # an A-number with no index, or an ellipsis
        named = {op: f for op in dict.fromkeys(operators(expr)) if (f := self._function(op))}
        functions, steps = tuple(named.values()), size(expr)
        try:
            step = Compiler(tuple(letters), tuple(named), domain).compiled(expr)
        except NotComputableError:
            raise Uncheckable(FREE_LETTER) from None

        def value(*values: Any) -> Any:
            spend(1, steps, "a formula")
            try:
                return step((*values, functions))
            except ZeroDivisionError:
                raise UndefinedTermError("the formula divides by zero.") from None
            except OverflowError:
                raise TooLargeError("a value is too large.") from None

        return value

    def in_balls(self, expr: Expr, letters: Sequence[str], domain: DomainName = "real") -> Value:
        """Return a tree as a function whose irrational values are balls, at FLINT's precision."""
        value = self._in(domain, expr, letters)
        return lambda *values: at_price(ctx.prec // _BITS_PER_STEP, value, *values)

    def _finite(self, expr: Expr, letters: tuple[str, ...]) -> Value:
        exact = self._in("exact", expr, letters)
        inexact: list[Value] = []

        def value(*values: int) -> Any:
            if not inexact:
                try:
                    return exact(*values)
                except IrrationalError:
                    is_complex = any(map(_is_imaginary, walk(expr)))
                    inexact.append(
                        self.in_balls(expr, letters, "complex" if is_complex else "real")
                    )
            bits = _SPARE_BITS + 2 * self._terms[-1].bit_length()
            return settled(lambda: inexact[0](*values), bits)

        return value
