"""The one place where bytes become text: gzip, byte-order marks, code pages and line ends."""

import codecs
import gzip
import io
import os
import re
import stat
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any, TypeAlias

from oeiswb.core import limits
from oeiswb.core.errors import InputError
from oeiswb.formats.signatures import GZIP_MAGIC, why_not_text

Source: TypeAlias = Path | bytes

_HEAD = 1 << 16
_STRAY = re.compile("[\udc80-\udcff]+")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _encoding(head: bytes) -> str:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0:400:2], head[1:400:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > odd.count(0):
        return "utf-16-be"
    return "utf-8"


def _mended(line: str) -> str:
    """Drop byte-order marks, and reread as Windows-1252 the bytes that are not UTF-8."""
    line = _STRAY.sub(
        lambda run: run[0].encode(errors="surrogateescape").decode("cp1252", "replace"), line
    )
    return line.replace("\ufeff", "").replace("\u200b", "")


def too_big(allowed: int | None = None) -> InputError:
    """Return the error for a file past the limit on unpacked size, or past one derived from it."""
    allowed = allowed or limits.current().unpacked
    size = f"{allowed // 10**9} GB" if allowed % 10**9 == 0 else f"{allowed:,} bytes"
    return InputError(
        f"it unpacks to more than the limit of {size}. If that is right, raise --max-unpacked."
    )


def _unpacked_size(stream: Any) -> int:
    """Read a gzip file through, so that damage or a bomb shows before anything is stored."""
    size = 0
    try:
        while block := stream.read(1 << 20):
            size += len(block)
            if size > limits.current().unpacked:
                raise too_big()
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise InputError(
            f"the gzip data is truncated or damaged ({error}). Download the file again."
        ) from None
    return size


def _copy(stream: IO[bytes], spool: IO[bytes]) -> None:
    """Keep what a pipe or a device gives, which may have no end, so that it can be read twice."""
    while block := stream.read(1 << 20):
        if spool.tell() + len(block) > limits.current().unpacked:
            raise too_big()
        spool.write(block)
    spool.seek(0)


class Text:
    """An open file. `head` is its first lines, by which its format is told.

    Reading sets `guessed_line` to the first line whose code page had to be guessed, if any.
    """

    def __init__(self, stream: Any, size: int) -> None:
        stream.seek(0)
        start = stream.read(_HEAD)
        if reason := why_not_text(start):
            raise InputError(reason)
        self.size = size
        self.guessed_line = 0
        self._stream = stream
        self._encoding = _encoding(start)
        self._errors = "surrogateescape" if self._encoding == "utf-8" else "replace"
        decoded = io.StringIO(start.decode(self._encoding, self._errors), newline=None)
        self.head = "".join(map(_mended, decoded))

    def __reduce__(self) -> tuple[Any, ...]:
        """Hand the open file to a process that is being started, on POSIX."""
        from multiprocessing.reduction import DupFd

        packed = isinstance(self._stream, gzip.GzipFile)
        return _inherited, (DupFd(self._stream.fileno()), packed, self.size)

    @property
    def doubt(self) -> str:
        """Say where the code page had to be guessed, if anywhere in what has been read."""
        guess = f"line {self.guessed_line}: the text is not UTF-8, and is read as Windows-1252."
        return guess if self.guessed_line else ""

    def position(self) -> int:
        """Tell how many of the `size` bytes have been read."""
        return int(self._stream.tell())

    def lines(self) -> Iterator[str]:
        """Yield each line with its LF. Only LF, CRLF and CR end a line; U+2028 does not."""
        self._stream.seek(0)
        reader = io.TextIOWrapper(self._stream, self._encoding, self._errors, newline=None)
        try:
            for number, line in enumerate(reader, 1):
                if not line.isascii():
                    if not self.guessed_line and _STRAY.search(line):
                        self.guessed_line = number
                    line = _mended(line)
                yield line
        finally:
            if not self._stream.closed:
                reader.detach()

    def read(self) -> str:
        """Return the whole text."""
        return "".join(self.lines())


def decoded(data: bytes) -> tuple[str, str]:
    r"""Return a small file as `Text` reads it, and its `doubt`, in a fraction of the time.

    >>> decoded(b"1\n2"), decoded(b"1\r\n2")
    (('1\n2', ''), ('1\n2', ''))
    """
    if data.isascii() and b"\0" not in data and b"\r" not in data:  # nothing needs mending
        return data.decode(), ""
    text = Text(io.BytesIO(data), len(data))
    return text.read(), text.doubt


def _inherited(descriptor: Any, packed: bool, size: int) -> Text:
    raw = io.BufferedReader(io.FileIO(descriptor.detach()))
    raw.seek(0)
    return Text(gzip.GzipFile(fileobj=raw, mode="rb") if packed else raw, size)


def _unreadable(error: Exception) -> InputError:
    reason = getattr(error, "strerror", None) or error
    return InputError(f"it cannot be read ({reason}). Check the path.")


@contextmanager
def open_bytes(source: Source) -> Iterator[IO[bytes]]:
    """Open a file, a pipe or some bytes, so that they can be read more than once."""
    if isinstance(source, Path) and not limits.current().files:
        raise InputError("reading files is not available here. Paste the file's content instead.")
    with ExitStack() as stack:
        try:
            raw: IO[bytes] = (
                io.BytesIO(source)
                if isinstance(source, bytes)
                else stack.enter_context(source.expanduser().open("rb"))
            )
            if isinstance(source, Path) and not stat.S_ISREG(os.fstat(raw.fileno()).st_mode):
                spool = stack.enter_context(tempfile.TemporaryFile())
                _copy(raw, spool)
                raw = spool
        except InputError:
            raise
        except (OSError, ValueError, RuntimeError) as error:
            raise _unreadable(error) from None
        yield raw


@contextmanager
def open_text(source: Source | IO[bytes]) -> Iterator[Text]:
    """Open a file or some bytes, however they were saved. Errors do not repeat the file's name."""
    with ExitStack() as stack:
        raw = stack.enter_context(open_bytes(source)) if isinstance(source, Source) else source
        try:
            raw.seek(0)
            packed = raw.read(2) == GZIP_MAGIC
            size = raw.seek(0, io.SEEK_END)
            raw.seek(0)
            stream = stack.enter_context(gzip.GzipFile(fileobj=raw, mode="rb")) if packed else raw
            text = Text(stream, _unpacked_size(stream) if packed else size)
        except InputError:
            raise
        except (OSError, ValueError, RuntimeError) as error:
            raise _unreadable(error) from None
        if text.size > limits.current().unpacked:
            raise too_big()
        yield text


def read_text(source: Source) -> str:
    """Return the whole text of a small file, with LF line ends."""
    with open_text(source) as text:
        return text.read()
