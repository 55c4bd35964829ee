"""A limit on all the work of a formula. Without one, each of its sums has a limit of its own."""

from collections.abc import Callable
from contextvars import ContextVar
from typing import Any, TypeVar

from oeiswb.core.errors import TooLargeError
from oeiswb.core.integers import expect_steps

T = TypeVar("T")


class Budget:
    """So many steps, shared by everything that is `run` on it. A step is about one operation.

    >>> from oeiswb.expr.expressions import expression
    >>> Budget(1000).run(expression("sum(sum(1, j, 1, n), k, 1, n)", ("n",)), 100)
    Traceback (most recent call last):
    oeiswb.core.errors.TooLargeError: the formula would take more than 1,000 steps in all. ...
    """

    def __init__(self, steps: int) -> None:
        self._allowed, self.spent = steps, 0
        self.price = 1  # of a step, which is higher while the operations are on balls

    def spend(self, steps: int) -> None:
        """Count work before it is done, and refuse what is too much."""
        self.spent += steps * self.price
        if self.spent > self._allowed:
            raise TooLargeError(
                f"the formula would take more than {self._allowed:,} steps in all. "
                "Raise the limit with --max-steps."
            )

    def run(self, compute: Callable[..., T], *args: Any) -> T:
        """Call a function. The formulas that it evaluates draw on this budget."""
        token = _current.set(self)
        try:
            return compute(*args)
        finally:
            _current.reset(token)


_current: ContextVar[Budget | None] = ContextVar("budget", default=None)


def at_price(price: int, compute: Callable[..., T], *args: Any) -> T:
    """Call a function, each of whose steps counts as so many."""
    if not (budget := _current.get()):
        return compute(*args)
    before, budget.price = budget.price, max(price, budget.price)
    try:
        return compute(*args)
    finally:
        budget.price = before


def spend(rounds: int, steps_each: int, what: str) -> None:
    """Announce a loop. It must keep to the limit on steps, and to the budget if there is one."""
    expect_steps(rounds - 1, what)
    if rounds > 0 and (budget := _current.get()):
        budget.spend(rounds * steps_each)
