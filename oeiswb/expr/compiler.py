"""The one evaluator. It turns a tree into nested closures, which compute in some domain.

A closure takes one tuple: the values of the variables, and last the tuple of the sequences that
the tree calls. A sum puts its own variable in front, so that it hides an outer one of that name.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from operator import floordiv, itemgetter
from typing import Any, TypeAlias

from oeiswb.core.errors import InputError, UndefinedTermError, quoted
from oeiswb.core.integers import brief, checked
from oeiswb.expr import loops
from oeiswb.expr.bivariate import Bivariate
from oeiswb.expr.budget import spend
from oeiswb.expr.domains import (
    ARITHMETIC,
    COMPARISONS,
    CONSTANTS,
    DOMAINS,
    DomainName,
    Operation,
    operation,
)
from oeiswb.expr.functions import FUNCTIONS
from oeiswb.expr.hypergeometric import terminating_sum
from oeiswb.expr.rationals import SMALL, IrrationalError, as_integer, bounded, flint
from oeiswb.expr.series import composed
from oeiswb.expr.tree import INFINITY, Expr, Node, as_test, binding, operators, size, variables

Step: TypeAlias = Callable[[Any], Any]


class NotComputableError(InputError):
    """A tree has an unknown function or name. That is a mistake, and not a missing value."""


@dataclass(frozen=True)
class Compiler:
    """Compiles trees that have these `variables`, and call these `sequences`.

    In the domain of series, the variable `unknown` is the one whose powers are counted.

    >>> Compiler(("n",), ("a",)).compiled(Node("/", (Node("a", ("n",)), 4)))((-6, (abs,)))
    Fraction(3, 2)
    """

    variables: tuple[str, ...]
    sequences: tuple[str, ...] = ()
    domain: DomainName = "exact"
    unknown: str = ""

    def compiled(self, expr: Expr) -> Step:
        """Return the closure that computes a tree."""
        if not isinstance(expr, Node):
            return self._leaf(expr)
        if self.domain in ("real", "complex") and self._is_constant(expr):
            return _once_per_precision(self._node(expr))
        return self._node(expr)

    def _is_constant(self, expr: Node) -> bool:
        names = {*variables(expr), *operators(expr)}
        return names.isdisjoint(self.variables) and names.isdisjoint(self.sequences)

    def _node(self, expr: Node) -> Step:
        op, args = expr
        if op in self.sequences:
            return self._term(self.sequences.index(op), args)
        if op in ARITHMETIC and len(args) == 2:
            return self._arithmetic(op, *args)
        match expr:
            case Node("neg", (inner,)):
                operand = self.compiled(inner)
                return lambda values: -operand(values)
            case Node(_, (_, _)) if op in COMPARISONS:
                holds, (left, right) = operation(self.domain, op), map(self.compiled, args)
                return lambda values: 1 if holds(left(values), right(values)) else 0
            case Node("and" | "or"):
                join, tests = all if op == "and" else any, [self._test(test) for test in args]
                return lambda values: int(join(test(values) for test in tests))
            case Node("cases", (condition, value, *others)) if len(others) % 2:
                test, yes = self._test(condition), self.compiled(value)
                no = self.compiled(Node(op, args[2:]) if others[1:] else args[2])
                return lambda values: yes(values) if test(values) else no(values)
            case Node("item", (index, *options)):
                return _chosen(self.integer(index, "an index"), list(map(self.compiled, options)))
            case Node("floor", (Node("/", (top, bottom)),)) if self.domain == "exact":
                return _binary(floordiv, self.compiled(top), self.compiled(bottom))  # no fraction
            case Node("sum" | "prod", (_, str(), _, _)) | Node("sumdiv", (_, str(), _)):
                return self._loop(expr)
            case Node("prodpe", (_, str(), str(), _)):
                return self._loop(expr)
            case Node("coeff", (Node("coeff", (series, str(x), row)), str(y), column)) if x != y:
                return self._coefficient_in_two(series, (x, row), (y, column))
            case Node("coeff", (series, str(x), exponent)):
                return self._coefficient(series, x, exponent)
            case Node("hypergeom", (Node("list", upper), Node("list", lower), z)):
                above, below = (list(map(self.compiled, row)) for row in (upper, lower))
                at = self.compiled(z)
                return lambda values: terminating_sum(
                    [a(values) for a in above], [b(values) for b in below], at(values)
                )
            case Node("iterate", (Node(function), times, start)):
                once = self.within("").compiled(Node(function, ("",)))
                return _iterated(once, self.integer(times, "a count"), self.compiled(start))
            case Node(_, (inner,)) if op in self.variables[1:] and op[0].isupper() and self.unknown:
                return _binary(composed, self._leaf(op), self.compiled(inner))
        return self._call(op, args)

    def within(self, *bound: str) -> "Compiler":
        """Return the compiler for the term of a sum that binds these variables."""
        return replace(self, variables=(*bound, *self.variables))

    def integer(self, expr: Expr, what: str) -> Step:
        """Compile a tree whose value has to be an integer. `what` names it in the error."""
        step = self.compiled(expr)
        return lambda values: x if type(x := step(values)) is int else as_integer(x, what)

    def _test(self, test: Expr) -> Step:
        return self.compiled(as_test(test))

    def _leaf(self, leaf: int | str) -> Step:
        if isinstance(leaf, int):
            return lambda values: leaf
        if leaf in self.variables:
            return itemgetter(self.variables.index(leaf))
        if leaf not in CONSTANTS:
            raise NotComputableError(f"The formula has an unknown name, {quoted(leaf)}.")
        constant = DOMAINS[self.domain].constant
        return lambda values: constant(leaf)

    def _arithmetic(self, op: str, left: Expr, right: Expr) -> Step:
        apply = operation(self.domain, op)
        if type(right) is int and op in "+-" and left in self.variables:  # most indexes, as n - 1
            place, shift = self.variables.index(left), right if op == "+" else -right
            return lambda values: values[place] + shift
        if type(right) is int:
            return _with_constant(apply, self.compiled(left), right)
        if type(left) is int and op == "*":
            return _with_constant(apply, self.compiled(right), left)
        step = _binary(apply, self.compiled(left), self.compiled(right))
        match op, left, right:
            case "/", Node("log", (number,)), Node("log", (base,)):
                return _logarithm(self.compiled(number), self.compiled(base), step)
        return step

    def _term(self, place: int, args: tuple[Expr, ...]) -> Step:
        if self.domain == "series":  # a named series, as in C(x^2), takes series
            parts = [self.compiled(argument) for argument in args]
            return lambda values: values[-1][place](*[_index(part(values)) for part in parts])
        if len(args) == 1:
            n = self.compiled(args[0])
            return lambda values: values[-1][place](
                x if type(x := n(values)) is int else as_integer(x, "an index")
            )
        if len(args) == 2:
            n, k = map(self.compiled, args)
            return lambda values: values[-1][place](
                x if type(x := n(values)) is int else as_integer(x, "a row"),
                y if type(y := k(values)) is int else as_integer(y, "a column"),
            )
        parts = [self.integer(argument, "an index") for argument in args]
        return lambda values: values[-1][place](*[part(values) for part in parts])

    def _call(self, name: str, args: tuple[Expr, ...]) -> Step:
        if name not in FUNCTIONS:
            raise NotComputableError(f"The formula has an unknown function, {quoted(name)}.")
        function = FUNCTIONS[name]
        if not function.fewest <= len(args) <= function.most:
            raise NotComputableError(function.arity)
        call, parts = DOMAINS[self.domain].function(function), list(map(self.compiled, args))
        first, last = parts[0], parts[-1]
        if len(parts) == 1:
            return lambda values: call(first(values))
        if len(parts) == 2:
            return lambda values: call(first(values), last(values))
        return lambda values: call(*[part(values) for part in parts])

    def _loop(self, expr: Node) -> Step:
        """Compile a sum or a product. An empty sum is 0, and an empty product is 1."""
        term, bound, ends = binding(expr)
        op, body, steps = expr.op, self.within(*bound).compiled(term), size(term)
        if ends[-1] == INFINITY and self.unknown:
            first, x = self.integer(ends[0], f"an end of {op}"), self._leaf(self.unknown)
            return lambda values: loops.to_infinity(
                op, body, steps, first(values), x(values), values
            )
        limits = [self.integer(end, f"an end of {op}") for end in ends]
        join = operation(self.domain, "+" if op.startswith("sum") else "*")
        indexes, empty = loops.INDEXES[op], int(op.startswith("prod"))

        def step(values: tuple[Any, ...]) -> Any:
            total: Any = empty
            for index in indexes(op, steps, *[end(values) for end in limits]):
                total = join(total, body(index + values))
                if type(total) is not int or not -SMALL < total < SMALL:
                    total = _within_limit(total)
            return total

        return step

    def _coefficient(self, series: Expr, x: str, exponent: Expr) -> Step:
        body = replace(self.within(x), domain="series", unknown=x).compiled(series)
        places = [self.variables.index(v) for v in variables(series) - {x} if v in self.variables]
        lasting = set(self.sequences).isdisjoint(operators(series))
        expanded = loops.Expansion(body, size(series), places, lasting)
        m = self.integer(exponent, "an exponent")
        return lambda values: expanded.coefficient(m(values), values)

    def _coefficient_in_two(self, series: Expr, *powers: tuple[str, Expr]) -> Step:
        """Compile [x^n y^k] of a series. On the line y = u*x it is a series in x alone."""
        (x, _), (y, _) = powers
        body = replace(self.within(x, y), domain="series", unknown=x).compiled(series)
        places = [self.variables.index(v) for v in variables(series) - {x, y} - set(CONSTANTS)]
        lasting = set(self.sequences).isdisjoint(operators(series))
        expanded = Bivariate(body, places, lasting)
        n, k = (self.integer(exponent, "an exponent") for _, exponent in powers)
        return lambda values: expanded.coefficient(n(values), k(values), values)


def exact_or_real(compiler: Compiler, expr: Expr) -> Step:
    """Compile a number. Where it is irrational on the way, as floor(n*sqrt(2)) is, balls decide."""
    exact = compiler.compiled(expr)

    def step(values: Sequence[Any]) -> Any:
        try:
            return exact(values)
        except IrrationalError:
            from oeiswb.expr.reals import settled

            real = replace(compiler, domain="real").compiled(expr)
            return settled(lambda: real(values))

    return step


def _once_per_precision(step: Step) -> Step:
    """Keep the ball of a constant, such as (1 + sqrt(5))/2."""
    known: dict[int, Any] = {}

    def kept(values: Sequence[Any]) -> Any:
        if (bits := flint().ctx.prec) not in known:
            known[bits] = step(values)
        return known[bits]

    return kept


def _within_limit(value: Any) -> Any:
    if type(value) is int:
        return checked(value)
    return bounded(value) if type(value) is Fraction else value


def _index(value: Any) -> Any:
    return as_integer(value, "an index") if isinstance(value, Fraction) else value


def _binary(apply: Operation, left: Step, right: Step) -> Step:
    def step(values: Sequence[Any]) -> Any:
        value = apply(left(values), right(values))
        return value if type(value) is int and -SMALL < value < SMALL else _within_limit(value)

    return step


def _with_constant(apply: Operation, left: Step, constant: int) -> Step:
    def step(values: Sequence[Any]) -> Any:
        value = apply(left(values), constant)
        return value if type(value) is int and -SMALL < value < SMALL else _within_limit(value)

    return step


def _chosen(index: Step, options: list[Step]) -> Step:
    def step(values: Sequence[Any]) -> Any:
        if not 0 <= (m := index(values)) < len(options):
            raise UndefinedTermError(f"a list of {len(options)} has no item number {brief(m)}.")
        return options[m](values)

    return step


def _iterated(once: Step, times: Step, start: Step) -> Step:
    def step(values: Sequence[Any]) -> Any:
        value, rounds = start(values), times(values)
        spend(rounds, 1, "iterate(...)")
        for _ in range(rounds):
            value = once((value, *values))
        return value

    return step


def _logarithm(number: Step, base: Step, quotient: Step) -> Step:
    """Give log(b^k)/log(b) its exact value k, which no ball could tell from its neighbours."""

    def step(values: Sequence[Any]) -> Any:
        x, b = number(values), base(values)
        if type(x) is type(b) is int and x > 0 and b > 1 and b ** (k := round(math.log(x, b))) == x:
            return k
        return quotient(values)

    return step
