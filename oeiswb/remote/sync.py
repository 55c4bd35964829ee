"""Downloading the two dumps, and storing them in one step."""

from contextlib import ExitStack, closing
from dataclasses import asdict, dataclass, field
from typing import Any

from oeiswb.cache.importer import first_problems, store_dump
from oeiswb.cache.store import Cache
from oeiswb.cache.writer import Writer, writing
from oeiswb.core.errors import InputError
from oeiswb.core.progress import SILENT, Progress
from oeiswb.formats import dumps
from oeiswb.formats.sniff import Format
from oeiswb.remote import ledger
from oeiswb.remote.body import Body
from oeiswb.remote.client import Client, Reply
from oeiswb.remote.failures import BadReplyError
from oeiswb.remote.replies import check_dump

_DUMPS: tuple[Format, ...] = ("stripped", "names")


@dataclass
class Synced:
    """What a sync did. `rows` has a count for each dump that was downloaded."""

    rows: dict[str, int] = field(default_factory=dict)
    unchanged: list[str] = field(default_factory=list)
    added: int = 0
    changed: int = 0
    warnings: list[str] = field(default_factory=list)

    def as_json(self) -> dict[str, Any]:
        return asdict(self)


def _store(writer: Writer, body: Body, kind: Format, url: str, progress: Progress) -> int:
    problems: list[str] = []
    rows = store_dump(writer, body.text, kind, url, problems.append, progress)
    if problems and (len(problems) > rows or problems[-1].endswith(dumps.CUT_SHORT)):
        raise BadReplyError(f"The reply from {url} was not stored: {problems[-1]}")
    writer.warnings += [f"{url}: {problem}" for problem in first_problems(problems)]
    return rows


def _sync(cache: Cache, client: Client, refresh: bool, progress: Progress) -> Synced:
    result = Synced()
    with ExitStack() as stack:
        replies: dict[Format, Reply] = {}
        for kind in _DUMPS:
            path = f"/{kind}.gz"
            known = None if refresh else ledger.recall(cache, path)
            reply = stack.enter_context(client.get(path, known, f"Downloading {kind}.gz"))
            if reply.status == 404:
                raise InputError("the server has no such file (HTTP 404). Check OEISWB_URL.")
            if reply.body:
                check_dump(reply.body, kind)
            replies[kind] = reply
        with writing(cache, progress) as writer:
            for kind, reply in replies.items():
                path = f"/{kind}.gz"
                if reply.body:
                    url = client.server + path
                    result.rows[kind] = _store(writer, reply.body, kind, url, progress)
                    ledger.remember(writer, path, reply.validators)
                else:
                    result.unchanged.append(kind)
    result.added, result.changed = len(writer.added), len(writer.changed - writer.added)
    result.warnings = writer.warnings
    return result


def sync(cache: Cache, *, refresh: bool = False, progress: Progress = SILENT) -> Synced:
    """Bring the terms and names of every entry up to date. Both dumps are stored, or neither.

    A dump that has not changed is not downloaded, unless `refresh` is set. B-files, offsets and
    keywords stay as they are.
    """
    with closing(Client(cache.path.parent, progress)) as client:
        ledger.require_writable(cache)
        try:
            return _sync(cache, client, refresh, progress)
        except KeyboardInterrupt:
            progress.note("Interrupted. The cache is whole: run `oeiswb sync` again to go on.")
            raise
