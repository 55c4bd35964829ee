"""Importing files and folders, whatever their formats."""

import glob
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing
from pathlib import Path
from typing import IO

from oeiswb.cache.archive_importer import store_oeisdata
from oeiswb.cache.dump_reader import Dump
from oeiswb.cache.dump_writer import store_dumps
from oeiswb.cache.imported import Imported, file_warnings, store_bfile
from oeiswb.cache.store import Cache
from oeiswb.cache.writer import Writer, writing
from oeiswb.core.anumbers import number_of
from oeiswb.core.errors import InputError
from oeiswb.core.progress import SILENT, Progress
from oeiswb.formats import entries
from oeiswb.formats.archives import DamagedArchiveError, packing
from oeiswb.formats.oeisdata import is_clone_folder, survey_archive, survey_folder
from oeiswb.formats.sniff import Format, sniff
from oeiswb.formats.text import Text, open_bytes, open_text

_FILES_PER_TRANSACTION = 5000
_BYTES_PER_TRANSACTION = 200_000_000
_ATTACHMENT = re.compile(r"/files/A[0-9]{3,4}/(?!b[0-9]+\.txt$)[^/]+$")


def _expanded(paths: Iterable[str | Path]) -> Iterator[str]:
    """Expand `~` and wildcards, which the shells of Windows and calls from Python pass on."""
    for path in map(os.path.expanduser, map(str, paths)):
        is_pattern = not os.path.lexists(path) and "\0" not in path
        matches = glob.glob(path.replace("[", "[[]"), recursive=True) if is_pattern else []  # noqa: PTH207
        yield from sorted(matches) or [path]


def _files(paths: Iterable[str | Path], failures: list[str]) -> Iterator[tuple[Path, bool]]:
    """Yield each file, and whether it was only met in a folder. Hidden ones are left out.

    The folders `seq` and `files` of a clone, with their million files, are yielded whole.
    """

    def unreadable(error: OSError) -> None:
        failures.append(f"{error.filename}: this folder cannot be read ({error.strerror}).")

    # Unlike Path's methods, these two never raise, so that a bad path fails alone.
    for path in _expanded(paths):
        if not os.path.isdir(path):  # noqa: PTH112
            yield Path(path), False
            continue
        for folder, folders, names in os.walk(path, onerror=unreadable):
            if is_clone_folder(folder, folders):
                yield Path(folder).resolve(), True
                folders.clear()
                continue
            folders[:] = sorted(name for name in folders if not name.startswith("."))
            files = (Path(folder, name) for name in sorted(names) if not name.startswith("."))
            yield from ((file, True) for file in filter(os.path.isfile, files))


def _is_bystander(path: Path) -> bool:
    """Tell the files that a clone of oeisdata has besides entries and b-files."""
    name = path.name.lower()
    about = name.startswith(("readme", "license", "licence", "sources.")) or name == "time.txt"
    return about or bool(_ATTACHMENT.search(path.resolve().as_posix()))


def _code_page_doubt(text: Text) -> list[str]:
    """Warn of a guess that can garble names. In a b-file it could only touch comments."""
    remedy = " If names look wrong, save the file as UTF-8 and import it again."
    return [text.doubt + remedy] if text.doubt else []


class _Importer:
    """Stores files in one transaction. A dump waits to see if the next file is the other dump."""

    def __init__(self, writer: Writer, report: Imported, progress: Progress) -> None:
        self.size = 0
        self.waiting: list[Dump] = []
        self._open = ExitStack()
        self._writer, self._report, self._progress = writer, report, progress

    def close(self) -> None:
        self._open.close()

    def add(self, path: Path, given: int | None) -> Path | IO[bytes] | None:
        """Store a file. An archive or a clone is handed back, to be stored on its own."""
        if os.path.isdir(path):  # noqa: PTH112
            return path
        with ExitStack() as stack:
            file = stack.enter_context(open_bytes(path))
            if packing(file):
                return os.fdopen(os.dup(file.fileno()), "rb")
            text = stack.enter_context(open_text(file))
            format = sniff(text.head)
            self.size += text.size
            if {format, *(dump.format for dump in self.waiting)} != {"stripped", "names"}:
                self.store_waiting()
            if format == "pointer":
                self._report.counts["lfs_pointers"] += 1
            elif format == "b-file":
                problems = store_bfile(self._writer, text, path.name, str(path.resolve()), given)
                self._report.warnings += file_warnings(path, problems)
                self._report.counts["bfiles"] += 1
            elif format in ("json", "internal"):
                self._report.warnings += file_warnings(path, self._entries(path, text, format))
            else:
                self._open.enter_context(stack.pop_all())
                self.waiting.append(Dump(format, text, str(path.resolve())))
        if len(self.waiting) > 1:
            self.store_waiting()
        return None

    def store_waiting(self) -> None:
        dumps, self.waiting = self.waiting, []
        if dumps:
            with self._open:
                store_dumps(self._writer, dumps, self._progress)
        for dump in dumps:
            self._report.counts["names" if dump.format == "names" else "sequences"] += dump.rows
            if dump.rows:
                problems = _code_page_doubt(dump.text) + dump.problems
                self._report.warnings += file_warnings(dump.location, problems)
            else:
                self._report.failures += file_warnings(dump.location, dump.problems[:1])

    def _entries(self, path: Path, text: Text, format: Format) -> list[str]:
        problems: list[str] = []
        records = (
            entries.read_json(text.read(), problems.append)
            if format == "json"
            else entries.read_internal(text.lines(), problems.append)
        )
        origin = self._writer.origin("entry", str(path.resolve()))
        count = self._writer.put_records(records, origin)
        if problems and not count:
            raise InputError(problems[0])
        self._report.counts["entries"] += count
        return _code_page_doubt(text) + problems if count else ["it holds no entries."]


def _import_oeisdata(
    cache: Cache, path: Path, source: Path | IO[bytes], report: Imported, progress: Progress
) -> None:
    try:
        if isinstance(source, Path):
            survey = survey_folder(source)
            store_oeisdata(cache, source, survey, str(source.parent), report, progress)
        else:
            with source:
                survey = survey_archive(source, progress)
                store_oeisdata(cache, source, survey, str(path.resolve()), report, progress)
    except DamagedArchiveError as error:
        report.failures.append(f"{path}: {error}, so none of it was stored. Download it again.")
    except InputError as error:
        report.failures.append(f"{path}: {error}")


def import_paths(
    cache: Cache,
    paths: Iterable[str | Path],
    *,
    entry: str | int | None = None,
    progress: Progress = SILENT,
) -> Imported:
    """Import dumps, b-files, entries, folders of them, and archives or clones of oeisdata.

    A bad file does not stop the others. `entry` is the A-number of a single b-file that does not
    give its own. Files are stored in large transactions, so the two dumps go in together or not
    at all.
    """
    report, done = Imported(), 0
    files = list(_files([paths] if isinstance(paths, str | Path) else paths, report.failures))
    if not files and not report.failures:
        raise InputError("There are no files to import there. Name a dump, a b-file or an entry.")
    if entry is not None and len(files) > 1:
        raise InputError("--id names the entry of one b-file. Import that file on its own.")
    given = None if entry is None else number_of(entry)
    while done < len(files):
        oeisdata = None
        with writing(cache, progress) as writer, closing(_Importer(writer, report, progress)) as to:
            for path, met in files[done : done + _FILES_PER_TRANSACTION]:
                if oeisdata or (to.size > _BYTES_PER_TRANSACTION and not to.waiting):
                    break
                try:
                    if met and _is_bystander(path):
                        report.counts["other_files"] += 1
                    else:
                        oeisdata = to.add(path, given)
                except InputError as error:
                    report.failures.append(f"{path}: {error}")
                done += 1
                if len(files) > 2:
                    progress.update("Importing files", done, len(files))
            to.store_waiting()
        report.absorb(writer)
        if oeisdata:
            if given is not None:
                report.warnings.append(
                    "--id names the entry of one b-file, so it is not used here."
                )
            _import_oeisdata(cache, files[done - 1][0], oeisdata, report, progress)
    return report
