"""What a guesser of recurrences returns. Its terms are a(1), a(2), ..., at the places 0, 1, ..."""

from collections.abc import Sequence
from typing import Generic, NamedTuple, TypeVar

from oeiswb.algebra.linear_recurrences import LinearRecurrence
from oeiswb.expr.polynomial_trees import Number

Rule = TypeVar("Rule")


class Guess(NamedTuple, Generic[Rule]):
    """A rule, and the places of the terms that it was `fitted` to, which are no evidence for it.

    `failures` are the places where its equation was seen not to hold. Whether those are irregular
    first terms or mistakes is for the caller to judge.
    """

    rule: Rule
    fitted: Sequence[int]
    failures: Sequence[int] = ()


def past_early_failures(
    rule: LinearRecurrence, terms: Sequence[Number], failures: Sequence[int]
) -> LinearRecurrence:
    """Give a rule its initial values, up to the last failure in the first half of the terms."""
    count = max((k + 1 for k in failures if 2 * k < len(terms)), default=rule.order)
    return rule.with_initial(terms[:count])
