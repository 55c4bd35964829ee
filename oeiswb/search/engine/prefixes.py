"""Searching on a target's first terms, and then checking the results on all of them.

This bounds the work on a long target. It also finds near misses: a rule that one wrong term hides
from a screen can still be found from the terms before that one.
"""

from collections.abc import Iterable, Sequence

from oeiswb.recipes.tree import uncached_sources
from oeiswb.search.engine.judge import assess
from oeiswb.search.engine.running import Engine
from oeiswb.search.sources import SourceIndex
from oeiswb.search.target import Target, Verdict

_CARRIED = 3  # recipes of one prefix that are checked on all the terms


def carry(source_index: SourceIndex, target: Target, verdicts: Iterable[Verdict]) -> None:
    """Check on all of a target's terms some recipes that were accepted for its first terms."""
    for verdict in verdicts:
        if not target.verdicts.get(verdict.recipe) and (
            whole := assess(source_index, target, verdict.recipe)
        ):
            score = max(verdict.score, whole.score - verdict.doubt)
            target.accept(
                whole._replace(
                    score=score,
                    remark=verdict.remark,
                    origin=verdict.origin,
                    doubt=verdict.doubt,
                    restated=verdict.restated,
                )
            )


def carry_from(source_index: SourceIndex, target: Target, part: Target) -> None:
    """Check on all of a target's terms the best recipes for a part of them."""
    # A source that was written out from some terms says nothing about the others.
    named = [verdict for verdict in part.ranked() if not uncached_sources(verdict.recipe)]
    carry(source_index, target, named[:_CARRIED])


def seek_near_misses(engine: Engine, prefixes: Sequence[tuple[Target, int]]) -> None:
    """Explain so many first terms of each target, and record where those recipes break."""
    starts = [target.start(length) for target, length in prefixes]
    engine.run(starts)
    for (target, _), start in zip(prefixes, starts, strict=True):
        carry_from(engine.context.source_index, target, start)
        start.forget()
