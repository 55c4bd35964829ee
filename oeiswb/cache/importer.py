"""Importing files and folders, whatever their formats."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from sqlalchemy import delete

from oeiswb.cache import schema
from oeiswb.cache.store import Cache
from oeiswb.cache.writer import Writer, writing
from oeiswb.core.anumbers import anumber, number_of
from oeiswb.core.errors import InputError
from oeiswb.core.progress import SILENT, Progress
from oeiswb.formats import bfile, dumps, entries
from oeiswb.formats.records import Record
from oeiswb.formats.sniff import Format, sniff
from oeiswb.formats.text import Text, open_text

_FILES_PER_TRANSACTION = 5000
_BYTES_PER_TRANSACTION = 200_000_000
_PROBLEMS_SHOWN = 5


@dataclass
class Imported:
    """What an import did. `failures` are files of which nothing could be used."""

    counts: Counter[str] = field(default_factory=Counter)
    added: int = 0
    changed: int = 0
    warnings: list[str] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)

    def absorb(self, writer: Writer) -> None:
        """Count a finished transaction."""
        self.added += len(writer.added)
        self.changed += len(writer.changed - writer.added)
        self.warnings += writer.warnings

    def as_json(self) -> dict[str, Any]:
        return vars(self) | {"counts": dict(self.counts)}


def first_problems(problems: list[str]) -> list[str]:
    """Keep a few of one file's problems, and count the others."""
    more = len(problems) - _PROBLEMS_SHOWN
    return [*problems[:_PROBLEMS_SHOWN], f"{more:,} more bad lines."] if more > 0 else problems


def store_dump(
    writer: Writer,
    text: Text,
    kind: Format,
    location: str,
    on_problem: Callable[[str], None],
    progress: Progress,
) -> int:
    """Store the `stripped` or the `names` dump, and count its rows."""

    def reported(records: Iterable[Record]) -> Iterator[Record]:
        for count, record in enumerate(records):
            if count % 2000 == 0:
                progress.update(f"Storing {kind}", text.position(), text.size)
            yield record
        progress.update(f"Storing {kind}", text.size, text.size)

    # Whatever the server last said of this dump no longer describes what is stored.
    writer.db.execute(delete(schema.downloads).where(schema.downloads.c.path == f"/{kind}.gz"))
    origin = writer.origin(kind, location, dumps.dump_date(text.head))
    records = dumps.read_dump(text.lines(), kind == "names", on_problem)
    return writer.put_records(reported(records), origin)


def _files(paths: Iterable[str | Path]) -> Iterator[tuple[Path, bool]]:
    """Yield each file, and whether it was only met in a folder. Hidden ones are left out."""
    for path in (Path(path).expanduser() for path in paths):
        if not path.is_dir():
            yield path, False
        for folder, folders, names in os.walk(path):
            folders[:] = sorted(name for name in folders if not name.startswith("."))
            for name in sorted(names):
                if not name.startswith(".") and Path(folder, name).is_file():
                    yield Path(folder, name), True


def _is_bystander(path: Path) -> bool:
    """Tell the files that a clone of oeisdata has besides entries and b-files."""
    name = path.name.lower()
    attachment = path.parent.parent.name == "files" and not name.startswith("b")
    about = name.startswith(("readme", "license", "licence", "sources.")) or name == "time.txt"
    return about or attachment


def _bfile_number(path: Path, read: bfile.BFile, given: int | None) -> int:
    named = bfile.number_in_name(path.name) if given is None else given
    if named is not None:
        return named
    if len(read.header_numbers) != 1:
        raise InputError(
            "this b-file's A-number cannot be told. Give it with --id A000045, name the file "
            "b000045.txt, or start it with the line `# A000045`."
        )
    return read.header_numbers[0]


def _import_file(
    writer: Writer, path: Path, given: int | None, report: Imported, progress: Progress
) -> int:
    """Store one file, and return its size."""
    problems: list[str] = []
    location = str(path.absolute())
    with open_text(path) as text:
        kind = sniff(text.head)
        if kind == "pointer":
            report.counts["lfs_pointers"] += 1
        elif kind == "b-file":
            read = bfile.read_bfile(text.lines())
            number = _bfile_number(path, read, given)
            if given is None and read.header_numbers and number not in read.header_numbers:
                problems.append(
                    f"its header names {anumber(read.header_numbers[0])}, but it is stored as "
                    f"{anumber(number)}, after the file's name."
                )
            if read.problem:
                problems.append(read.shortfall)
            writer.put_bfile(number, read, writer.origin("b-file", location))
            report.counts["bfiles"] += 1
        elif kind in ("stripped", "names"):
            count = store_dump(writer, text, kind, location, problems.append, progress)
            report.counts["names" if kind == "names" else "sequences"] += count
        else:
            records = list(
                entries.read_json(text.read(), problems.append)
                if kind == "json"
                else entries.read_internal(text.lines(), problems.append)
            )
            if not records and problems:
                raise InputError(problems[0])
            if not records:
                problems.append("it holds no entries.")
            report.counts["entries"] += writer.put_records(
                records, writer.origin("entry", location)
            )
    report.warnings += [f"{path}: {problem}" for problem in first_problems(problems)]
    return text.size


def import_paths(
    cache: Cache,
    paths: Iterable[str | Path],
    *,
    entry: str | int | None = None,
    progress: Progress = SILENT,
) -> Imported:
    """Import dumps, b-files, entries and folders of them. A bad file does not stop the others.

    `entry` is the A-number of a single b-file that does not give its own. Files are stored in
    large transactions, so the two dumps go in together or not at all.
    """
    files = list(_files([paths] if isinstance(paths, str | Path) else paths))
    if not files:
        raise InputError("There are no files to import there. Name a dump, a b-file or an entry.")
    if entry is not None and len(files) > 1:
        raise InputError("--id names the entry of one b-file. Import that file on its own.")
    given = None if entry is None else number_of(entry)
    report, done = Imported(), 0
    while done < len(files):
        with writing(cache, progress) as writer:
            size = 0
            for count, (path, met) in enumerate(files[done : done + _FILES_PER_TRANSACTION]):
                if size > _BYTES_PER_TRANSACTION and count > 1:
                    break
                try:
                    if met and _is_bystander(path):
                        report.counts["other_files"] += 1
                    else:
                        size += _import_file(writer, path, given, report, progress)
                except InputError as error:
                    report.failures.append(f"{path}: {error}")
                done += 1
                if len(files) > 2:
                    progress.update("Importing files", done, len(files))
        report.absorb(writer)
    return report
