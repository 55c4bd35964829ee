"""Storing what a full entry has beyond its name and terms, and keeping its text's index."""

from collections.abc import Iterable
from hashlib import blake2b
from typing import Any, NamedTuple

from oeiswb.cache.index_writer import IndexWriter
from oeiswb.cache.rows import Rows
from oeiswb.cache.versions import Part
from oeiswb.formats.records import Details, FullText, Record

_INDEXED = "comments, formulas, cross_references, author"
_COLUMNS = "number, origin, first_offset, citations, keywords, refers_to, digest, dated"


def _columns(text: FullText) -> tuple[str, ...]:
    return (*map("\n".join, text[:6]), text.author)


def digest(record: Record) -> int:
    """Return a number that changes when anything that is kept of a full entry does."""
    assert record.details
    offset, keywords, references, citations, text, _ = record.details
    facts = f"{offset} {keywords} {references} {citations}"
    whole = "\0".join([record.name, record.terms, facts, *_columns(text)])
    return int.from_bytes(blake2b(whole.encode(errors="replace"), digest_size=7).digest())


def current_on(details: Details, day: str | None) -> str | None:
    """Return the last day on which a copy is known to have been current. `day` is its file's."""
    return max(filter(None, (day, details.revised)), default=None)


class Stored(NamedTuple):
    """What became of some full entries.

    The `overtaken` ones are older than the copy that the cache has. `came_with` has the terms of
    each offset and text that was taken. `changed` are those that differ from the last copy.
    """

    overtaken: set[int]
    came_with: dict[tuple[int, Part], str]
    changed: set[int]


def _numbers(lists: Iterable[str]) -> Iterable[int]:
    return map(int, filter(None, ",".join(lists).split(",")))


def _given(first: Any, second: Any) -> Any:
    return second if first is None or first == "" else first


class DetailWriter:
    """Writes `details` and `texts` inside the caller's transaction."""

    def __init__(self, rows: Rows, indexes: IndexWriter) -> None:
        self._rows, self._indexes = rows, indexes

    def digests(self, numbers: Iterable[int]) -> dict[int, int | None]:
        """Return the digests of those of the entries that are stored in full."""
        return dict(self._rows.numbered("details", numbers, "number, digest"))

    def put(self, records: list[Record], origin: int, day: str | None) -> Stored:
        """Store distinct full entries, which are as of `day` if it is known.

        What a copy lacks stays as it is. A copy that is older than the stored one only fills gaps.
        """
        stored = Stored(set(), {}, set())
        if not records:
            return stored
        numbers = [record.number for record in records]
        known = {row[0]: row for row in self._rows.numbered("details", numbers, _COLUMNS)}
        with_text = {row[0]: row[1:] for row in self._rows.numbered("texts", known)}
        with_lines = {row[0] for row in self._rows.numbered("formula_lines", known, "number")}
        rows: list[tuple[Any, ...]] = []
        texts: list[tuple[Any, ...]] = []
        for record in records:
            assert record.details
            offset, keywords, references, citations, text, _ = record.details
            number, dated = record.number, current_on(record.details, day)
            cites = ",".join(map(str, references))
            row: tuple[Any, ...] = (number, origin, offset, citations, ",".join(keywords), cites)
            row += (digest(record), dated)
            before, columns = known.get(number), _columns(text)
            is_older = bool(before and dated and before.dated and dated < before.dated)
            if is_older:
                stored.overtaken.add(number)
            if offset is not None and not (is_older and known[number].first_offset is not None):
                stored.came_with[number, "offset"] = record.terms
            if number in with_text:
                takes_text = any(columns) and not (is_older and any(with_text[number]))
            else:
                takes_text = any(columns) or number not in with_lines
            if takes_text:
                stored.came_with[number, "text"] = record.terms
                if columns != with_text.get(number):
                    texts.append((number, *columns))
            if before and is_older:
                row = tuple(map(_given, before, row))
            elif before:  # a copy that has a text and cites nobody has dropped its citations
                cites = cites if any(columns) else cites or before.refers_to
                row = (*map(_given, row[:5], before), cites, *row[6:])
            if not before or before.digest != row[6]:
                stored.changed.add(number)
            rows.append(row)
        self._indexes.recite(
            _numbers(row.refers_to for row in known.values()), _numbers(row[5] for row in rows)
        )
        self._rows.write("INSERT OR REPLACE INTO details VALUES (?, ?, ?, ?, ?, ?, ?, ?)", rows)
        self._drop_texts([row[0] for row in texts if row[0] in known])
        self._add_texts(sorted(texts))
        return stored

    def forget(self, numbers: list[int]) -> None:
        """Drop all that is stored of these entries here."""
        if numbers:
            cites = (row.refers_to for row in self._rows.details(numbers).values())
            self._indexes.recite(_numbers(cites), ())
            self._drop_texts(numbers)
            for table in ("details", "versions"):
                self._rows.write(f"DELETE FROM {table} WHERE number = ?", [(n,) for n in numbers])

    def _add_texts(self, rows: list[tuple[Any, ...]]) -> None:
        self._rows.write("INSERT INTO texts VALUES (?, ?, ?, ?, ?, ?, ?, ?)", rows)
        self._rows.write(
            f"INSERT INTO passages(rowid, {_INDEXED}) VALUES (?, ?, ?, ?, ?)",
            [(*row[:3], *row[6:]) for row in rows],
        )

    def _drop_texts(self, numbers: list[int]) -> None:
        """The index keeps no text, so it must be told what it is to forget."""
        indexed = self._rows.numbered("texts", numbers, f"number, {_INDEXED}")
        self._rows.write(
            f"INSERT INTO passages(passages, rowid, {_INDEXED}) VALUES ('delete', ?, ?, ?, ?, ?)",
            list(map(tuple, indexed)),
        )
        for table in ("texts", "formula_lines"):
            self._rows.write(f"DELETE FROM {table} WHERE number = ?", [(n,) for n in numbers])
