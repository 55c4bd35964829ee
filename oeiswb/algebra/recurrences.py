"""What every recurrence of a sequence has: initial values, a first index, and a rule for a(n)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

from oeiswb.core.errors import NO_VALUE, UndefinedTermError
from oeiswb.core.integers import brief
from oeiswb.expr.parameters import compiled
from oeiswb.expr.polynomial_trees import Number
from oeiswb.expr.tree import Expr, Node


def earlier(lag: int) -> Expr:
    """Return the tree of a(n - lag)."""
    return Node("a", (Node("-", ("n", lag)),))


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
        for count in counts:
            places = range(count, min(count + checked, len(values)))
            if all(gives(rule, first + k, values[k], values[:k], first) for k in places):
                return self.with_initial(values[:count])
        return None
