"""`discover`: what a few sources give. The sweep of the whole cache is in `sweep`."""

from collections.abc import Collection, Iterable, Sequence
from itertools import chain, zip_longest

from oeiswb.cache.store import Cache
from oeiswb.core.errors import InputError
from oeiswb.core.inputs import SequenceLike
from oeiswb.core.integers import at_least
from oeiswb.core.progress import SILENT, Progress
from oeiswb.discover.discovery import Discovery
from oeiswb.discover.family import family_of
from oeiswb.discover.forward import Catalogue
from oeiswb.discover.reporting import assemble
from oeiswb.kinds import chosen_groups
from oeiswb.recipes.coerce import as_recipes
from oeiswb.recipes.evaluate import evaluate
from oeiswb.recipes.tree import Entry, Recipe
from oeiswb.recipes.tree import sources as entries_in
from oeiswb.search.sources import SourceIndex

PAPER_SOURCES = (27, 1477, 40, 45, 79, 244)


def _search(
    cache: Cache, given: Sequence[Recipe], groups: Collection[str], top: int, progress: Progress
) -> Discovery:
    """Take the relatives of the sources that are tables first, and then the paper's arrays."""
    with cache._snapshot():
        source_index = SourceIndex.of(cache)
        for source in given:
            if evaluate(source, cache).prefix(2).stop:
                raise InputError(
                    f"The source {source} has fewer than two terms. "
                    "Write a list as one argument, as in 1,3,7,15."
                )
        numbers = [source.number for source in given if isinstance(source, Entry)]
        families = [own for n in numbers if (own := family_of(source_index, n, groups))]
        rows = [row for family in families for row in family.rows]
        in_turn = chain.from_iterable(zip_longest(*(family.candidates for family in families)))
        candidates = list(filter(None, in_turn))[:top]
        if "paper" in groups:
            catalogue = Catalogue(source_index, given, progress)
            known = {row.target for row in rows if row.is_match}
            rows += [row for row in catalogue.rows if row.target not in known]
            # An editor would refuse a table's terms poured into another array.
            if len(families) < len(given):
                candidates += catalogue.candidates(top - len(candidates))
        relatives = [relative for family in families for relative in family.relatives]
        return assemble(cache, list(given), rows, candidates, relatives)


def discover(
    cache: Cache,
    sources: SequenceLike | Iterable[SequenceLike] = (),
    *,
    top: int = 20,
    fetch: bool = False,
    progress: Progress = SILENT,
    kinds: str | Iterable[str] = (),
) -> Discovery:
    """Apply every family and order to some sources, by default the paper's six.

    The result has the cached entries that come out, those that nearly do, and `top` candidates.
    For an entry that is a table, it also has the table's rule and its relatives: its sums,
    columns, mirror image and inverse. `kinds` names some of the groups: paper, tables, lines and
    sequences.
    With `fetch`, the b-files of all these entries are downloaded, and everything is checked again.

    >>> from oeiswb import Cache
    >>> found = discover(Cache(), ["A000040"], top=1, kinds=["paper"])
    >>> sorted((m.number, str(m.recipe)) for m in found.matches)
    [(37126, 'reluctant(A000040)'), (104887, 'reverse_reluctant(A000040)')]
    """
    top, groups = at_least(0, top, "The number of candidates"), chosen_groups(kinds)
    given = list(dict.fromkeys(as_recipes(sources))) or list(map(Entry, PAPER_SOURCES))
    if fetch:
        from oeiswb.remote.fetch import fetch_bfiles

        fetch_bfiles(cache, sorted({n for s in given for n in entries_in(s)}), progress=progress)
        mentioned = _search(cache, given, groups, 0, progress).names
        fetch_bfiles(cache, sorted(mentioned), progress=progress)
    return _search(cache, given, groups, top, progress)
