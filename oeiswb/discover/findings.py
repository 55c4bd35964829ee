"""Reading what the last sweep found, without sweeping: for pages and for drafts."""

from collections.abc import Iterable, Sequence
from typing import Generic, NamedTuple, TypeVar

from oeiswb.cache.relations import chosen_candidates, of_groups
from oeiswb.cache.store import Cache
from oeiswb.core.anumbers import anumber
from oeiswb.core.integers import at_least
from oeiswb.discover.discovery import Discovery
from oeiswb.discover.reporting import assemble
from oeiswb.discover.results import Candidate, Relation, Suspect
from oeiswb.kinds import chosen_groups
from oeiswb.search.kind import GROUPS

Finding = TypeVar("Finding", Suspect, Relation, Candidate)


class Page(NamedTuple, Generic[Finding]):
    """Some findings of a list, from place `start` (from 0) among the `total` that were kept."""

    items: list[Finding]
    start: int
    total: int


def last_sweep(cache: Cache) -> Discovery:
    """Return all that sweeps have stored. It is read once, and again after the cache changes.

    Before the first sweep, every list is empty.
    """

    def read() -> Discovery:
        with cache._snapshot():
            candidates = list(map(Candidate.from_json, chosen_candidates(cache) or ()))
            return assemble(cache, [], of_groups(cache, GROUPS), candidates)

    return cache._kept(last_sweep, read)


def page(
    found: Discovery,
    findings: Sequence[Finding],
    *,
    words: str = "",
    kinds: Iterable[str] = (),
    start: int = 0,
    count: int = 50,
) -> Page[Finding]:
    """Filter one of the lists of `found`, such as `found.lacking`, and return a part of it.

    A finding is kept if its group is in `kinds`, and it has all the `words` in its A-number,
    name, formula or recipe.
    """
    groups, wanted = chosen_groups(kinds), words.casefold().split()
    start, count = at_least(0, start, "The first place"), at_least(0, count, "The count")

    def has_words(finding: Finding) -> bool:
        if isinstance(finding, Candidate):
            title = finding.name
        else:
            title = f"{anumber(finding.number)} {found.names.get(finding.number, '')}"
        text = f"{title} {finding.formula} {finding.recipe_text}".casefold()
        return all(word in text for word in wanted)

    kept = [f for f in findings if f.kind in groups and (not wanted or has_words(f))]
    return Page(kept[start : start + count], start, len(kept))
