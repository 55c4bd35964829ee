"""The layout of github.com/oeis/oeisdata, in an archive or a clone.

It has `seq/A123/A123456.seq` in the internal format, `files/A123/b123456.txt` and other
attachments, and `time.txt`, the time of the export.
"""

import os
import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple

from oeiswb.core import limits
from oeiswb.core.anumbers import anumber
from oeiswb.core.errors import InputError
from oeiswb.core.progress import Progress
from oeiswb.formats.archives import DamagedArchiveError, Member, members
from oeiswb.formats.entries import read_entry
from oeiswb.formats.records import Record
from oeiswb.formats.signatures import LFS_POINTER
from oeiswb.formats.text import decoded, too_big

_ENTRY = re.compile(r"A([0-9]{6,7})\.seq", re.IGNORECASE)
_BFILE = re.compile(r"b[0-9]{6,7}\.txt")
_THOUSAND = re.compile(r"A[0-9]{3,4}")
_LARGEST_ENTRY = 10_000_000  # bytes; far more than any real one has
_LARGEST_BFILE = 100_000_000
_PORTION_ENTRIES = 2000
_PORTION_BYTES = 4_000_000


class Survey(NamedTuple):
    """How many files there are, and the day of the export if `time.txt` gives it."""

    files: int
    dated: str | None


@dataclass
class Portion:
    """What some consecutive files hold. Problems are pairs of a file's name and a message."""

    files: int = 0
    size: int = 0
    records: list[Record] = field(default_factory=list)
    bfiles: list[tuple[str, bytes]] = field(default_factory=list)
    skipped: Counter[str] = field(default_factory=Counter)
    warnings: list[tuple[str, str]] = field(default_factory=list)
    failures: list[tuple[str, str]] = field(default_factory=list)


def _day(time: bytes) -> str | None:
    """Read the day from `time.txt`.

    >>> _day(b"2021-05-01T00:00:00-04:00"), _day(b"lately")
    ('2021-05-01', None)
    """
    try:
        return date.fromisoformat(decoded(time)[0].strip()[:10]).isoformat()
    except ValueError:
        return None


def survey_archive(file: IO[bytes], progress: Progress) -> Survey:
    """Read an archive through, so that a cut, a bad checksum or a bomb shows before any storing."""
    files, has_data, dated = 0, False, None
    size = file.seek(0, os.SEEK_END)
    for member in members(file, lambda _: None):  # `portions` reports damaged headers
        if files % 1000 == 0:
            progress.update(f"Checking the archive ({size / 1e6:,.1f} MB)", file.tell(), size)
        files += 1
        name = member.name.rpartition("/")[2]
        has_data = has_data or bool(_ENTRY.fullmatch(name) or _BFILE.fullmatch(name))
        if name == "time.txt" and member.size < 1000 and not dated:
            dated = _day(member.read())
    if not has_data:
        raise InputError(
            "it is an archive with no entries such as seq/A000/A000045.seq, and no b-files. "
            "Unpack it first, and give the file inside."
        )
    return Survey(files, dated)


def is_clone_folder(folder: str, subfolders: list[str]) -> bool:
    """Tell the folders `seq` and `files` of a clone, by their names and those of their parts."""
    return any(map(_THOUSAND.fullmatch, subfolders)) and (
        Path(folder).resolve().name in ("seq", "files")
    )


def _walk(folder: Path, on_problem: Callable[[str], None]) -> Iterator[tuple[str, str]]:
    """Yield the path of each file that is not hidden, and its path from the top of the clone."""

    def unreadable(error: OSError) -> None:
        on_problem(f"the folder {error.filename} cannot be read ({error.strerror}).")

    for parent, folders, names in os.walk(folder, onerror=unreadable):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        inside = Path(parent).relative_to(folder.parent).as_posix()
        for name in sorted(names):
            if not name.startswith("."):
                yield f"{parent}/{name}", f"{inside}/{name}"


def survey_folder(folder: Path) -> Survey:
    """Count the files in `seq` or `files` of a clone, and date them."""
    time = folder.parent / "time.txt"
    dated = _day(_read_file(str(time))) if os.path.isfile(time) else None  # noqa: PTH113
    return Survey(sum(1 for _ in _walk(folder, lambda _: None)), dated)


def _read_file(path: str) -> bytes:
    try:
        with open(path, "rb") as file:  # noqa: PTH123
            return file.read()
    except OSError as error:
        raise InputError(f"it cannot be read ({error.strerror}).") from None


def _folder_members(folder: Path, on_problem: Callable[[str], None]) -> Iterator[Member]:
    for path, name in _walk(folder, on_problem):
        if os.path.isfile(path):  # noqa: PTH113
            yield Member(name, os.path.getsize(path), partial(_read_file, path))  # noqa: PTH202


def _content(member: Member, largest: int) -> bytes:
    if member.size > limits.current().unpacked:
        raise too_big()
    if member.size > largest:
        raise InputError(
            f"it has {member.size:,} bytes, over the limit of {largest:,} for such a file in "
            "oeisdata. If that is right, unpack it and import it on its own."
        )
    return member.read()


def _add_entry(portion: Portion, member: Member, number: int, data: bytes) -> None:
    """Take a file only if it is the whole of the entry that it is named after."""
    problems: list[str] = []
    text, doubt = decoded(data)
    records = read_entry(text, problems.append)
    if problems:
        raise InputError(problems[0])
    if [record.number for record in records] != [number] or "\0" in text:
        raise InputError(f"it is damaged: it does not read as the entry {anumber(number)}.")
    details = records[0].details
    if not details or (details.offset is None and not details.keywords):  # these come last
        raise InputError("it is cut short or damaged: it has neither keywords nor an offset.")
    portion.records += records
    if doubt:
        portion.warnings.append((member.name, doubt))


def _add(portion: Portion, member: Member) -> None:
    name = member.name.rpartition("/")[2]
    entry = _ENTRY.fullmatch(name)
    if not entry and not _BFILE.fullmatch(name):
        portion.skipped["other_files"] += 1
        return
    data = _content(member, _LARGEST_ENTRY if entry else _LARGEST_BFILE)
    portion.size += len(data)
    if data.startswith(LFS_POINTER.encode()):
        portion.skipped["lfs_pointers"] += 1
    elif entry:
        _add_entry(portion, member, int(entry[1]), data)
    else:
        portion.bfiles.append((member.name, data))


def portions(source: Path | IO[bytes]) -> Iterator[Portion]:
    """Read a clone's folder or an open archive. A bad file does not stop the others."""
    portion = Portion()

    def on_problem(problem: str) -> None:
        portion.failures.append(("", problem))

    for member in (
        _folder_members(source, on_problem)
        if isinstance(source, Path)
        else members(source, on_problem)
    ):
        portion.files += 1
        try:
            _add(portion, member)
        except DamagedArchiveError:
            raise
        except InputError as error:
            portion.failures.append((member.name, str(error)))
        if len(portion.records) >= _PORTION_ENTRIES or portion.size >= _PORTION_BYTES:
            yield portion
            portion = Portion()
    yield portion
