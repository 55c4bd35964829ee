"""From the verdicts on an entry to the rows that are stored and reported."""

from collections.abc import Iterator

from oeiswb.cache.relations import Stored
from oeiswb.cache.stamps import fingerprint
from oeiswb.cache.store import Cache
from oeiswb.core.integers import to_text
from oeiswb.discover.suspects import suspicion
from oeiswb.recipes.formulas.layouts import term_name
from oeiswb.recipes.tree import sources
from oeiswb.search.engine.selection import different
from oeiswb.search.engine.stating import indexed_as, stated
from oeiswb.search.evidence.prices import LONG_AGREEMENT, SWEEP_THRESHOLD
from oeiswb.search.evidence.prices.terms import MAX_TERM_BITS
from oeiswb.search.target import Target, Verdict


def _is_strong(verdict: Verdict) -> bool:
    """Ask more than `explain` does, since a sweep has many thousands of chances to be misled.

    The paper's arrays must also agree beyond their edges, and so must a recipe that breaks.
    """
    must_be_long = verdict.origin.group == "paper" or (
        verdict.first_difference and not verdict.lone
    )
    long = verdict.compared > LONG_AGREEMENT
    return verdict.score >= SWEEP_THRESHOLD and (long or not must_be_long)


def _prefer_a_suspect(target: Target) -> None:
    """Drop the matches that pay more for one term than it costs to call that term a typo."""
    near = [verdict.score for verdict in target.ranked(whole=False) if suspicion(target, verdict)]
    for match in target.ranked() if near else ():
        if match.score < max(near) - MAX_TERM_BITS / 2 or match.compared < len(target.terms):
            target.verdicts[match.recipe] = None


def _matches(cache: Cache, target: Target) -> list[Verdict]:
    """Return the matches that say different things, and then the best of each other kind."""
    chosen = different(cache, target)
    for verdict in target.ranked():
        if all(verdict.origin.group != other.origin.group for other in chosen):
            chosen.append(verdict)
    return chosen


def _breaks(target: Target) -> list[Verdict]:
    """Return the likeliest suspect, or else the longest agreement that breaks."""
    near = target.ranked(whole=False)
    return [max(near, key=lambda v: (suspicion(target, v), v.compared))] if near else []


def row_of(cache: Cache, target: Target, verdict: Verdict, rank: int) -> Stored:
    """State a verdict on an entry, and weigh it if it is a suspect."""
    assert target.number is not None
    used, formula = sources(verdict.recipe), stated(cache, verdict.recipe, target.number)
    row = Stored(
        target.number,
        verdict.origin.group,
        rank,
        verdict.origin.name,
        str(indexed_as(verdict.recipe, formula)),
        formula.text,
        formula.indexing,
        verdict.remark,
        tuple(used),
        verdict.score,
        verdict.compared,
        max(0, len(target.terms) - verdict.compared),
        0.0,
        fingerprint(cache, (target.number, *used)),
        unsorted_at=verdict.unsorted_at,
    )
    if not verdict.first_difference:
        return row
    row = row._replace(
        first_difference=verdict.first_difference,
        has=to_text(target.terms[verdict.first_difference - 1]),
        value=None if verdict.value is None else to_text(verdict.value),
    )
    if not (points := suspicion(target, verdict)):
        return row
    later = len(target.terms) - verdict.first_difference
    place = term_name(formula.clauses[0], verdict.first_difference, cache)
    return row._replace(priority=points, place=place, unchecked=later)


def outcome(cache: Cache, target: Target) -> Iterator[Stored]:
    """Yield an entry's matches, best first. Failing those, a doubtful one or a near miss."""
    for recipe, verdict in target.verdicts.items():
        if verdict and not _is_strong(verdict):
            target.verdicts[recipe] = None
    if any(target.verdicts.values()):
        _prefer_a_suspect(target)
        chosen = _matches(cache, target) or target.doubtful()[:1] or _breaks(target)
        for rank, verdict in enumerate(chosen):
            yield row_of(cache, target, verdict, rank)
