"""Storing oeisdata, from an archive or a clone. A second core reads while the first stores."""

import io
import os
from collections.abc import Generator, Iterator
from contextlib import closing
from itertools import chain, islice
from pathlib import Path
from typing import IO, Any

from oeiswb.cache.batches import Batch
from oeiswb.cache.imported import Imported, file_warnings, store_bfile
from oeiswb.cache.store import Cache
from oeiswb.cache.writer import Writer, writing
from oeiswb.core.errors import InputError
from oeiswb.core.progress import Progress
from oeiswb.core.workers import cores, few_collections, in_background
from oeiswb.formats.oeisdata import Portion, Survey, portions
from oeiswb.formats.text import Text

_PORTIONS_PER_TRANSACTION = 20  # at most 40,000 entries, or about 80 MB
_WORTH_A_WORKER = 10_000  # files


class _Handed:
    """An open file, which may have no name, on its way to a process that is being started."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file

    def __reduce__(self) -> tuple[Any, ...]:
        from multiprocessing.reduction import DupFd

        return _inherited, (DupFd(self._file.fileno()),)


def _inherited(descriptor: Any) -> IO[bytes]:
    return io.BufferedReader(io.FileIO(descriptor.detach()))


def _read(source: Path | IO[bytes], survey: Survey) -> Generator[Portion]:
    if survey.files < _WORTH_A_WORKER or os.name != "posix" or cores() < 2:
        yield from portions(source)
    else:
        handed: Any = source if isinstance(source, Path) else _Handed(source)
        yield from in_background(portions, handed)


def _store(writer: Writer, portion: Portion, origin: int, location: str, report: Imported) -> None:
    def place(name: str) -> str:
        return f"{location}/{name}" if name else location

    writer.put_batch(Batch(portion.records), origin)
    counts = portion.skipped.copy()
    counts["entries"] = len(portion.records)
    for name, data in portion.bfiles:
        try:
            text = Text(io.BytesIO(data), len(data))
            problems = store_bfile(writer, text, name.rpartition("/")[2], place(name))
        except InputError as error:
            portion.failures.append((name, str(error)))
        else:
            counts["bfiles"] += 1
            report.warnings += file_warnings(place(name), problems)
    report.counts += counts
    report.warnings += [f"{place(name)}: {warning}" for name, warning in portion.warnings]
    report.failures += [f"{place(name)}: {failure}" for name, failure in portion.failures]


def _groups(read: Iterator[Portion]) -> Iterator[Iterator[Portion]]:
    for first in read:
        yield chain([first], islice(read, _PORTIONS_PER_TRANSACTION - 1))


def store_oeisdata(
    cache: Cache,
    source: Path | IO[bytes],
    survey: Survey,
    location: str,
    report: Imported,
    progress: Progress,
) -> None:
    """Store a surveyed archive, or a folder of a clone, and add what was done to `report`.

    It goes in several transactions, so that a full disk or Ctrl-C keeps the entries so far.
    """
    done, task = 0, f"Storing {survey.files:,} files of oeisdata"
    progress.update(task, done, survey.files)
    with few_collections(), closing(_read(source, survey)) as read:
        for group in _groups(read):
            with writing(cache, progress) as writer:
                origin = writer.origin("entry", location, survey.dated)
                for portion in group:
                    _store(writer, portion, origin, location, report)
                    done += portion.files
                    progress.update(task, done, survey.files)
            report.absorb(writer)
