"""Storing the dumps. Given both, each entry's row is written once and not twice."""

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from operator import itemgetter

from sqlalchemy import delete

from oeiswb.cache import schema
from oeiswb.cache.writer import Writer
from oeiswb.core.progress import Progress
from oeiswb.formats.dumps import dump_date, read_dump
from oeiswb.formats.records import Record
from oeiswb.formats.sniff import Format
from oeiswb.formats.text import Text

_ROWS_PER_REPORT = 2000


@dataclass
class Dump:
    """An open `stripped` or `names` dump. Storing it fills in `rows` and `problems`."""

    kind: Format
    text: Text
    location: str
    rows: int = 0
    problems: list[str] = field(default_factory=list)


def _records(dump: Dump, progress: Progress) -> Iterator[Record]:
    task, text = f"Storing {dump.kind}", dump.text
    for record in read_dump(text.lines(), dump.kind == "names", dump.problems.append):
        if dump.rows % _ROWS_PER_REPORT == 0:
            progress.update(task, text.position(), text.size)
        dump.rows += 1
        yield record
    progress.update(task, text.size, text.size)


def store_dumps(writer: Writer, dumps: Sequence[Dump], progress: Progress) -> None:
    """Store one dump, or one of each kind. Rows that are out of order only cost time."""
    origins = {}
    for dump in dumps:
        # Whatever the server last said of this dump no longer describes what is stored.
        stale = schema.downloads.c.path == f"/{dump.kind}.gz"
        writer.db.execute(delete(schema.downloads).where(stale))
        origins[dump.kind] = writer.origin(dump.kind, dump.location, dump_date(dump.text.head))
    records = heapq.merge(*(_records(dump, progress) for dump in dumps), key=itemgetter(0))
    writer.put_records(records, origins.get("stripped") or origins["names"])
