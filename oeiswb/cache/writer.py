"""Every change to entries goes through a `Writer`, which keeps the indexes in step."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import Connection, Table, insert, select

from oeiswb.cache import heads, schema
from oeiswb.cache.fame import fame
from oeiswb.cache.gram_writer import GramWriter
from oeiswb.cache.reconcile import Reconciled, reconcile
from oeiswb.cache.store import Cache, in_list
from oeiswb.cache.transaction import transaction
from oeiswb.core.anumbers import anumber, cited
from oeiswb.core.progress import SILENT, Progress
from oeiswb.formats.bfile import BFile
from oeiswb.formats.records import Record, frame, length, unframe

_BATCH_RECORDS = 5000
_BATCH_CHARACTERS = 4_000_000
_COLUMNS = schema.entries.columns.keys()
_BLANK = dict.fromkeys(_COLUMNS) | {"fame": 0.0, "staple": False, "listed": 0, "step": 1}
_BLANK |= {"name": "", "terms": ""}


def now() -> str:
    """Return the time as the cache stores it."""
    return datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def _batches(records: Iterable[Record]) -> Iterator[list[Record]]:
    batch: list[Record] = []
    size = 0
    for record in records:
        batch.append(record)
        size += len(record.terms)
        if len(batch) >= _BATCH_RECORDS or size >= _BATCH_CHARACTERS:
            yield batch
            batch, size = [], 0
    yield batch


class Writer:
    """One transaction's changes. `warnings` collects what the user should be told."""

    def __init__(self, db: Connection) -> None:
        self.db = db
        self.warnings: list[str] = []
        self.added: set[int] = set()
        self.changed: set[int] = set()
        self._grams = GramWriter(db)
        self._blocks: set[int] = set()
        self._kinds: dict[int | None, str] = {None: ""}

    def origin(self, kind: str, location: str, dated: str | None = None) -> int:
        """Record where data is about to come from, and return the record's id."""
        location = location.encode(errors="replace").decode()
        row = {"kind": kind, "location": location, "stored_at": now(), "dated": dated}
        return self.db.execute(insert(schema.origins), row).lastrowid

    def put(self, table: Table, rows: Sequence[dict[str, Any]]) -> None:
        """Insert rows, each in place of any with the same key."""
        if rows:
            self.db.execute(insert(table).prefix_with("OR REPLACE"), rows)

    def put_records(self, records: Iterable[Record], origin: int, staple: bool = False) -> int:
        """Store whatever each record gives, leave the rest as it is, and count the records."""
        count = 0
        for batch in _batches(records):
            old = self._entries(record.number for record in batch)
            new: dict[int, dict[str, Any]] = {}
            described, relisted = self._put_details(batch, origin), {}
            for number, name, terms, _ in batch:
                row = new.setdefault(number, dict(old.get(number, _BLANK), number=number))
                row["name"] = name or row["name"]
                row["staple"] = staple or row["staple"]
                if terms and self._supersedes(terms, origin, row):
                    row["listed_origin"] = origin
                    relisted[number] = terms
            self._settle([new[number] for number in described | relisted.keys()], relisted)
            self._save(old, new, described)
            count += len(batch)
        return count

    def put_bfile(self, number: int, bfile: BFile, origin: int) -> bool:
        """Store a b-file, unless that would lose terms of a better one. Tell whether it was."""
        stored = self._bfiles([number]).get(number)
        if stored and stored.terms != bfile.terms and length(stored.terms) >= length(bfile.terms):
            lesser = bfile.problem or (bfile.synthesized and not stored.synthesized)
            if lesser or stored.terms.startswith(bfile.terms):
                self.warnings.append(
                    f"{anumber(number)}: the cached b-file has {length(stored.terms):,} terms and "
                    f"this one {length(bfile.terms):,}, so the cached one is kept."
                )
                return False
        row = {key: getattr(bfile, key) for key in ("first_index", "step", "synthesized", "terms")}
        row |= {"number": number, "origin": origin, "problem": bfile.problem, "disagreement": ""}
        self.put(schema.bfiles, [row])
        old = self._entries([number])
        entry = dict(old.get(number, _BLANK), number=number)
        if self._kind(entry["listed_origin"]) == "starter":  # real data replaces computed terms
            entry |= {"listed": 0, "listed_origin": None}
        self._settle([entry], {})
        self._save(old, {number: entry}, set())
        return True

    def finish(self) -> None:
        """Bring the indexes up to date. `writing` calls this."""
        self._grams.flush()
        for block in sorted(self._blocks):
            rows: Any = self._sql(
                "SELECT number, fame, terms FROM entries "
                "WHERE number >= ? AND number < ? AND terms != ''",
                (block << heads.BLOCK_BITS, block + 1 << heads.BLOCK_BITS),
            )
            self.put(schema.heads, [{"block": block, "data": heads.pack(rows)}])

    def _sql(self, statement: str, parameters: Any = ()) -> Sequence[Any]:
        """Run SQL with plain tuples, which for a dump's rows is several times faster."""
        if parameters == []:
            return []
        result = self.db.exec_driver_sql(statement, parameters)
        return result.all() if result.returns_rows else []

    def _select(self, statement: str, numbers: Iterable[int]) -> Sequence[Any]:
        return self._sql(*in_list(statement, numbers))

    def _entries(self, numbers: Iterable[int]) -> dict[int, dict[str, Any]]:
        rows = self._select("SELECT * FROM entries WHERE number IN {}", numbers)
        return {row[0]: dict(zip(_COLUMNS, row, strict=True)) for row in rows}

    def _bfiles(self, numbers: Iterable[int]) -> dict[int, Any]:
        rows = self._select("SELECT * FROM bfiles WHERE number IN {}", numbers)
        return {row.number: row for row in rows}

    def _details(self, numbers: Iterable[int]) -> dict[int, Any]:
        rows = self._select("SELECT * FROM details WHERE number IN {}", numbers)
        return {row.number: row for row in rows}

    def _kind(self, origin: int | None) -> str:
        if origin not in self._kinds:
            query = select(schema.origins.c.kind).where(schema.origins.c.id == origin)
            self._kinds[origin] = self.db.execute(query).scalar_one()
        return self._kinds[origin]

    @staticmethod
    def _listed(row: dict[str, Any]) -> str:
        terms: str = row["terms"]
        return terms if length(terms) == row["listed"] else frame(unframe(terms, row["listed"]))

    def _supersedes(self, terms: str, origin: int, row: dict[str, Any]) -> bool:
        """Newer terms win, unless they only cut short what another kind of source gave."""
        kind, listed = self._kind(row["listed_origin"]), self._listed(row)
        if kind in ("", "starter"):
            return True
        return terms != listed and (kind == self._kind(origin) or not listed.startswith(terms))

    def _put_details(self, batch: list[Record], origin: int) -> set[int]:
        given = {record.number: record.details for record in batch if record.details}
        stored = self._details(given)
        rows = []
        for number, (offset, keywords, references, citations) in given.items():
            row = {"number": number, "origin": origin, "first_offset": offset}
            row |= {"citations": citations}
            texts = {"keywords": ",".join(keywords), "refers_to": ",".join(map(str, references))}
            before = stored[number]._asdict() if number in stored else {}
            merged: dict[str, Any] = {k: before.get(k) if v is None else v for k, v in row.items()}
            rows.append(merged | {k: v or before.get(k, "") for k, v in texts.items()})
        self.put(schema.details, rows)
        return set(given)

    def _settle(self, rows: list[dict[str, Any]], relisted: dict[int, str]) -> None:
        """Work out the terms in use, from each entry's listed terms and its b-file."""
        numbers = [row["number"] for row in rows]
        bfiles, details = self._bfiles(numbers), self._details(numbers)
        for number, row in zip(numbers, rows, strict=True):
            listed = relisted.get(number) or self._listed(row)
            offset = details[number].first_offset if number in details else None
            result = Reconciled(listed, offset)
            if stored := bfiles.get(number):
                bfile = BFile(stored.first_index, stored.step, stored.terms)
                result = reconcile(listed, offset, bfile)
                if result.disagreement != stored.disagreement:
                    self.put(schema.bfiles, [stored._asdict() | {"disagreement": result[3]}])
                    if result.disagreement:
                        self.warnings.append(f"{anumber(number)}: {result.disagreement}")
            row["terms"], row["first_index"], row["step"], _ = result
            row["listed"] = length(listed)
            continued = stored and result.terms != listed
            row["terms_origin"] = stored.origin if stored and continued else row["listed_origin"]

    def _save(
        self, old: dict[int, dict[str, Any]], new: dict[int, dict[str, Any]], described: set[int]
    ) -> None:
        """Write the rows that differ, and update the names' index, the mentions and fame."""
        rows = {n: row for n, row in sorted(new.items()) if row != old.get(n) or n in described}
        renamed = [n for n, row in rows.items() if row["name"] != old.get(n, _BLANK)["name"]]
        self._sql(
            "INSERT INTO names(names, rowid, name) VALUES ('delete', ?, ?)",
            [(n, old[n]["name"]) for n in renamed if old.get(n, _BLANK)["name"]],
        )
        self._sql(
            "INSERT INTO names(rowid, name) VALUES (?, ?)", [(n, rows[n]["name"]) for n in renamed]
        )
        mentioned: Counter[int] = Counter()
        for n in renamed:
            mentioned.update(cited(rows[n]["name"]) - {n})
            if n in old:
                mentioned.subtract(cited(old[n]["name"]) - {n})
        self._sql(
            "INSERT INTO mentions VALUES (?, ?) "
            "ON CONFLICT (number) DO UPDATE SET count = count + excluded.count",
            list(mentioned.items()),
        )
        retermed = {
            n: r["terms"] for n, r in rows.items() if r["terms"] != old.get(n, _BLANK)["terms"]
        }
        self._grams.add(retermed)
        for n in retermed:
            computed = self._kind(old.get(n, _BLANK)["terms_origin"]) in ("", "starter")
            (self.added if computed else self.changed).add(n)
        rows |= self._entries(mentioned.keys() - rows.keys())
        self._rank(rows)
        self._sql(
            f"INSERT OR REPLACE INTO entries VALUES ({', '.join('?' * len(_COLUMNS))})",
            [tuple(row.values()) for row in rows.values()],
        )
        self._blocks.update(n >> heads.BLOCK_BITS for n in rows)

    def _rank(self, rows: dict[int, dict[str, Any]]) -> None:
        mentions = dict(self._select("SELECT * FROM mentions WHERE number IN {}", rows))
        details = self._details(rows)
        for number, row in rows.items():
            known = details.get(number)
            keywords, citations = (
                (known.keywords.split(","), known.citations) if known else ((), None)
            )
            row["fame"] = fame(
                number, row["name"], mentions.get(number, 0), keywords, citations, row["staple"]
            )


@contextmanager
def writing(cache: Cache, progress: Progress = SILENT) -> Iterator[Writer]:
    """Store all that a block writes, indexes included, or none of it."""
    with transaction(cache.path, progress) as db:
        writer = Writer(db)
        yield writer
        writer.finish()
