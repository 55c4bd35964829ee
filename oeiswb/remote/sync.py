"""Downloading the two dumps and storing them in one step, and then perhaps the full entries."""

from contextlib import ExitStack, closing
from dataclasses import asdict, dataclass, field
from typing import Any

from oeiswb.cache.connection import require_writable
from oeiswb.cache.download_writer import remember
from oeiswb.cache.downloads import Validators, recall
from oeiswb.cache.dump_reader import Dump
from oeiswb.cache.dump_writer import store_dumps
from oeiswb.cache.imported import file_warnings
from oeiswb.cache.store import Cache
from oeiswb.cache.writer import writing
from oeiswb.core.display import displayed
from oeiswb.core.errors import InputError, OeiswbError
from oeiswb.core.progress import SILENT, Progress
from oeiswb.formats.dumps import CUT_SHORT
from oeiswb.formats.sniff import Format
from oeiswb.remote.address import data_url
from oeiswb.remote.client import Client
from oeiswb.remote.failures import BadReplyError
from oeiswb.remote.oeisdata import sync_oeisdata
from oeiswb.remote.replies import check_dump

_DUMPS: tuple[Format, ...] = ("stripped", "names")


@dataclass
class SyncedArchive:
    """The archive's size in bytes, its date, and `counts` of its files as `import` has them.

    `revised` counts the full entries that were new, or differed from their cached copies.
    """

    size: int
    dated: str | None
    counts: dict[str, int]
    revised: int


@displayed
@dataclass
class Synced:
    """What a sync did. `rows` has a count for each dump that was downloaded.

    `full` is there if the archive was downloaded, and `failures` are its files that were of no use.
    """

    rows: dict[str, int] = field(default_factory=dict)
    unchanged: list[str] = field(default_factory=list)
    added: int = 0
    changed: int = 0
    warnings: list[str] = field(default_factory=list)
    full: SyncedArchive | None = None
    failures: list[str] = field(default_factory=list)

    def as_json(self) -> dict[str, Any]:
        return asdict(self)


def _store(cache: Cache, offered: list[tuple[Dump, Validators]], progress: Progress) -> Synced:
    dumps = [dump for dump, _ in offered]
    with writing(cache, progress) as writer:
        store_dumps(writer, dumps, progress)
        for dump, validators in offered:
            problems = dump.problems
            if problems and (len(problems) > dump.rows or problems[-1].endswith(CUT_SHORT)):
                raise BadReplyError(
                    f"The reply from {dump.location} was not stored: {problems[-1]}"
                )
            writer.warnings += file_warnings(dump.location, problems)
            remember(writer, f"/{dump.format}.gz", validators)
    return Synced(
        rows={dump.format: dump.rows for dump in dumps},
        added=len(writer.added),
        changed=len(writer.changed - writer.added),
        warnings=writer.warnings,
    )


def _sync(cache: Cache, client: Client, refresh: bool, progress: Progress) -> Synced:
    offered = []
    with ExitStack() as stack:
        for format in _DUMPS:
            path = f"/{format}.gz"
            known = None if refresh else recall(cache, path)
            reply = stack.enter_context(client.get(path, known, f"Downloading {format}.gz"))
            if reply.status == 404:
                raise InputError("the server has no such file (HTTP 404). Check OEISWB_URL.")
            if reply.body:
                check_dump(reply.body, format)
                dump = Dump(format, reply.body.text, client.server + path)
                offered.append((dump, reply.validators))
        result = _store(cache, offered, progress) if offered else Synced()
    result.unchanged = [format for format in _DUMPS if format not in result.rows]
    return result


def _add_full_entries(
    cache: Cache, url: str, refresh: bool, result: Synced, progress: Progress
) -> None:
    try:
        downloaded = sync_oeisdata(cache, url, refresh, progress)
    except OeiswbError:
        for warning in result.warnings:
            progress.note(warning)
        progress.note("The dumps are stored. For the full entries, run `oeiswb sync --full` again.")
        raise
    if not downloaded:
        result.unchanged.append("oeisdata")
        return
    size, dated, stored = downloaded
    result.full = SyncedArchive(size, dated, dict(stored.counts), stored.revised)
    result.added += stored.added
    result.changed += stored.changed
    result.warnings += stored.warnings
    result.failures += stored.failures


def sync(
    cache: Cache, *, full: bool = False, refresh: bool = False, progress: Progress = SILENT
) -> Synced:
    """Bring the terms and names of every entry up to date. Both dumps are stored, or neither.

    The dumps leave b-files, offsets and keywords as they are. With `full`, the archive of oeisdata
    follows them, with each entry's offset, keywords and text. What has not changed is not
    downloaded, unless `refresh` is set.
    """
    archive = data_url() if full else ""
    with closing(Client(cache.path.parent, progress)) as client:
        require_writable(cache.path)
        try:
            result = _sync(cache, client, refresh, progress)
            if full:
                _add_full_entries(cache, archive, refresh, result, progress)
        except KeyboardInterrupt:
            command = "oeiswb sync --full" if full else "oeiswb sync"
            progress.note(f"Interrupted. The cache is whole: run `{command}` again to go on.")
            raise
    return result
