"""Explaining parts of a target, such as every second term, each by a rule of its own."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from oeiswb.recipes.tree import Recipe
from oeiswb.search.context import Context
from oeiswb.search.engine.running import Engine
from oeiswb.search.evidence.surprise import is_degenerate
from oeiswb.search.kind import Kind
from oeiswb.search.plain_rules import plain_rule
from oeiswb.search.target import Target

_MOST_EFFORT = 15.0


def rule_for(
    context: Context, kinds: Iterable[type[Kind[Any]]], terms: Sequence[int]
) -> Recipe | None:
    """Return the best rule that some kinds find for these terms alone."""
    if is_degenerate(terms):
        plain = plain_rule(terms)
        return plain.recipe if plain and 2 * plain.fitted < len(terms) else None
    part = Target(terms)
    Engine(replace(context, deep=False), kinds, _MOST_EFFORT).run([part])
    return next((verdict.recipe for verdict in part.ranked() if not verdict.doubt), None)
