"""The plain rules that a short source may follow: "1, -1, then zeros" needs no entry.

An edge of a table, or a factor of it, is known to a dozen terms or so. These guesses are made for
so few terms, and are quick. Each must predict some terms that it was not fitted to.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from oeiswb.core.errors import OverLimitError
from oeiswb.guess import few_terms
from oeiswb.recipes.tree import Listed, Recipe, call
from oeiswb.search.evidence.costs import recipe_cost
from oeiswb.search.evidence.prices import SPARE_TERMS
from oeiswb.search.evidence.prices.recurrences import (
    MOST_ZEROS_IN_SHORT_SOURCE,
    SPARE_IN_SHORT_SOURCE,
)

_MOST_TERMS = 40


class PlainRule(NamedTuple):
    """A recipe without entries, how many first terms it was `fitted` to, and its cost in bits."""

    recipe: Recipe
    fitted: int
    cost: float


def _priced(recipe: Recipe, fitted: Sequence[int]) -> PlainRule:
    return PlainRule(recipe, len(fitted), recipe_cost(recipe, lambda _: 0.0))


@lru_cache(1 << 14)
def _plain_rule(terms: tuple[int, ...]) -> PlainRule | None:
    if closed := few_terms.closed_form(terms, SPARE_IN_SHORT_SOURCE):
        (form, fitted, _), skipped = closed
        recipe, head = call("formula", form), Listed(terms[:skipped])
        return _priced(call("prepend", head, recipe) if skipped else recipe, fitted)
    guess = few_terms.periodic(terms) or few_terms.constant_coefficients(terms, SPARE_TERMS)
    if not guess and terms.count(0) <= MOST_ZEROS_IN_SHORT_SOURCE:
        guess = few_terms.polynomial_coefficients(terms, SPARE_TERMS)
    if not guess:
        return None
    start = Listed(terms[: len(guess.rule.initial)])
    return _priced(call("recurrence", guess.rule.tree(), start), guess.fitted)


def plain_rule(terms: Sequence[int]) -> PlainRule | None:
    """Guess a plain rule for some first terms. Only the first forty are looked at.

    >>> print(plain_rule([1, -1, 0, 0, 0, 0, 0]).recipe)
    prepend([1, -1], formula("0"))
    >>> print(plain_rule([1, 3, 7, 15, 31, 63]).recipe)
    formula("2^n - 1")
    >>> print(plain_rule([1, 1, 3, 7, 17, 41, 99, 239]).recipe)
    recurrence("2*a(n-1) + a(n-2)", [1, 1])
    >>> plain_rule([2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37]) is None
    True
    """
    if len(terms) <= SPARE_IN_SHORT_SOURCE:
        return None
    try:
        return _plain_rule(tuple(terms[:_MOST_TERMS]))
    except OverLimitError:  # a rule that is too long for a recipe is not plain
        return None
