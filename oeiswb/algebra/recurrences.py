"""What every recurrence of a sequence has: initial values, a first index, and a rule for a(n)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

from oeiswb.core.errors import NO_VALUE, UndefinedTermError
from oeiswb.core.integers import brief
from oeiswb.expr.expressions import MAX_LENGTH
from oeiswb.expr.parameters import as_expression, compiled
from oeiswb.expr.polynomial_trees import Number
from oeiswb.expr.tree import Expr, Node

_MOST_DEPTH = 104  # a sum of a hundred terms is about the deepest tree that a rule may be


def earlier(lag: int) -> Expr:
    """Return the tree of a(n - lag)."""
    return Node("a", (Node("-", ("n", lag)),))


def _depth(expr: Expr) -> int:
    level, depth = [expr], 0
    while level := [part for own in level if isinstance(own, Node) for part in own.args]:
        depth += 1
    return depth


def within_limits(rule: Expr) -> bool:
    """Tell whether a rule is short enough to be computed from, and to stand in a recipe."""
    if _depth(rule) > _MOST_DEPTH:
        return False
    return len(as_expression(rule, "RecurrenceRule").text) <= MAX_LENGTH


def value_of(rule: Expr, n: int, terms: Sequence[Number] = (), first: int = 1) -> Number:
    """Compute a rule in n, which may use these earlier terms a(first), a(first + 1), ..."""

    def a(index: int) -> Number:
        if not 0 <= index - first < len(terms):
            raise UndefinedTermError(f"a({brief(index)}) is not among the earlier terms.")
        return terms[index - first]

    return compiled(rule, "RecurrenceRule").fraction(n, (a,))


def gives(rule: Expr, n: int, term: Number, terms: Sequence[Number] = (), first: int = 1) -> bool:
    """Tell whether a rule is defined at n, and has this value there."""
    try:
        return value_of(rule, n, terms, first) == term
    except NO_VALUE:
        return False


@dataclass(frozen=True, kw_only=True)
class Recurrence:
    """The `initial` values are a(first), a(first + 1), ..., and the rule gives all later terms."""

    initial: tuple[Number, ...] = ()
    first: int = 1

    def tree(self) -> Expr:
        """Return what a(n) equals, in n and earlier terms."""
        raise NotImplementedError

    @property
    def valid_from(self) -> int:
        """Return the index from which the rule holds."""
        return self.first + len(self.initial)

    def with_initial(self, values: Sequence[Number]) -> Self:
        """Return the same rule with other initial values."""
        return replace(self, initial=tuple(values))

    def terms(self, count: int) -> list[Number]:
        """Return the first terms. Raise `UndefinedTermError` where the rule gives none."""
        rule, found = self.tree(), list(self.initial[:count])
        while len(found) < count:
            found.append(value_of(rule, self.first + len(found), found, self.first))
        return found

    def started(self, values: Sequence[Number], counts: range, checked: int = 6) -> Self | None:
        """Take the fewest initial values after which the rule gives so many more of the values."""
        rule, first = self.tree(), self.first
        for count in counts if within_limits(rule) else ():
            places = range(count, min(count + checked, len(values)))
            if all(gives(rule, first + k, values[k], values[:k], first) for k in places):
                return self.with_initial(values[:count])
        return None
