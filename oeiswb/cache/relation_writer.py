"""Storing the relations of a sweep, one range of A-numbers at a time."""

from collections.abc import Sequence

from sqlalchemy import delete, insert

from oeiswb.cache.relations import Stored
from oeiswb.cache.schema import relation_sources, relations
from oeiswb.cache.store import Cache
from oeiswb.cache.transaction import transaction
from oeiswb.core.progress import Progress


def replace_relations(
    cache: Cache, span: range, found: Sequence[Stored], progress: Progress
) -> None:
    """Replace the relations of the entries in a range, in one transaction."""
    rows = [{c.name: getattr(stored, c.name) for c in relations.columns} for stored in found]
    uses = [{"source": n, "target": stored.target} for stored in found for n in stored.sources]
    with transaction(cache.path, progress) as db:
        for table, new in ((relations, rows), (relation_sources, uses)):
            db.execute(delete(table).where(table.c.target.between(span.start, span.stop - 1)))
            if new:
                db.execute(insert(table), new)
