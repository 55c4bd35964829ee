"""Rules that the terms nearly obey, and the slip of the hand that hides such a rule.

One wrong term keeps a rule from passing its screen. So the rule is sought on the first terms alone,
or on all rows of a table but one, and is then checked on everything.
"""

from dataclasses import replace
from itertools import accumulate, pairwise

from oeiswb.core.integers import to_text
from oeiswb.kinds import all_kinds
from oeiswb.lookup.nearby import nearly_containing
from oeiswb.lookup.runs import UNFILTERED, Run
from oeiswb.recipes.tree import Entry, dropped, uncached_sources
from oeiswb.search.context import Context
from oeiswb.search.engine.judge import assess, judge
from oeiswb.search.engine.prefixes import carry_from, seek_near_misses
from oeiswb.search.engine.running import Engine
from oeiswb.search.evidence.costs import recipe_cost
from oeiswb.search.evidence.prices import WELL_EXPLAINED_BITS
from oeiswb.search.evidence.prices.typos import (
    NEAR_AGREEMENT,
    SHORTEST_RULE_BITS,
    SPECIAL_TERMS,
    TYPO_BITS,
)
from oeiswb.search.kind import QUICK, Proposal
from oeiswb.search.sources import SourceIndex
from oeiswb.search.target import Origin, Target

_PREFIXES = (NEAR_AGREEMENT, 15, 21, 36)
# Costlier kinds propose from the first dozen terms anyway, so only shorter prefixes can help them.
_SHORT_PREFIX, _SHORT_EFFORT = 11, 40.0
_LOOKED_UP = 30
_ROWS_LEFT_OUT = slice(3, 10)


def _on_prefixes(context: Context, target: Target) -> None:
    count = len(target.terms)
    for length in sorted({*_PREFIXES, count - 1}, reverse=True):
        if NEAR_AGREEMENT <= length < count:
            effort = (
                _SHORT_EFFORT if length <= _SHORT_PREFIX and not target.is_known_table else QUICK
            )
            seek_near_misses(Engine(context, all_kinds(), effort), [(target, length)])


def _without_each_row(context: Context, target: Target) -> None:
    rows = list(pairwise(accumulate(target.widths, initial=0)))[_ROWS_LEFT_OUT]
    parts = [target.without(start, stop) for start, stop in rows if stop < len(target.terms)]
    Engine(context, all_kinds(["tables"]), QUICK).run(parts)
    for verdict in (verdict for part in parts for verdict in part.ranked()[:2]):
        proposal = Proposal(verdict.recipe, doubt=verdict.doubt, origin=verdict.origin)
        judge(context.source_index, target, proposal)


def _among_entries(source_index: SourceIndex, target: Target) -> None:
    """An entry that differs in a single term is worth naming, however early that term comes."""
    run = Run([to_text(term) for term in target.terms[:_LOOKED_UP]], signed=True)
    for near in nearly_containing(source_index.cache, run, UNFILTERED)[:1]:
        recipe = dropped(Entry(near.number), max(0, near.position - 1))
        verdict = assess(source_index, target, recipe) if near.position >= 1 else None
        lone = near.has is not None and near.differences <= 2
        if lone and verdict and verdict.first_difference and near.number != target.number:
            agreed = len(run.tokens) - near.differences
            score = sum(target.bits[:agreed]) - recipe_cost(recipe, source_index.fame)
            target.accept(
                verdict._replace(
                    score=max(score, verdict.score),
                    compared=max(agreed, verdict.compared),
                    origin=Origin(relates=True),
                )
            )


def _after_mending(context: Context, target: Target) -> None:
    """Where one term alone breaks some recipe, correct it and seek the plainest rule of all."""
    wrong = next((verdict for verdict in target.ranked(whole=False) if verdict.lone), None)
    if wrong and wrong.first_difference and wrong.value is not None and not target.fractions:
        mended = target.with_term(wrong.first_difference, wrong.value)
        Engine(context, all_kinds(), QUICK).run([mended])
        carry_from(context.source_index, target, mended)


def _drop_patches(target: Target) -> None:
    """Drop the matches that pay more to get one term right than it costs to call it a typo."""
    scores = [
        verdict.score + sum(target.bits[position - 1 : position]) - TYPO_BITS
        for verdict in target.ranked(whole=False)
        if verdict.lone and (position := verdict.first_difference or 0) > SPECIAL_TERMS
    ]
    if scores and max(scores) > target.best:
        for match in target.ranked():
            target.verdicts[match.recipe] = None


def may_hide_a_typo(target: Target) -> bool:
    """Tell whether terms that are in no entry have only long recipes, which may patch a slip.

    A guessed recurrence is no such risk: it must predict the terms that it was not fitted to.
    """
    if target.number is not None or target.fame or not (matches := target.ranked()):
        return False
    if uncached_sources(matches[0].recipe):
        return False  # it is long because it writes its source out
    cost = sum(target.bits) - target.best
    if matches[0].origin.group in ("paper", "tables"):
        return cost > TYPO_BITS + SHORTEST_RULE_BITS
    return cost > WELL_EXPLAINED_BITS and all(match.origin.relates for match in matches)


def seek(context: Context, target: Target) -> None:
    """Record a target's near misses, in place of any matches that are less likely than a typo."""
    context = replace(context, deep=False)
    _on_prefixes(context, target)
    _without_each_row(context, target)
    _among_entries(context.source_index, target)
    _after_mending(context, target)
    if may_hide_a_typo(target):
        _drop_patches(target)
