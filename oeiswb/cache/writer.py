"""Every change to entries goes through a `Writer`, which decides what replaces what."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from typing import Any, NamedTuple

from sqlalchemy import Connection, Table, insert, select

from oeiswb.cache import schema
from oeiswb.cache.audits import WHOLE
from oeiswb.cache.batches import Batch, batches
from oeiswb.cache.database import Database
from oeiswb.cache.detail_writer import DetailWriter, current_on, digest
from oeiswb.cache.downloads import bfile_path
from oeiswb.cache.fame import is_placeholder
from oeiswb.cache.index_writer import IndexWriter
from oeiswb.cache.journal import is_networked
from oeiswb.cache.reconcile import reason_to_keep
from oeiswb.cache.rows import EntryRow, Rows
from oeiswb.cache.starter import StarterEntry
from oeiswb.cache.terms_in_use import TermsInUse, as_bfile
from oeiswb.cache.transaction import transaction
from oeiswb.cache.versions import VersionWriter
from oeiswb.core.anumbers import anumber
from oeiswb.core.progress import SILENT, Progress
from oeiswb.formats.bfile import BFile
from oeiswb.formats.records import Record

_ABSENT = EntryRow(-1)
_REPLY = re.compile(r"https?://.*/A[0-9]+\?fmt=json")  # an archive also has an address


def now() -> str:
    """Return the time as the cache stores it."""
    return datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


class _Source(NamedTuple):
    """An origin: its sort, whether it is a server's reply with one entry, and its data's day."""

    sort: str
    fetched: bool
    day: str | None


def _only_reserves(record: Record) -> bool:
    return is_placeholder(record.name, record.details.keywords if record.details else ())


def _without_repeats(records: list[Record]) -> Iterator[list[Record]]:
    """Split records so that no part has an entry twice. Its copies stay in their order."""
    while records:
        firsts: dict[int, Record] = {}
        records = [r for r in records if firsts.setdefault(r.number, r) is not r]
        yield list(firsts.values())


class Writer:
    """One transaction's changes. `warnings` collects what the user should be told.

    `revised` are the full entries that were new or different, and `unchanged` counts those that
    the cache had already.
    """

    def __init__(self, db: Connection) -> None:
        self.db = db
        self.warnings: list[str] = []
        self.added: set[int] = set()
        self.changed: set[int] = set()
        self.revised: set[int] = set()
        self.unchanged = 0
        self._rows = Rows(db)
        self._indexes = IndexWriter(db)
        self._details = DetailWriter(self._rows, self._indexes)
        self._versions = VersionWriter(self._rows)
        self._terms = TermsInUse(self._rows, self._versions, self.warnings)
        self._origins: dict[int | None, _Source] = {None: _Source("", False, None)}

    def origin(self, sort: str, location: str, dated: str | None = None) -> int:
        """Record where data is about to come from, and return the record's id."""
        location = location.encode(errors="replace").decode()
        row = {"kind": sort, "location": location, "stored_at": now(), "dated": dated}
        return self.db.execute(insert(schema.origins), row).lastrowid

    def put(self, table: Table, rows: Sequence[dict[str, Any]]) -> None:
        """Insert rows, each in place of any with the same key."""
        if rows:
            self.db.execute(insert(table).prefix_with("OR REPLACE"), rows)

    def put_records(self, records: Iterable[Record], origin: int) -> int:
        """Store any number of records, and count them."""
        count = 0
        for batch in batches(records):
            self.put_batch(batch, origin)
            count += len(batch.records)
        return count

    def put_batch(self, batch: Batch, origin: int) -> None:
        """Store whatever each record gives, and leave the rest as it is."""
        for records in _without_repeats(batch.records):
            self._put_distinct(self._news(records, origin), origin, batch)

    def _news(self, records: list[Record], origin: int) -> list[Record]:
        """Leave out the full entries that are stored just as they are offered."""
        full = [record for record in records if record.details]
        if not full or self._source(origin).fetched:  # a reply's origin serves the next request
            return records
        stored = self._details.digests(record.number for record in full)
        same = {r.number for r in full if r.number in stored and stored[r.number] == digest(r)}
        self.unchanged += len(same)
        # Where other terms are in use, it is decided again whether these replace them.
        same -= self._versions.differing(same)
        return [record for record in records if record.number not in same]

    def _put_distinct(self, records: list[Record], origin: int, batch: Batch) -> None:
        numbers = sorted(record.number for record in records)
        old = self._rows.entries(numbers)
        new = {n: old[n].copy() if n in old else EntryRow(n) for n in numbers}
        day = self._source(origin).day
        full = [record for record in records if record.details]
        older = {r.number for r in full if self._is_newer(new[r.number], r, day)}
        # An old copy that only reserves the number says nothing of the sequence that has come.
        full = [r for r in full if not (r.number in older and _only_reserves(r))]
        stored, relisted = self._details.put(full, origin, day), {}
        older |= stored.overtaken
        for number, name, terms, _ in records:
            row, is_older = new[number], number in older
            row.name = (row.name or name) if is_older else (name or row.name)
            if terms and self._supersedes(terms, origin, row, is_older):
                relisted[number] = terms
        described = {record.number for record in full}
        self.revised |= stored.changed
        self._forget_placeholders([new[n] for n in relisted if n in old and n not in described])
        touched = [new[number] for number in sorted({*described, *relisted})]
        real = {r.number: r.listed_terms() for r in touched if self._is_real(r.listed_origin)}
        self._versions.update(real, relisted, stored.came_with)
        for number in relisted:
            new[number].listed_origin = origin
        self._terms.settle(touched, relisted)
        self._save(old, new, described, batch)

    def put_bfile(self, number: int, bfile: BFile, origin: int) -> bool:
        """Store a b-file, unless that would lose terms of a better one. Tell whether it was."""
        old = self._rows.entries([number])
        entry = old[number].copy() if old else EntryRow(number)
        if not self._is_real(entry.listed_origin):  # real data replaces computed terms
            entry.listed, entry.listed_origin = 0, None
        stored = self._rows.bfiles([number]).get(number)
        if stored and (reason := reason_to_keep(as_bfile(stored), bfile, entry.listed_terms())):
            self.warnings.append(f"{anumber(number)}: {reason}")
            return False
        row = {key: getattr(bfile, key) for key in ("first_index", "step", "synthesized", "terms")}
        row |= {"number": number, "origin": origin, "problem": bfile.problem, "disagreement": ""}
        self.put(schema.bfiles, [row])
        self._terms.settle([entry], {})
        self._save(old, {number: entry}, set())
        return True

    def put_starter(self, entries: Sequence[StarterEntry], origin: int) -> None:
        """Store the starter set. It stands in for real data, and continues any that agree."""
        self._rows.write(
            "INSERT OR REPLACE INTO starter VALUES (?, ?, NULL, ?, ?)",
            [(entry.number, entry.offset, entry.keywords, entry.terms) for entry in entries],
        )
        old = self._rows.entries(entry.number for entry in entries)
        new, relisted = {}, {}
        for entry in entries:
            number = entry.number
            row = new[number] = old[number].copy() if number in old else EntryRow(number)
            row.name, row.staple = row.name or entry.title, entry.staple
            if not self._is_real(row.terms_origin):
                relisted[number], row.listed_origin = entry.terms, origin
        self._terms.settle(list(new.values()), relisted)
        self._save(old, new, set())

    def revive(self, numbers: Iterable[int]) -> None:
        """Drop what was stored of these entries while they were placeholders without terms."""
        old = self._rows.entries(numbers)
        new = {number: row.copy() for number, row in old.items()}
        self._forget_placeholders(list(new.values()))
        self._terms.settle(list(new.values()), {})
        self._save(old, new, set(new))

    def finish(self) -> None:
        """Bring the indexes up to date, and let the next audit look for changes.

        `writing` calls this.
        """
        self.db.exec_driver_sql("DELETE FROM audited WHERE number = ?", (WHOLE,))
        self._indexes.finish()

    def _source(self, origin: int | None) -> _Source:
        if origin not in self._origins:
            row = self.db.execute(select(schema.origins).where(schema.origins.c.id == origin)).one()
            fetched = row.kind == "entry" and bool(_REPLY.fullmatch(row.location))
            day = row.stored_at if fetched else row.dated
            self._origins[origin] = _Source(row.kind, fetched, day and day[:10])
        return self._origins[origin]

    def _is_real(self, origin: int | None) -> bool:
        return origin is not None and self._source(origin).sort != "starter"

    def _is_newer(self, row: EntryRow, record: Record, day: str | None) -> bool:
        """Tell whether an entry's listed terms are known to be later than a full copy of it."""
        listed_on = self._source(row.listed_origin).day
        copied_on = record.details and current_on(record.details, day)
        return bool(listed_on and copied_on and listed_on > copied_on)

    def _supersedes(self, terms: str, origin: int, row: EntryRow, is_older: bool) -> bool:
        """Terms that are stored later win, unless they only cut the stored ones short.

        There are two exceptions. A full entry that `is_older` than the stored terms may only
        continue them. And where an entry as the server has it now meets an earlier copy of that
        entry, terms that are gone have been withdrawn.
        """
        if not self._is_real(row.listed_origin):
            return True
        listed = row.listed_terms()
        if terms == listed:
            return False
        if self._source(origin).fetched and self._source(row.listed_origin).sort == "entry":
            return True
        return terms.startswith(listed) if is_older else not listed.startswith(terms)

    def _forget_placeholders(self, rows: list[EntryRow]) -> None:
        """These entries have new terms, so a name or keywords that say "allocated" are stale."""
        details = self._rows.details(row.number for row in rows)
        stale = [(n,) for n, old in details.items() if is_placeholder("", old.keywords.split(","))]
        self._details.forget([number for (number,) in stale])
        self._rows.write("DELETE FROM downloads WHERE path = ?", [(bfile_path(*n),) for n in stale])
        for row in rows:
            if is_placeholder(row.name):
                row.name = ""

    def _save(
        self,
        old: dict[int, EntryRow],
        new: dict[int, EntryRow],
        described: set[int],
        batch: Batch | None = None,
    ) -> None:
        """Write and index the rows that differ, or whose details may."""
        pairs = ((old.get(number, _ABSENT), row) for number, row in new.items())
        changes = [(a, b) for a, b in pairs if a is _ABSENT or a != b or b.number in described]
        for before, after in changes:
            if self._is_real(before.terms_origin):
                if before.terms != after.terms:
                    self.changed.add(after.number)
            elif self._is_real(after.terms_origin):
                self.added.add(after.number)
        self._indexes.update(changes, batch)
        self._rows.put_entries(after for _, after in changes)


@contextmanager
def writing(cache: Database, progress: Progress = SILENT) -> Iterator[Writer]:
    """Store all that a block writes, indexes included, or none of it."""
    if is_networked(cache.path.parent):
        cache._disconnect()  # a cache that was moved there gives up its log only if nobody reads
    with transaction(cache.path, progress) as db:
        writer = Writer(db)
        yield writer
        writer.finish()
