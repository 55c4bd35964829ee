"""Receiving the body of a reply: whole, unpacked, within the limit, and not a throttle notice."""

import gzip
import re
import tempfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import IO, NamedTuple

import urllib3
from requests import Response

from oeiswb.core import limits
from oeiswb.core.errors import StorageError
from oeiswb.formats.signatures import GZIP_MAGIC
from oeiswb.formats.text import Text, too_big
from oeiswb.remote.deadline import Deadline
from oeiswb.remote.failures import ThrottledError, TimedOutError, TransientError, retry_after

_BLOCK = 1 << 18
_MOST_LAYERS = 3
_THROTTLE = re.compile(
    r"^(?![^\S\n]*#).*?(?:crawling\s+too\s+fast|too many requests|rate.limit)", re.I | re.M
)
_DATA = re.compile(r'"number"\s*:|^A[0-9]{6}', re.MULTILINE)  # may quote those words


class Body(NamedTuple):
    """A reply's content in a nameless temporary file, which its receiver closes.

    It is `whole` if a length, chunks or gzip's checksum show that nothing was lost on the way.
    """

    file: IO[bytes]
    text: Text
    whole: bool
    packed: bool
    ends_line: bool


def arriving(
    response: Response, deadline: Deadline, on_progress: Callable[[int], None]
) -> Iterator[bytes]:
    """Yield the bytes as they were sent. urllib3's own decoder overlooks a truncated gzip."""
    size = 0
    try:
        while block := response.raw.read1(_BLOCK, decode_content=False):
            size += len(block)
            deadline.earn(len(block))
            on_progress(size)
            yield block
    except urllib3.exceptions.TimeoutError:
        raise TimedOutError("the reply timed out before its end") from None
    except urllib3.exceptions.HTTPError:
        raise TransientError("the reply was cut short") from None
    deadline.meet()


def unpacked(file: IO[bytes]) -> Iterator[bytes]:
    """Yield what a gzip file holds, and close it."""
    file.seek(0)
    try:
        with file, gzip.GzipFile(fileobj=file, mode="rb") as stream:
            while block := stream.read(_BLOCK):
                yield block
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise TransientError("the gzip data was cut short or damaged") from None


def spooled(blocks: Iterable[bytes], folder: Path, allowed: int) -> IO[bytes]:
    """Write no more than the `allowed` bytes to a nameless file in a folder."""
    try:
        file = tempfile.TemporaryFile(dir=folder)  # noqa: SIM115
        try:
            for block in blocks:
                if file.tell() + len(block) > allowed:
                    raise too_big(allowed)
                file.write(block)
            file.seek(0)
        except BaseException:
            file.close()
            raise
    except OSError as error:
        raise StorageError(
            f"A download could not be written to {folder} ({error.strerror}). The disk may be "
            "full: free some space and try again. What was stored before is whole."
        ) from None
    return file


def declared_size(response: Response) -> int | None:
    """Return the `Content-Length` of a reply, if it has a usable one."""
    size = response.headers.get("Content-Length", "").strip()
    return int(size) if re.fullmatch(r"[0-9]{1,18}", size) else None


def refuse_throttle_notice(text: Text, response: Response) -> None:
    """Raise if the server sent a request to slow down in place of data."""
    if _THROTTLE.search(text.head) and not _DATA.search(text.head):
        wait = retry_after(response.headers.get("Retry-After", ""))
        raise ThrottledError("the server sent a throttle notice", wait)


def receive(
    response: Response, deadline: Deadline, folder: Path, on_progress: Callable[[int], None]
) -> Body:
    """Read a body to its end. Gzip is told by its magic bytes, whatever the headers say."""
    allowed = limits.current().unpacked
    file, layers = spooled(arriving(response, deadline, on_progress), folder, allowed), 0
    while layers < _MOST_LAYERS and file.read(2) == GZIP_MAGIC:
        file, layers = spooled(unpacked(file), folder, allowed), layers + 1
    size = file.seek(0, 2)
    file.seek(max(0, size - 64))
    tail = file.read().replace(b"\0", b"")  # UTF-16 pads with zeros
    text = Text(file, size)
    chunked = "chunked" in response.headers.get("Transfer-Encoding", "").lower()
    whole = bool(layers) or chunked or declared_size(response) is not None
    try:
        refuse_throttle_notice(text, response)
    except ThrottledError:
        file.close()
        raise
    if not whole and text.head.startswith(("{", "[")) and tail.rstrip()[-1:] not in (b"}", b"]"):
        file.close()
        raise TransientError("the reply was cut short")
    return Body(file, text, whole, bool(layers), tail.endswith((b"\n", b"\r")))
