"""Every change to entries goes through a `Writer`, which decides what replaces what."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import Connection, Table, insert, select

from oeiswb.cache import schema
from oeiswb.cache.batches import Batch, batches
from oeiswb.cache.database import Database
from oeiswb.cache.downloads import bfile_path
from oeiswb.cache.fame import is_placeholder
from oeiswb.cache.index_writer import IndexWriter
from oeiswb.cache.journal import is_networked
from oeiswb.cache.reconcile import agree, reason_to_keep, reconcile
from oeiswb.cache.rows import EntryRow, Rows
from oeiswb.cache.starter import StarterEntry
from oeiswb.cache.transaction import transaction
from oeiswb.core.anumbers import anumber
from oeiswb.core.progress import SILENT, Progress
from oeiswb.formats.bfile import BFile
from oeiswb.formats.records import Record, length

_ABSENT = EntryRow(-1)


def now() -> str:
    """Return the time as the cache stores it."""
    return datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def _as_bfile(row: Any) -> BFile:
    return BFile(row.first_index, row.step, row.terms, row.synthesized, row.problem)


class Writer:
    """One transaction's changes. `warnings` collects what the user should be told."""

    def __init__(self, db: Connection) -> None:
        self.db = db
        self.warnings: list[str] = []
        self.added: set[int] = set()
        self.changed: set[int] = set()
        self._rows = Rows(db)
        self._indexes = IndexWriter(db)
        self._sorts: dict[int | None, str] = {None: ""}
        self._fetched: set[int] = set()  # the origins that are a server's reply with one entry

    def origin(self, sort: str, location: str, dated: str | None = None) -> int:
        """Record where data is about to come from, and return the record's id."""
        location = location.encode(errors="replace").decode()
        row = {"kind": sort, "location": location, "stored_at": now(), "dated": dated}
        origin = self.db.execute(insert(schema.origins), row).lastrowid
        self._sorts[origin] = sort
        if sort == "entry" and location.startswith(("http://", "https://")):
            self._fetched.add(origin)
        return origin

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
        numbers = {record.number for record in batch.records}
        old = self._rows.entries(numbers)
        new = {n: old[n].copy() if n in old else EntryRow(n) for n in sorted(numbers)}
        described, relisted = self._put_details(batch.records, origin), {}
        for number, name, terms, _ in batch.records:
            row = new[number]
            row.name = name or row.name
            if terms and self._supersedes(terms, origin, row):
                relisted[number] = terms
        for number in relisted:
            new[number].listed_origin = origin
        self._forget_placeholders([new[n] for n in relisted if n in old and n not in described])
        self._settle([new[number] for number in sorted({*described, *relisted})], relisted)
        self._save(old, new, described, batch)

    def put_bfile(self, number: int, bfile: BFile, origin: int) -> bool:
        """Store a b-file, unless that would lose terms of a better one. Tell whether it was."""
        old = self._rows.entries([number])
        entry = old[number].copy() if old else EntryRow(number)
        if not self._is_real(entry.listed_origin):  # real data replaces computed terms
            entry.listed, entry.listed_origin = 0, None
        stored = self._rows.bfiles([number]).get(number)
        if stored and (reason := reason_to_keep(_as_bfile(stored), bfile, entry.listed_terms())):
            self.warnings.append(f"{anumber(number)}: {reason}")
            return False
        row = {key: getattr(bfile, key) for key in ("first_index", "step", "synthesized", "terms")}
        row |= {"number": number, "origin": origin, "problem": bfile.problem, "disagreement": ""}
        self.put(schema.bfiles, [row])
        self._settle([entry], {})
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
        self._settle(list(new.values()), relisted)
        self._save(old, new, set())

    def revive(self, numbers: Iterable[int]) -> None:
        """Drop what was stored of these entries while they were placeholders without terms."""
        old = self._rows.entries(numbers)
        new = {number: row.copy() for number, row in old.items()}
        self._forget_placeholders(list(new.values()))
        self._settle(list(new.values()), {})
        self._save(old, new, set(new))

    def finish(self) -> None:
        """Bring the indexes up to date. `writing` calls this."""
        self._indexes.finish()

    def _sort(self, origin: int | None) -> str:
        if origin not in self._sorts:
            query = select(schema.origins.c.kind).where(schema.origins.c.id == origin)
            self._sorts[origin] = self.db.execute(query).scalar_one()
        return self._sorts[origin]

    def _is_real(self, origin: int | None) -> bool:
        return origin is not None and self._sort(origin) != "starter"

    def _supersedes(self, terms: str, origin: int, row: EntryRow) -> bool:
        """Newer terms win, unless they only cut the stored ones short.

        The exception is an entry as the server has it now, against an earlier copy of that
        entry: there, terms that are gone have been withdrawn.
        """
        if not self._is_real(row.listed_origin):
            return True
        listed = row.listed_terms()
        withdrawn = origin in self._fetched and self._sort(row.listed_origin) == "entry"
        return terms != listed and (withdrawn or not listed.startswith(terms))

    def _forget_placeholders(self, rows: list[EntryRow]) -> None:
        """These entries have new terms, so a name or keywords that say "allocated" are stale."""
        details = self._rows.details(row.number for row in rows)
        stale = [(n,) for n, old in details.items() if is_placeholder("", old.keywords.split(","))]
        for table in ("details", "formula_lines"):
            self._rows.write(f"DELETE FROM {table} WHERE number = ?", stale)
        self._rows.write("DELETE FROM downloads WHERE path = ?", [(bfile_path(*n),) for n in stale])
        for row in rows:
            if is_placeholder(row.name):
                row.name = ""

    def _put_details(self, batch: list[Record], origin: int) -> set[int]:
        given = {record.number: record.details for record in batch if record.details}
        stored = self._rows.details(given)
        rows = []
        for number, (offset, keywords, references, citations, _) in given.items():
            row = {"number": number, "origin": origin, "first_offset": offset}
            row |= {"citations": citations}
            texts = {"keywords": ",".join(keywords), "refers_to": ",".join(map(str, references))}
            before = stored[number]._asdict() if number in stored else {}
            merged: dict[str, Any] = {k: before.get(k) if v is None else v for k, v in row.items()}
            rows.append(merged | {k: v or before.get(k, "") for k, v in texts.items()})
        self.put(schema.details, rows)
        self._rows.write(
            "INSERT INTO formula_lines VALUES (?, ?) "
            "ON CONFLICT (number) DO UPDATE SET lines = excluded.lines WHERE excluded.lines != ''",
            [(number, "\n".join(details.formulas)) for number, details in given.items()],
        )
        return set(given)

    def _settle(self, rows: list[EntryRow], relisted: dict[int, str]) -> None:
        """Work out the terms in use, from the listed terms, the b-file and the starter set."""
        numbers = [row.number for row in rows]
        bfiles, details = self._rows.bfiles(numbers), self._rows.details(numbers)
        starter = self._rows.starter(numbers)
        for row in rows:
            listed = relisted.get(row.number) or row.listed_terms()
            offset = details[row.number].first_offset if row.number in details else None
            row.terms, row.first_index, row.step = listed, offset, 1
            row.listed, row.terms_origin = length(listed), row.listed_origin
            if stored := bfiles.get(row.number):
                row.terms, row.first_index, row.step, odds = reconcile(
                    listed, offset, _as_bfile(stored)
                )
                if row.terms != listed:
                    row.terms_origin = stored.origin
                if odds != stored.disagreement:
                    self.put(schema.bfiles, [stored._asdict() | {"disagreement": odds}])
                    self.warnings += [f"{anumber(row.number)}: {odds}"] if odds else []
            if computed := starter.get(row.number):
                self._continue(row, computed)

    def _continue(self, row: EntryRow, computed: Any) -> None:
        """Take from the starter set what an entry lacks, if the two agree."""
        continues = None
        if row.step == 1 and agree(row.terms, computed.terms):
            if row.first_index is None:
                row.first_index = computed.first_offset
            if len(computed.terms) > len(row.terms):
                continues, row.terms = length(row.terms), computed.terms
        if continues != computed.continues:
            change = "UPDATE starter SET continues = ? WHERE number = ?"
            self._rows.write(change, [(continues, row.number)])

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
