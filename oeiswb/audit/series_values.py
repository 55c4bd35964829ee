"""Expanding the tree of a generating function, with its helpers and the entries that it cites."""

from collections.abc import Callable, Iterable, Mapping
from math import factorial
from typing import Any

from oeiswb.audit import series_functions as special
from oeiswb.audit.series_surds import Surds, surd_of
from oeiswb.audit.subject import Subject
from oeiswb.audit.verdict import FREE_LETTER, NO_VALUE, Uncheckable
from oeiswb.core.anumbers import CITED
from oeiswb.core.errors import TooLargeError, UndefinedTermError, UnknownTermError
from oeiswb.expr import laurent
from oeiswb.expr.budget import spend
from oeiswb.expr.functions import FUNCTIONS
from oeiswb.expr.laurent import Laurent, Value, added, composed, divided, negated, times
from oeiswb.expr.loops import INDEXES
from oeiswb.expr.rationals import Number, as_integer, bounded, flint
from oeiswb.expr.tree import INFINITY, Expr, Node, binding, is_test, node, operators, variables
from oeiswb.expr.values import Evaluator

Scope = Mapping[str, Value]
Helper = tuple[tuple[str, ...], Expr]  # its parameters and its body

_ARITHMETIC: dict[str, Callable[[Value, Value], Value]] = {
    "+": added,
    "-": lambda f, g: added(f, negated(g)),
    "*": times,
    "/": divided,
    "^": laurent.power,
}
_MINUS_INFINITY = node("neg", INFINITY)
_SETTLED = 3  # an infinite sum ends when so many terms in a row are too small to matter
_STALLED = 12  # and diverges if so many terms do not get smaller
_STEPS_PER_CALL = 6
_DEEPEST = 12  # helpers that call each other


def _diverges(*factors: Value) -> bool:
    """Tell whether two late factors of a product have one constant term, other than 1 and -1."""
    series = [f for f in factors if isinstance(f, Laurent) and f.valuation == 0 and f.poly]
    return (
        len(series) == len(factors)
        and len({f.leading for f in series} - {1, -1}) == 1
        and series[0].leading == series[1].leading
    )


def own_series(subject: Subject, is_exponential: bool, length: int) -> Laurent:
    """Return the g.f. or e.g.f. of an entry's first terms."""
    terms: list[Any] = list(subject.terms[:length])
    if is_exponential:
        if not 0 <= subject.offset <= length:
            raise Uncheckable(NO_VALUE)
        terms = [flint().fmpq(t, factorial(n)) for n, t in enumerate(terms, subject.offset)]
    return Laurent.of(terms, len(terms), subject.offset)


class DivergentError(UndefinedTermError):
    """All the factors of an infinite product have one constant term, and it is not 1."""


class Expander:
    """Computes trees as series in one `letter`, to about `length` coefficients.

    `known` has the series that have a name, such as the entry's own A(x). It `is_unsure` once it
    has used a convention that the author may not have meant.
    """

    def __init__(
        self, subject: Subject, letter: str, length: int, helpers: Mapping[str, Helper]
    ) -> None:
        self.subject, self.letter, self.length, self.helpers = subject, letter, length, helpers
        self.known: dict[str, Value] = {}
        self.is_unsure = False
        self._x = Laurent.of([1], length, 1)
        self._partial: dict[Any, tuple[int, Value]] = {}
        self._tails: dict[tuple[str, Any], Value] = {}
        self._active: list[str] = []

    def series(self, expr: Expr) -> Laurent:
        """Expand a whole formula."""
        self._partial.clear()
        scope = {self.letter: self._x}
        self.is_unsure |= not variables(expr).isdisjoint(operators(expr))  # is A^2(x) A^2*x?
        if d := surd_of(expr):
            return Surds(d, lambda part: self._value(part, scope), self.length).series(expr)
        return self._as_series(self._value(expr, scope))

    def at_index(self, expr: Expr, index: str, n: int) -> Number:
        """Return the number that a formula with [x^n] gives, or the truth of a test."""
        if is_test(expr):
            return self._number(expr, {index: n})
        if isinstance(value := self._value(expr, {index: n}), Laurent):
            raise Uncheckable(NO_VALUE)
        return value

    def _as_series(self, value: Value) -> Laurent:
        result = added(Laurent.of([], self.length), value)
        return value if isinstance(value, Laurent) else result  # type: ignore[return-value]

    def _value(self, expr: Expr, scope: Scope) -> Value:
        if isinstance(expr, int):
            return expr
        if isinstance(expr, str):
            return scope[expr] if expr in scope else self._named(expr, None, scope)
        op, args = expr.op, expr.args
        if op in _ARITHMETIC:
            spend(1, 1, "a series")
            return _ARITHMETIC[op](self._value(args[0], scope), self._value(args[1], scope))
        if op in INDEXES:
            return self._loop(expr, scope)
        match op, args:
            case "neg", (inner,):
                return negated(self._value(inner, scope))
            case "cases", _:
                pairs = zip(args[::2], args[1::2], strict=False)
                chosen = (value for test, value in pairs if self._number(test, scope))
                return self._value(next(chosen, args[-1]), scope)
            case "diff", (inner, str(letter)) if scope.get(letter) is self._x:
                return laurent.derivative(self._value(inner, scope))
            case "integral", (inner, str(letter)) if scope.get(letter) is self._x:
                return laurent.integral(self._as_series(self._value(inner, scope)))
            case "coeff", (inner, str(letter), index):
                series = self._as_series(self._value(inner, {**scope, letter: self._x}))
                return series.coefficient(as_integer(self._value(index, scope), "a power of x"))
            case "egf", (Node(name), inner):
                series = own_series(self.subject.cited(name), True, self.length)
                return composed(series, self._value(inner, scope))
            case "hypergeom", (Node("list", upper), Node("list", lower), z):
                above, below = ([self._number(p, scope) for p in part] for part in (upper, lower))
                return special.hypergeometric(above, below, self._value(z, scope), self.length)
        values = [self._value(arg, scope) for arg in args]
        if op in self.helpers or op in self.known:
            return self._named(op, values, scope)
        if any(isinstance(value, Laurent) for value in values):
            return self._function(op, values)
        letters = [f"v{place}" for place in range(len(values))]
        return self._number(node(op, *letters), dict(zip(letters, values, strict=True)))

    def _number(self, expr: Expr, scope: Scope) -> Number:
        """Leave what is no series to the evaluator of numbers."""
        spend(1, _STEPS_PER_CALL, "a series")
        values = {name: v for name, v in scope.items() if not isinstance(v, Laurent)}
        if not variables(expr) <= values.keys():
            raise Uncheckable(FREE_LETTER)
        functions = {"a": self.subject.term, **self.subject.functions(operators(expr))}
        return bounded(Evaluator(functions, self.length * 100).value(expr, values))

    def _function(self, op: str, values: list[Value]) -> Value:
        match op, values:
            case "sqrt", [f]:
                return laurent.power(f, divided(1, 2))
            case _, [f] if CITED.fullmatch(op):
                cited = self.subject.cited(op)
                self.is_unsure |= cited.offset != 0 or bool(cited.shape) or not self._active
                return composed(own_series(cited, False, self.length), f)
            case _, [f] if op in special.OF_ONE_SERIES:
                self.is_unsure |= self.letter not in "xq" or op == "catalan"  # eta(z) is eta(q)
                return special.OF_ONE_SERIES[op](f, self.length)
            case "f", [a, b]:
                return special.ramanujan_theta(a, b, self.length)
            case "besseli" | "besselj", [order, z]:
                return special.bessel(1 if op == "besseli" else -1, order, z, self.length)
            case "revert", [Laurent(valuation=valuation, length=length)] if (
                valuation != 1 or not length
            ):
                raise UndefinedTermError("a series has no inverse unless it begins with x.")
            case _, [f] if op in FUNCTIONS and (function := FUNCTIONS[op].series):
                return laurent.applied(function, f, int(op == "log"))
        raise Uncheckable(NO_VALUE if op in FUNCTIONS else FREE_LETTER)

    def _named(self, name: str, args: list[Value] | None, scope: Scope) -> Value:
        """Return the value of a helper or of a known series. A alone stands for A(x)."""
        if args and (name, args[0]) in self._tails:
            return self._tails[name, args[0]]
        if name in self.known and len(args or [0]) == 1:
            return composed(self.known[name], args[0]) if args else self.known[name]
        if name not in self.helpers or name in self._active or len(self._active) > _DEEPEST:
            raise Uncheckable(FREE_LETTER)
        parameters, body = self.helpers[name]
        self._active.append(name)
        try:
            if name in operators(body) or name in variables(body):
                if args and len(args) == len(parameters) == 1 and isinstance(args[0], int):
                    return self._continued_fraction(name, args[0], scope)
                self.known[name] = self._fixed_point(name)
                return self._named(name, args, scope)
            if args and not parameters and len(args) == 1:
                return composed(self._value(body, {self.letter: self._x}), args[0])
            given = [self._x] * len(parameters) if args is None else args
            if len(given) != len(parameters):
                raise Uncheckable(FREE_LETTER)
            return self._value(body, {**scope, **dict(zip(parameters, given, strict=True))})
        finally:
            self._active.pop()

    def _continued_fraction(self, name: str, first: int, scope: Scope) -> Value:
        """Return G(first), where G(k) is given by G(k+1): what two different tails agree on."""
        (letter,), body = self.helpers[name]
        results = []
        for depth, tail in ((self.length, 7), (self.length + 1, 11)):
            value: Value = tail
            for k in reversed(range(first, first + depth)):
                self._tails = {(name, k + 1): value}
                value = self._value(body, {**scope, letter: k})
            results.append(self._as_series(value))
        self._tails = {}
        return results[0].cut(self._as_series(added(results[0], negated(results[1]))).valuation)

    def _fixed_point(self, name: str) -> Value:
        """Solve G = F(G) by iteration. The author may mean another solution."""
        parameters, body = self.helpers[name]
        scope = dict.fromkeys((self.letter, *parameters), self._x)
        self.known[name], self.is_unsure = self._as_series(1), True
        for _ in range(self.length + 2):
            self._partial.clear()
            earlier, self.known[name] = self.known[name], self._value(body, scope)
            if not self._as_series(added(earlier, negated(self.known[name]))).poly:
                return self.known[name]
        raise Uncheckable(NO_VALUE)

    def _loop(self, expr: Node, scope: Scope) -> Value:
        term, bound, ends = binding(expr)
        neutral = int(expr.op.startswith("prod"))
        join = times if neutral else added

        def at(*indexes: int) -> Value:
            return self._value(term, {**scope, **dict(zip(bound, indexes, strict=True))})

        if ends == (_MINUS_INFINITY, INFINITY):
            return join(
                self._infinite(at, 0, neutral), self._infinite(lambda k: at(-k), 1, neutral)
            )
        limits = [as_integer(self._value(e, scope), "a limit") for e in ends if e != INFINITY]
        if ends[-1] == INFINITY and len(limits) == 1:
            return self._infinite(at, limits[0], neutral)
        if len(limits) != len(ends):
            raise Uncheckable(NO_VALUE)
        result: Value = neutral
        key = None
        if len(limits) == 2:  # Product_{k=1..n} goes on from Product_{k=1..n-1}
            self.is_unsure |= limits[1] < limits[0] - 1
            free = sorted(variables(term).difference(bound))
            has_helper = not self.helpers.keys().isdisjoint([*free, *operators(term)])
            key = None if has_helper else (expr, limits[0], *map(scope.get, free))
            if key in self._partial and self._partial[key][0] <= limits[1]:
                last, result = self._partial[key]
                limits[0] = max(last + 1, limits[0])
        indexes: Iterable[tuple[int, ...]] = INDEXES[expr.op](expr.op, 1, *limits)
        for index in indexes:
            result = join(result, at(*index))
        if key:
            self._partial[key] = (limits[1], result)
        return result

    def _infinite(self, at: Callable[[int], Value], first: int, neutral: int) -> Value:
        """Add or multiply until the terms change no coefficient that is known."""
        result = self._as_series(neutral)
        valuations: list[Number] = []
        settled = idle = 0
        for k in range(first, first + 4 * self.length + _STALLED):
            try:
                term = at(k)
            except UnknownTermError as error:  # a cited entry has run out
                if isinstance(error, TooLargeError) or not valuations:
                    raise
                return result.cut(valuations[-1] + (result.valuation if neutral else 0))
            idle = idle + 1 if term == neutral else 0
            if idle:
                continue
            change = self._as_series(added(term, -neutral))
            result = self._as_series((times if neutral else added)(result, term))
            reach = result.length if neutral else result.order
            self.is_unsure |= len(valuations) > 1 and change.valuation < min(valuations[-1], reach)
            valuations.append(change.valuation)
            settled = settled + 1 if change.valuation >= reach else 0
            if settled == _SETTLED:
                return result
            if len(valuations) > _STALLED and valuations[-1] <= valuations[-_STALLED]:
                if neutral and _diverges(term, at(k + 1)):
                    raise DivergentError("an infinite product diverges.")
                break
        if idle < self.length:
            raise Uncheckable(NO_VALUE)
        return result
