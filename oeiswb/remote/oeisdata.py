"""Downloading the archive of oeisdata, and storing its entries.

The download waits, still packed, in a nameless file. Gzip's checksum comes only at its end, and
until that is seen any digit may be wrong. Nor should the cache be locked at a network's pace.
"""

from contextlib import closing
from pathlib import Path
from typing import IO, NamedTuple

from requests import Response

from oeiswb.cache.archive_importer import store_oeisdata
from oeiswb.cache.download_writer import remember
from oeiswb.cache.downloads import recall
from oeiswb.cache.imported import Imported
from oeiswb.cache.store import Cache
from oeiswb.cache.writer import writing
from oeiswb.core import limits
from oeiswb.core.errors import InputError
from oeiswb.core.progress import Progress
from oeiswb.formats.archives import ARCHIVE_ALLOWANCE, DamagedArchiveError, packing
from oeiswb.formats.oeisdata import Survey, survey_archive
from oeiswb.formats.signatures import GZIP_MAGIC
from oeiswb.formats.sniff import is_html
from oeiswb.formats.text import Text
from oeiswb.remote.address import DATA_VARIABLE
from oeiswb.remote.body import arriving, declared_size, refuse_throttle_notice, spooled, unpacked
from oeiswb.remote.client import Client
from oeiswb.remote.deadline import Deadline
from oeiswb.remote.failures import TransientError

_ADVICE = f"Check {DATA_VARIABLE}, or download the archive in a browser and import it."


class Archive(NamedTuple):
    """A downloaded archive of `size` bytes that has been read through and found `whole`."""

    file: IO[bytes]
    size: int
    survey: Survey
    whole: bool = True


class Downloaded(NamedTuple):
    """The size and the date of an archive, and what storing it did."""

    size: int
    dated: str | None
    stored: Imported


def _refuse_unless_archive(file: IO[bytes], response: Response) -> None:
    if packing(file):
        return
    text = Text(file, file.seek(0, 2))
    refuse_throttle_notice(text, response)
    if not text.size:
        raise TransientError("the reply was empty")
    what = "an HTML page, not" if is_html(text.head) else "not"
    raise InputError(f"it is {what} an archive of oeisdata. {_ADVICE}")


def _receive(response: Response, deadline: Deadline, folder: Path, progress: Progress) -> Archive:
    total, size = declared_size(response), 0
    stated = f"{total / 1e6:,.1f} MB" if total else "the server does not state its size"
    progress.note(f"Downloading the archive of all full entries ({stated}).")

    def show(done: int) -> None:
        nonlocal size
        size = done
        progress.downloaded("Downloading oeisdata", done, total)

    blocks = arriving(response, deadline, show)
    allowed = ARCHIVE_ALLOWANCE * limits.current().unpacked
    file = spooled(blocks, folder, allowed)
    try:
        if file.read(2) == GZIP_MAGIC and not packing(file):  # packed once more for the journey
            file = spooled(unpacked(file), folder, allowed)
        _refuse_unless_archive(file, response)
        return Archive(file, size, survey_archive(file, progress))
    except BaseException as error:
        file.close()
        if isinstance(error, DamagedArchiveError):
            raise TransientError(str(error)) from None
        raise


def sync_oeisdata(cache: Cache, url: str, refresh: bool, progress: Progress) -> Downloaded | None:
    """Store the archive at an address, or return None if the server says that it is unchanged."""
    folder, stored = cache.path.parent, Imported()
    with (
        closing(Client(folder, progress, url, DATA_VARIABLE)) as client,
        client.get_with(
            lambda response, deadline: _receive(response, deadline, folder, progress),
            "",
            None if refresh else recall(cache, url),
        ) as reply,
    ):
        if reply.status == 404:
            raise InputError(f"the server has no such file (HTTP 404). {_ADVICE}")
        if not reply.body:
            return None
        store_oeisdata(cache, reply.body.file, reply.body.survey, url, stored, progress)
    if not stored.failures:  # otherwise the next sync must not be told "unchanged"
        with writing(cache, progress) as writer:
            remember(writer, url, reply.validators)
    return Downloaded(reply.body.size, reply.body.survey.dated, stored)
