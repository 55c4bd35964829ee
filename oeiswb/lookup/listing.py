"""A recipe's first terms as they are computed, with what a reader should know about them."""

from collections.abc import Iterator
from time import monotonic

from oeiswb.cache.store import Cache
from oeiswb.core.errors import UnknownTermError
from oeiswb.core.progress import SILENT, Progress
from oeiswb.core.sequence import Seq
from oeiswb.entries.indexing import indexing_of
from oeiswb.entries.renumbering import counted_from
from oeiswb.entries.shape import Indexing
from oeiswb.recipes.evaluate import evaluate
from oeiswb.recipes.offsets import offset_of
from oeiswb.recipes.tree import Entry, Recipe, sources, undropped

# Terms are held back at first, so that a quick request gives its terms or an error, not both.
_HELD_SECONDS = 1.0
_HELD_TERMS = 10_000


def indexing_for(cache: Cache | None, recipe: Recipe) -> Indexing:
    """Return a recipe's own offset, or else its entry's. A whole entry also keeps its shape."""
    (whole, skipped), offset = undropped(recipe), offset_of(recipe)
    known = Indexing()
    if cache is not None and isinstance(whole, Entry) and not skipped:
        known = indexing_of(cache, whole.number)
    return counted_from(known, offset)


class Listing:
    """Up to `wanted` terms. `computed` are the sources that come from the starter set.

    The `first_index` is the offset of the recipe or the entry. If it has none, that is 1.
    `indexing` also has an entry's shape.
    After `blocks`, `count` is the number of terms and `stop` says why there are fewer, if so.
    A `longer` sequence that begins with the recipe's terms is listed in their place.
    """

    def __init__(
        self,
        cache: Cache,
        recipe: Recipe,
        wanted: int,
        progress: Progress = SILENT,
        longer: Seq | None = None,
    ) -> None:
        self.recipe, self.wanted, self._progress = recipe, wanted, progress
        self.sequence = evaluate(recipe, cache) if longer is None else longer
        self.indexing = indexing_for(cache, recipe)
        self.first_index = 1 if self.indexing.offset is None else self.indexing.offset
        self.computed = cache.computed(sources(recipe))
        self.count = 0
        self.stop: UnknownTermError | None = None

    def blocks(self) -> Iterator[list[int]]:
        """Yield the terms, some at a time. It is an error if not even the first can be had."""
        held: list[int] = []
        until = monotonic() + _HELD_SECONDS
        try:
            for block in self.sequence.blocks(self.wanted):
                held += block
                self.count += len(block)
                if held and (self.count > _HELD_TERMS or monotonic() > until):
                    self._progress.update("Computing terms", self.count, self.wanted)
                    yield held
                    held = []
        except UnknownTermError as stop:
            if not self.count:
                raise type(stop)(f"Term 1 cannot be computed: {stop}") from None
            self.stop = stop
        if held:
            yield held
