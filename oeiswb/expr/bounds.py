"""Proving that an index stays within a sequence or a table.

A source is 0 outside its range, and its formula is not. So the formula may replace the source
only where the index is sure to be in range. The proof is Fourier and Motzkin's elimination: in a
linear form, replace the innermost variable by whichever of its ends makes the form smaller.
"""

from fractions import Fraction
from typing import NamedTuple

from oeiswb.expr.arithmetic import Summands, summands, total
from oeiswb.expr.simplify import is_whole, simplified
from oeiswb.expr.tree import INFINITY, Expr, Node, node, plus

_NEVER_NEGATIVE = {"abs", "gcd", "lcm", "isqrt", "hammingweight", "digitsum", "valuation"}
_KEEP_SIGN = {"*", "/", "min", "max", "xor", "bitand", "bitor", "binomial"}


class Scope(NamedTuple):
    """Variables with their first and last values, outermost first, and trees known to be >= 0.

    >>> from oeiswb.expr.tree import parsed
    >>> triangle = Scope().with_range("n", 0, INFINITY).with_range("k", 0, "n")
    >>> triangle.proves(parsed("n - k")), triangle.proves(parsed("k - 1"))
    (True, False)
    >>> triangle.given(parsed("k != 0")).proves(parsed("k - 1"))
    True
    """

    ranges: tuple[tuple[str, Expr, Expr], ...] = ()
    facts: tuple[Expr, ...] = ()

    def with_range(self, variable: str, first: Expr, last: Expr) -> "Scope":
        """Add a variable."""
        return self._replace(ranges=(*self.ranges, (variable, first, last)))

    def given(self, test: Expr) -> "Scope":
        """Add what a test between integers says."""
        scope = self
        match test:
            case Node("and", parts):
                for part in parts:
                    scope = scope.given(part)
            case Node("<" | "<=" | ">" | ">=" | "!=" as op, (left, right)) if is_whole(test):
                gaps = node("-", left, right), node("-", right, left)
                gap = next(filter(self.proves, gaps), None) if op == "!=" else gaps[op[0] == "<"]
                if gap is not None:
                    fact = gap if op in ("<=", ">=") else plus(gap, -1)
                    scope = self._replace(facts=(*self.facts, fact))
        return scope

    def proves(self, index: Expr) -> bool:
        """Tell whether an integer is sure to be at least 0."""
        # Being an integer, it is enough that it exceeds -1.
        lowest = (self._lowest(node("-", index, fact)) for fact in (0, *self.facts))
        return any(value is not None and value > -1 for value in lowest)

    def _lowest(self, expr: Expr) -> Fraction | int | None:
        terms: Summands = {}
        for part, factor in summands(simplified(expr)).items():
            bound = self._linear_bound(part, below=factor > 0)
            if bound is None:
                return None
            summands(bound, factor, terms)
        if not all(part == 1 or isinstance(part, str) for part in terms):
            return self._lowest(total(terms))
        for variable, first, last in reversed(self.ranges):
            if factor := terms.pop(variable, 0):
                if (end := first if factor > 0 else last) == INFINITY:
                    return None
                return self._lowest(total(summands(simplified(end), factor, terms)))
        return terms.get(1, 0) if set(terms) <= {1} else None

    def _linear_bound(self, part: Expr, below: bool) -> Expr | None:
        """Bound a summand from below or from above by something simpler."""
        match part:
            case int() | str():
                return part
            case Node("floor", (Node("/", (top, int(bottom))),)) if bottom > 0 and is_whole(top):
                return simplified(node("/", plus(top, 1 - bottom if below else 0), bottom))
            case Node("floor" | "^", (inner, *_)) if below and self._at_least_zero(inner):
                return 0
            case Node("mod", (_, modulus)) if below and self._at_least_zero(modulus):
                return 0
            case Node(op, args) if below and op in _NEVER_NEGATIVE | _KEEP_SIGN:
                return 0 if op in _NEVER_NEGATIVE or all(map(self._at_least_zero, args)) else None
        return None

    def _at_least_zero(self, expr: Expr) -> bool:
        return (lowest := self._lowest(expr)) is not None and lowest >= 0
