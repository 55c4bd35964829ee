"""Computing terms from a formula's SymPy equations, with the meaning that SymPy gives them."""

import re
from fractions import Fraction
from functools import reduce

import sympy
from sympy.core.function import AppliedUndef

from oeiswb.expr.functions import FUNCTIONS
from oeiswb.expr.tree import INFINITY, Node, node, plus
from oeiswb.expr.values import Evaluator

from .notation import function_named
from .text import InWords, Printed

# These take fractions or series. SymPy itself computes every other function.
OPERATORS = {"Mod": "mod", "And": "and", "Or": "or"}
OPERATORS |= {f.sympy or name: name for name, f in FUNCTIONS.items() if f.rational}
CONSTANTS = {sympy.pi: "pi", sympy.E: "e", sympy.EulerGamma: "euler"}


def folded(op, parts, empty):
    return reduce(lambda left, right: node(op, left, right), parts) if parts else empty


class InSympy(Printed):
    """Only the equations, their initial values and the indexing are used."""

    def __init__(self, formula, library):
        self.extent, *self.conventions = formula.indexing.split("; ")
        self.functions, self.library = {}, library
        self.letters = [clause.name for clause in formula.clauses]
        self.name = self.letters[0]
        for letter in self.letters:
            equation, initial = formula.to_sympy(letter), formula.initial_values(letter)
            self.functions[letter] = self.defined(letter, equation, initial)

    def defined(self, letter, equation, initial):
        left, right = self.tree(equation.lhs), self.tree(equation.rhs)
        x = sympy.Symbol("x")
        if initial and equation.has(sympy.Function(letter)(x)):
            series = sympy.Function(letter)(x)
            at_zero = (series.diff(x, m).subs(x, 0) for m in range(len(initial)))
            first = [initial[key] / sympy.factorial(m) for m, key in enumerate(at_zero)]
            return self.solved(letter, node("-", left, right), [Fraction(c) for c in first])
        if equation.lhs.func != sympy.Function(letter):
            return self.guarded(letter, None, self.implicit(letter, node("-", left, right)))
        known = {tuple(map(int, key.args)): self.tree(value) for key, value in initial.items()}

        def value(*cell):
            at = dict(zip(left.args, cell, strict=True))
            if left.args == ("x",):
                return Evaluator(self.functions).value(right, at)
            return self.number(known.get(cell, right), **at)

        return self.guarded(letter, None, value, conventions=False)

    def implicit(self, letter, difference):
        """Solve a linear equation for the cell (n, k), as that of a matrix inverse."""

        def value(n, k):
            def residual(trial):
                own = self.functions[letter]
                functions = {letter: lambda *cell: trial if cell == (n, k) else own(*cell)}
                return Evaluator(self.functions | functions).number(difference, n=n, k=k)

            return residual(0) / (residual(0) - residual(1))

        return value

    def loop(self, expr):
        op, inverse, empty = ("sum", "-", 0) if isinstance(expr, sympy.Sum) else ("prod", "/", 1)
        result = self.tree(expr.function)
        for limits in expr.limits:
            j, first, last = map(self.tree, limits)
            forwards = node(op, result, j, first, last)
            backwards = node(inverse, empty, node(op, result, j, plus(last, 1), plus(first, -1)))
            is_backwards = node("<", last, plus(first, -1))  # Karr's convention
            result = (
                forwards if last == INFINITY else node("cases", is_backwards, backwards, forwards)
            )
        return result

    def call(self, expr):
        name, args = type(expr).__name__, [self.tree(arg) for arg in expr.args]
        if name in ("listing", "described", "nth"):
            raise InWords(name)
        if name in OPERATORS and not isinstance(expr, AppliedUndef):
            return node(OPERATORS[name], *args)
        if not isinstance(expr, AppliedUndef):
            self.functions[f"sympy.{name}"] = lambda *values: Fraction(expr.func(*values).doit())
            return node(f"sympy.{name}", *args)
        if name == "iterate":
            args[0] = Node(self.named(args[0]))
        return node(self.named(name), *args)

    def named(self, name):
        if re.fullmatch(r"A\d{6}", name) and name not in self.functions:
            self.functions[name] = self.entry(name, self.library)
        return name if name in self.letters or name in self.functions else function_named(name)

    def tree(self, expr):
        if expr.is_Rational:
            return int(expr) if expr.is_Integer else node("/", expr.p, expr.q)
        if expr in (sympy.oo, sympy.true, sympy.false):
            return INFINITY if expr == sympy.oo else int(bool(expr))
        if expr in CONSTANTS:
            return CONSTANTS[expr]
        match expr:
            case sympy.Symbol():
                return expr.name
            case sympy.Add():
                return folded("+", [self.tree(arg) for arg in expr.args], 0)
            case sympy.Mul():  # a series may only be divided by x as a whole
                below = [arg for arg in expr.args if arg.is_Pow and arg.exp.is_negative]
                above = [self.tree(arg) for arg in expr.args if arg not in below]
                below = [self.tree(1 / arg) for arg in below]
                return node("/", folded("*", above, 1), folded("*", below, 1))
            case sympy.Pow():
                return node("^", *map(self.tree, expr.args))
            case sympy.Piecewise():
                parts = [self.tree(part) for pair in expr.args for part in pair.args[::-1]]
                return node("cases", *parts, node("/", 0, 0))
            case sympy.Rel():
                return node(expr.rel_op, *map(self.tree, expr.args))
            case sympy.Not():
                return node("==", self.tree(expr.args[0]), 0)
            case sympy.ITE():
                return node("cases", *map(self.tree, expr.args))
            case sympy.Sum() | sympy.Product():
                return self.loop(expr)
            case sympy.Limit(args=(inner, x, 0, _)):
                is_derivative = isinstance(inner, sympy.Derivative)
                series, m = (inner.expr, inner.derivative_count) if is_derivative else (inner, 0)
                m = self.tree(sympy.S.Zero + m)
                return node("*", node("factorial", m), node("coeff", self.tree(series), x.name, m))
            case sympy.Derivative():
                times = range(expr.derivative_count)
                return reduce(lambda f, _: node("diff", f, "x"), times, self.tree(expr.expr))
        return self.call(expr)
