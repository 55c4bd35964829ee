"""Downloading entries and b-files. Each is committed on its own, so a batch can be resumed."""

from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import dataclass, field
from hashlib import blake2b
from typing import Any

from oeiswb.cache import downloads
from oeiswb.cache.connection import require_writable
from oeiswb.cache.download_writer import end_refresh, note_refreshed, remember
from oeiswb.cache.downloads import Validators, bfile_path, entry_path
from oeiswb.cache.store import Cache
from oeiswb.cache.writer import writing
from oeiswb.core.anumbers import anumber, number_of
from oeiswb.core.display import displayed
from oeiswb.core.errors import NetworkError
from oeiswb.core.progress import SILENT, Progress
from oeiswb.remote import pacing
from oeiswb.remote.address import is_oeis
from oeiswb.remote.client import Client
from oeiswb.remote.failures import BadReplyError, duration
from oeiswb.remote.replies import bfile_in, entry_in

_FAILURES_IN_A_ROW = 3  # after so many, the fault is not with single entries
_LONG_BATCH = 20  # entries
_UNPACED_SECONDS = 0.05  # a guess at one request to a mirror


@dataclass
class Outcome:
    """What became of one entry and of its b-file.

    Each is `fetched`, `cached` (not asked for), `unchanged`, `missing`, `failed` or `skipped`.
    A b-file can also be `synthesized`, or `kept` if the cached one is better than the server's.
    """

    number: int
    entry: str = "cached"
    bfile: str = "cached"
    terms: int = 0

    def as_json(self) -> dict[str, Any]:
        fields = {"entry": self.entry, "bfile": self.bfile, "terms": self.terms}
        return {"id": anumber(self.number), **fields}


@displayed
@dataclass
class Fetched:
    """What a fetch did. The `warnings` have been given to its `progress` as they arose."""

    entries: list[Outcome] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)

    @property
    def unknown(self) -> list[str]:
        """List the A-numbers that the server does not have."""
        return [anumber(outcome.number) for outcome in self.entries if outcome.entry == "missing"]

    def as_json(self) -> dict[str, Any]:
        entries = [outcome.as_json() for outcome in self.entries]
        return vars(self) | {"entries": entries, "unknown": self.unknown}


class _Batch:
    """One run of requests. If `refresh` names it, what it has dealt with is noted as it goes."""

    def __init__(self, cache: Cache, client: Client, progress: Progress, refresh: str = "") -> None:
        self.cache, self.client, self.progress, self.refresh = cache, client, progress, refresh
        self.result = Fetched()

    def run(self, numbers: list[int], entries: set[int], bfiles: set[int]) -> Fetched:
        """Get the `entries` and the `bfiles`, and report on all the `numbers`."""
        self.result.entries = [Outcome(number) for number in numbers]
        work = [o for o in self.result.entries if o.number in entries or o.number in bfiles]
        if work:
            require_writable(self.cache.path)
            self._announce(len(work), len(entries) + len(bfiles))
        in_a_row = 0
        for done, outcome in enumerate(work):
            self.progress.update("Fetching", done, len(work))
            try:
                self._get(outcome, outcome.number in entries, outcome.number in bfiles)
                in_a_row = in_a_row + 1 if "failed" in (outcome.entry, outcome.bfile) else 0
                if in_a_row >= _FAILURES_IN_A_ROW:
                    raise NetworkError(f"{in_a_row} in a row failed. {self.result.failures[-1]}")
            except (KeyboardInterrupt, NetworkError) as stop:
                if done or isinstance(stop, KeyboardInterrupt):
                    self.progress.note(
                        f"Stopped at {anumber(outcome.number)}, after {done:,} of {len(work):,}. "
                        f"What was fetched is stored. To go on, run the same command again."
                    )
                raise
        if self.refresh:
            end_refresh(self.cache, self.refresh)
        for outcome in self.result.entries:
            _, outcome.terms = downloads.stored_terms(self.cache, outcome.number)
        return self.result

    def _get(self, outcome: Outcome, entry: bool, bfile: bool) -> None:
        number = outcome.number
        if entry:
            outcome.entry = self._tried(self._entry, number, entry_path(number))
        if bfile and outcome.entry in ("missing", "failed"):
            outcome.bfile = "skipped"
        elif bfile:
            outcome.bfile = self._tried(self._bfile, number, bfile_path(number))

    def _announce(self, entries: int, requests: int) -> None:
        paced = is_oeis(self.client.server)
        if entries >= _LONG_BATCH or (paced and requests > 1):
            seconds = (requests - 1) * (pacing.INTERVAL if paced else _UNPACED_SECONDS)
            pace = f", as oeis.org asks for {duration(pacing.INTERVAL)} between them" * paced
            self.progress.note(f"{requests:,} requests will take about {duration(seconds)}{pace}.")
        if entries >= _LONG_BATCH:
            self.progress.note(
                "Ctrl-C is safe: you can go on where it stopped. For terms and names "
                "alone, `oeiswb sync` gets every entry in two requests."
            )

    def _tried(self, step: Callable[[int, str], str], number: int, path: str) -> str:
        try:
            state = step(number, path)
        except BadReplyError as error:
            self.result.failures.append(str(error))
            return "failed"
        if self.refresh and (state, path) != ("missing", entry_path(number)):
            note_refreshed(self.cache, self.refresh, path)
        return state

    def _warn(self, *messages: str) -> None:
        for message in messages:
            self.result.warnings.append(message)
            self.progress.note(message)

    def _entry(self, number: int, path: str) -> str:
        server = self.client.server
        known = downloads.recall_for(self.cache, "details", number, server, path)
        with self.client.get(path, known) as reply:
            record = reply.body and entry_in(reply.body, number)
        if not record:
            return "unchanged" if reply.status == 304 else "missing"
        with writing(self.cache, self.progress) as writer:
            writer.put_records([record], writer.origin("entry", server + path))
            remember(writer, path, reply.validators)
        self._warn(*writer.warnings)
        return "fetched"

    def _bfile(self, number: int, path: str) -> str:
        server, name = self.client.server, anumber(number)
        listed, _ = downloads.stored_terms(self.cache, number)
        known = downloads.recall_for(self.cache, "bfiles", number, server, path)
        with self.client.get(path, known) as reply:
            bfile = reply.body and bfile_in(reply.body, number, listed)
        state = "unchanged" if reply.status == 304 else "missing"
        if not bfile and state == "missing":
            self._warn(f"{name}: {server} has no b-file for it.")
            if not self.cache.names([number]):
                return state
        with writing(self.cache, self.progress) as writer:
            if bfile and writer.put_bfile(number, bfile, writer.origin("b-file", server + path)):
                state = "synthesized" if bfile.synthesized else "fetched"
            elif bfile:
                state = "kept"
            current = state not in ("kept", "missing")
            remember(writer, path, reply.validators if current else Validators(server))
        if bfile and bfile.problem:
            self._warn(f"{name}: in its b-file, {bfile.shortfall}")
        self._warn(*writer.warnings)
        return state


def _refresh(cache: Cache, client: Client, numbers: list[int], progress: Progress) -> Fetched:
    """Ask again for everything, but for what an interrupted run of this batch has dealt with."""
    batch = blake2b(ascii((client.server, sorted(numbers))).encode(), digest_size=16).hexdigest()
    if done := downloads.refreshed_paths(cache, batch):
        progress.note(f"Going on with an interrupted refresh, after {len(done):,} request(s).")
    entries = {number for number in numbers if entry_path(number) not in done}
    bfiles = {number for number in numbers if bfile_path(number) not in done}
    return _Batch(cache, client, progress, batch).run(numbers, entries, bfiles)


def fetch(
    cache: Cache,
    entries: Iterable[str | int] | str | int,
    *,
    refresh: bool = False,
    progress: Progress = SILENT,
) -> Fetched:
    """Get entries in full, with their b-files. What is cached is asked for only with `refresh`.

    An unknown entry or one bad reply does not stop the others: see the result's `unknown` and
    `failures`. A server that is unreachable, refuses or keeps throttling raises `NetworkError`.
    """
    given = [entries] if isinstance(entries, str | int) else entries
    numbers = list(dict.fromkeys(map(number_of, given)))
    with closing(Client(cache.path.parent, progress)) as client:
        if refresh:
            return _refresh(cache, client, numbers, progress)
        wanted = set(numbers) - downloads.cached_entries(cache, numbers)
        bfiles = {n for n in numbers if not downloads.has_bfile(cache, n, client.server)}
        return _Batch(cache, client, progress).run(numbers, wanted, bfiles)


def fetch_bfiles(cache: Cache, numbers: Iterable[int], *, progress: Progress = SILENT) -> Fetched:
    """Get those of these entries' b-files that are not cached. A missing one is only a note.

    A bad reply raises `NetworkError`, after the other b-files are stored.
    """
    unique = list(dict.fromkeys(numbers))
    with closing(Client(cache.path.parent, progress)) as client:
        bfiles = {n for n in unique if not downloads.has_bfile(cache, n, client.server)}
        result = _Batch(cache, client, progress).run(unique, set(), bfiles)
    for outcome in result.entries:
        outcome.entry = "skipped"
    if result.failures:
        raise NetworkError("\n".join(result.failures))
    return result
