"""Explaining in their turn the sources that an array's recipe had to write out."""

from dataclasses import replace

from oeiswb.kinds import all_kinds
from oeiswb.recipes.tree import Argument, Call, Listed, Recipe, replaced, uncached_sources
from oeiswb.search.context import Context
from oeiswb.search.engine.judge import judge
from oeiswb.search.engine.running import Engine
from oeiswb.search.evidence.prices import CERTAIN
from oeiswb.search.evidence.surprise import is_degenerate
from oeiswb.search.kind import Proposal
from oeiswb.search.target import Target


def _recipe_for(context: Context, source: Listed) -> Recipe | None:
    inner = Target(source.terms)
    if not is_degenerate(source.terms):
        Engine(replace(context, deep=False), all_kinds()).run([inner])
    return next((v.recipe for v in inner.ranked() if not uncached_sources(v.recipe)), None)


def explain_written_sources(context: Context, target: Target) -> None:
    """If the best recipe writes out its sources, search for those, and judge the whole again.

    A source that is not cached may still follow a rule, or be a transform of one that is cached.
    """
    best = next(iter(target.ranked()), None)
    if best is None or best.score < CERTAIN:
        return
    recipe: Argument = best.recipe
    for source in dict.fromkeys(uncached_sources(best.recipe)):
        if (found := _recipe_for(context, source)) is None:
            return
        recipe = replaced(recipe, source, found)
    if isinstance(recipe, Call):
        judge(context.source_index, target, Proposal(recipe, origin=best.origin))
