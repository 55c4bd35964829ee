"""Reading the dumps in batches. Large ones are read on a second core, while the first stores."""

import heapq
import os
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from operator import itemgetter
from typing import Any

from oeiswb.cache.batches import Batch, batches, index_rows
from oeiswb.core.progress import Progress
from oeiswb.core.workers import cores, in_background
from oeiswb.formats.dumps import read_dump
from oeiswb.formats.records import Record
from oeiswb.formats.sniff import Format
from oeiswb.formats.text import Text

_WORTH_A_WORKER = 10_000_000  # bytes; less is read in the time that a process takes to start


@dataclass
class Dump:
    """An open `stripped` or `names` dump. Reading it fills in `rows` and `problems`."""

    format: Format
    text: Text
    location: str
    rows: int = 0
    problems: list[str] = field(default_factory=list)


def _records(dump: Dump) -> Iterator[Record]:
    for record in read_dump(dump.text.lines(), dump.format == "names", dump.problems.append):
        dump.rows += 1
        yield record


def _joined(records: Iterable[Record]) -> Iterator[Record]:
    """Make one record of an entry's terms and its name, where they follow each other."""
    held = None
    for record in records:
        if held and held.number == record.number and not (held.terms and record.terms):
            held = Record(held.number, record.name or held.name, held.terms or record.terms)
        else:
            if held:
                yield held
            held = record
    if held:
        yield held


def _read(dumps: Sequence[Dump]) -> Generator[tuple[Batch, int]]:
    """Yield each batch, and how many bytes have been read so far."""
    for batch in batches(_joined(heapq.merge(*map(_records, dumps), key=itemgetter(0)))):
        yield batch, sum(dump.text.position() for dump in dumps)


def _read_as_worker(dumps: Sequence[Dump]) -> Iterator[Any]:
    """Also work out the index rows, and tell what `_read` notes in the worker's own `dumps`."""
    for batch, position in _read(dumps):
        notes = [(dump.rows, dump.text.guessed_line, dump.problems[:]) for dump in dumps]
        for dump in dumps:
            dump.problems.clear()
        indexed = index_rows(terms) if (terms := batch.terms) else None
        yield list(map(tuple, batch.records)), indexed, position, notes  # tuples travel faster


def _read_by_worker(dumps: Sequence[Dump]) -> Generator[tuple[Batch, int]]:
    with closing(in_background(_read_as_worker, dumps)) as results:
        for records, indexed, position, notes in results:
            for dump, (rows, guessed_line, problems) in zip(dumps, notes, strict=True):
                dump.rows, dump.text.guessed_line = rows, guessed_line
                dump.problems += problems
            yield Batch(list(map(Record._make, records)), indexed), position


def dump_batches(dumps: Sequence[Dump], progress: Progress) -> Generator[Batch]:
    """Read one dump, or one of each format. Closing the generator ends any worker."""
    task = f"Storing {' and '.join(dump.format for dump in dumps)}"
    size = sum(dump.text.size for dump in dumps)
    # Only on POSIX can a worker inherit an open file, which may have no name.
    in_parallel = size >= _WORTH_A_WORKER and os.name == "posix" and cores() > 1
    progress.update(task, 0, size)
    with closing((_read_by_worker if in_parallel else _read)(dumps)) as read:
        for batch, position in read:
            yield batch
            progress.update(task, position, size)
