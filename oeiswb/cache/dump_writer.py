"""Storing the dumps. Given both, each entry's row is written once and not twice."""

from collections.abc import Sequence
from contextlib import closing

from sqlalchemy import delete

from oeiswb.cache import schema
from oeiswb.cache.dump_reader import Dump, dump_batches
from oeiswb.cache.writer import Writer
from oeiswb.core.progress import Progress
from oeiswb.formats.dumps import dump_date


def store_dumps(writer: Writer, dumps: Sequence[Dump], progress: Progress) -> None:
    """Store one dump, or one of each format. Rows that are out of order only cost time."""
    origins = {}
    for dump in dumps:
        # Whatever the server last said of this dump no longer describes what is stored.
        stale = schema.downloads.c.path == f"/{dump.format}.gz"
        writer.db.execute(delete(schema.downloads).where(stale))
        origins[dump.format] = writer.origin(dump.format, dump.location, dump_date(dump.text.head))
    with closing(dump_batches(dumps, progress)) as batches:
        for batch in batches:
            writer.put_batch(batch, origins.get("stripped") or origins["names"])
