"""Reading the files of a tar or zip archive one after another, without unpacking it.

Tar headers are read here because `tarfile` takes a damaged header, or a file that is cut short
between two members, for the end of the archive, and keeps every header in memory.
"""

import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from typing import IO, Literal, NamedTuple, TypeAlias

from oeiswb.core import limits
from oeiswb.core.errors import InputError
from oeiswb.formats.signatures import GZIP_MAGIC, TAR_ARCHIVE, ZIP_ARCHIVE, file_sort
from oeiswb.formats.text import too_big

Packing: TypeAlias = Literal["tar", "tar.gz", "zip"]

# `--max-unpacked` is a limit for one file, and all of oeisdata is larger than that.
ARCHIVE_ALLOWANCE = 10
_USUAL_RATIO = 50  # text and tar's padding shrink less than this
_BLOCK = 512
_LONGEST_HEADER = 1 << 20
_GZIP_FAULTS = (EOFError, zlib.error, gzip.BadGzipFile)
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)
_PAX_PATH = re.compile(rb"(?:^|\n)[0-9]+ path=([^\n]*)\n")


class DamagedArchiveError(InputError):
    """An archive is cut short or fails its checksum, so that none of it can be trusted."""


class Member(NamedTuple):
    """A file in an archive. Call `read` at most once, before asking for the next member."""

    name: str
    size: int
    read: Callable[[], bytes]


def packing(file: IO[bytes]) -> Packing | None:
    """Tell by its first bytes whether a file is an archive, and how it is packed."""
    file.seek(0)
    head = file.read(1 << 16)
    if not head.startswith(GZIP_MAGIC):
        sort = file_sort(head)
        return "zip" if sort == ZIP_ARCHIVE else "tar" if sort == TAR_ARCHIVE else None
    try:
        head = zlib.decompressobj(wbits=31).decompress(head, _BLOCK)
    except zlib.error:
        return None  # the reader of text reports damaged gzip data
    return "tar.gz" if file_sort(head) == TAR_ARCHIVE else None


def members(file: IO[bytes], on_problem: Callable[[str], None]) -> Iterator[Member]:
    """Yield the regular files of an archive. `on_problem` hears of each damaged header.

    Damage to the whole raises `DamagedArchiveError`, perhaps only after the last member, since
    gzip's checksum comes at the end.
    """
    packed = packing(file)
    allowed = max(
        ARCHIVE_ALLOWANCE * limits.current().unpacked, _USUAL_RATIO * file.seek(0, io.SEEK_END)
    )
    file.seek(0)
    if packed == "zip":
        yield from _zip_members(file, allowed)
    elif packed == "tar":
        yield from _tar_members(_Blocks(file, allowed), on_problem)
    else:
        try:
            with gzip.GzipFile(fileobj=file, mode="rb") as unpacked:
                yield from _tar_members(_Blocks(unpacked, allowed), on_problem)
        except _GZIP_FAULTS as error:
            raise _damaged(error) from None


def _damaged(cause: object) -> DamagedArchiveError:
    return DamagedArchiveError(f"the archive is cut short or damaged ({cause})")


def _zip_members(file: IO[bytes], allowed: int) -> Iterator[Member]:
    try:
        archive = zipfile.ZipFile(file)
    except _ZIP_FAULTS:
        raise _damaged("its list of files cannot be read") from None

    def read(listed: zipfile.ZipInfo) -> bytes:
        # Only these two are unpacked a little at a time, whatever size the member claims.
        if listed.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError("it is not packed by Deflate. Unpack the zip, and import the folder.")
        if listed.flag_bits & 1:
            raise InputError("it needs a password. Unpack the zip, and import the folder.")
        try:
            with archive.open(listed) as member:
                return member.read(listed.file_size + 1)
        except _ZIP_FAULTS as error:
            raise InputError(f"it is damaged ({error}). Download the archive again.") from None

    with archive:
        if sum(listed.file_size for listed in archive.infolist()) > allowed:
            raise too_big(allowed)
        for listed in archive.infolist():
            if not listed.is_dir():
                name = listed.filename.replace("\\", "/")
                yield Member(name, listed.file_size, partial(read, listed))


class _Blocks:
    """The bytes of a tar archive, read forwards only and up to a limit."""

    def __init__(self, stream: IO[bytes] | gzip.GzipFile, allowed: int) -> None:
        self.position = 0
        self._stream, self._allowed = stream, allowed

    def read(self, size: int, *, or_less: bool = False) -> bytes:
        try:
            data = self._stream.read(size)
        except _GZIP_FAULTS as error:
            raise _damaged(error) from None
        self.position += len(data)
        if self.position > self._allowed:
            raise too_big(self._allowed)
        if len(data) < size and not or_less:
            raise _damaged("it ends inside a member")
        return data

    def skip_to(self, position: int) -> None:
        while self.position < position:
            self.read(min(position - self.position, 1 << 20))


def _stated_size(header: bytes) -> int | None:
    """Return the size that a tar header gives, or None unless its checksum is right."""
    try:
        checksum = int(header[148:156].strip(b"\0 "), 8)
        size = int(header[124:136].strip(b"\0 ") or b"0", 8)
    except ValueError:
        return None
    # The checksum is the sum of the bytes, with spaces in place of its own eight.
    is_sound = checksum == sum(header.replace(b"\0", b"")) - sum(header[148:156]) + 8 * ord(" ")
    return size if is_sound and size >= 0 else None


def _stated_name(header: bytes) -> bytes:
    name = header[:100].partition(b"\0")[0]
    prefix = header[345:500].partition(b"\0")[0] if header[257:263] == b"ustar\0" else b""
    return prefix + b"/" + name if prefix else name


def _tar_members(blocks: _Blocks, on_problem: Callable[[str], None]) -> Iterator[Member]:
    """Read ustar, GNU and pax archives. After a damaged header, go on from the next sound one."""
    long_name, name, empty, lost = b"", "", bytes(_BLOCK), False
    ended = False  # by the block of zeros that follows the last member
    while len(header := blocks.read(_BLOCK, or_less=True)) == _BLOCK:
        if header == empty:
            ended = True
            continue
        size = _stated_size(header)
        if not lost and (size is None or ended):
            place = f"after {name}" if name else "at its start"
            on_problem(
                f"the archive is damaged {place}, and a file may be lost there. Download it again."
            )
        lost, ended = size is None, False
        if size is None:
            long_name = b""
            continue
        sort, end = header[156:157], blocks.position + size + -size % _BLOCK
        if sort == b"L" and size <= _LONGEST_HEADER:
            long_name = blocks.read(size).rstrip(b"\0")
        elif sort == b"x" and size <= _LONGEST_HEADER:
            path = _PAX_PATH.search(blocks.read(size))
            long_name = path[1] if path else b""
        else:
            if sort in (b"0", b"\0", b"7"):
                name = (long_name or _stated_name(header)).decode(errors="replace")
                yield Member(name, size, partial(blocks.read, size))
            long_name = b""
        blocks.skip_to(end)
    if not ended:
        raise _damaged("its end marker is missing")
