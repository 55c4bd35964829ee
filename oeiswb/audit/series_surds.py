"""Series with a square root of a number in them, such as exp(2*x)*cosh(sqrt(3)*x)/sqrt(3).

A value is a pair (f, g) for f + g*sqrt(d), with one d for the whole formula.
"""

from collections.abc import Callable
from fractions import Fraction
from math import prod
from typing import TypeAlias

from oeiswb.audit.series_functions import hypergeometric
from oeiswb.audit.verdict import NO_VALUE, Uncheckable
from oeiswb.expr.laurent import Laurent, Value, added, applied, divided, negated, times
from oeiswb.expr.rationals import flint, root
from oeiswb.expr.tree import Expr, Node, node, walk

Pair: TypeAlias = tuple[Value, Value]

_LARGEST = 10**9  # number under a root
_HIGHEST_POWER = 12


def _radicand(expr: Expr) -> int | None:
    match expr:
        case Node("sqrt", (int(d),)) | Node("^", (int(d), Node("/", (1, 2)))) if 0 < d < _LARGEST:
            return d
    return None


def surd_of(expr: Expr) -> int | None:
    """Return the squarefree d > 1 such that every root of a number is a multiple of sqrt(d)."""
    radicands = filter(None, map(_radicand, walk(expr)))
    cores = {prod(int(p) for p, e in flint().fmpz(d).factor() if e % 2) for d in radicands} - {1}
    return min(cores) if len(cores) == 1 else None


class Surds:
    """Computes in the series over Q(sqrt(d)). `plain` expands the parts without that root."""

    def __init__(self, d: int, plain: Callable[[Expr], Value], length: int) -> None:
        self._d, self._plain, self._length = d, plain, length

    def series(self, expr: Expr) -> Laurent:
        """Expand a formula in which the roots cancel."""
        f, g = self._pair(expr)
        if not isinstance(f, Laurent) or (g.poly if isinstance(g, Laurent) else g):
            raise Uncheckable(NO_VALUE)
        return f.cut(g.order) if isinstance(g, Laurent) else f

    def _times(self, u: Pair, v: Pair) -> Pair:
        rational = added(times(u[0], v[0]), times(self._d, times(u[1], v[1])))
        return rational, added(times(u[0], v[1]), times(u[1], v[0]))

    def _over(self, u: Pair, v: Pair) -> Pair:
        conjugate = (v[0], negated(v[1]))
        (f, g), (norm, _) = self._times(u, conjugate), self._times(v, conjugate)
        return divided(f, norm), divided(g, norm)

    def _even_and_odd(self, g: Value, sign: int) -> tuple[Pair, Pair]:
        """Return cosh and sinh of g*sqrt(d), or cos and sin for the sign -1, as 0F1 series."""
        z = times(Fraction(sign * self._d, 4), times(g, g))
        even, odd = (hypergeometric([], [Fraction(b, 2)], z, self._length) for b in (1, 3))
        return (even, 0), (0, times(g, odd))

    def _pair(self, expr: Expr) -> Pair:
        if not isinstance(expr, Node) or not surd_of(expr):
            return self._plain(expr), 0
        if radicand := _radicand(expr):
            return 0, root(radicand // self._d, 2)
        if expr.op == "^" and isinstance(n := expr.args[1], int) and 0 < n <= _HIGHEST_POWER:
            result = base = self._pair(expr.args[0])
            for _ in range(n - 1):
                result = self._times(result, base)
            return result
        if expr.op == "-":
            return self._pair(node("+", expr.args[0], node("neg", expr.args[1])))
        match expr.op, [self._pair(arg) for arg in expr.args]:
            case "+", [u, v]:
                return added(u[0], v[0]), added(u[1], v[1])
            case "neg", [(f, g)]:
                return negated(f), negated(g)
            case "*", [u, v]:
                return self._times(u, v)
            case "/", [u, v]:
                return self._over(u, v)
            case "exp", [(f, g)]:
                even, odd = self._even_and_odd(g, 1)
                scale = applied(lambda s: s.exp(), f, 0) if f else 1
                return times(scale, even[0]), times(scale, odd[1])
            case "cosh" | "sinh" | "tanh" | "cos" | "sin" | "tan", [(0, g)]:
                even, odd = self._even_and_odd(g, 1 if expr.op.endswith("h") else -1)
                if expr.op.startswith("tan"):
                    return self._over(odd, even)
                return even if expr.op.startswith("cos") else odd
        raise Uncheckable(NO_VALUE)
