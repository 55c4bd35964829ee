"""Keeping what is derived from entries in step with them: three indexes, citations and fame."""

from collections import Counter
from collections.abc import Iterable, Iterator

from sqlalchemy import Connection

from oeiswb.cache.batches import Batch, IndexRows, index_rows
from oeiswb.cache.fame import coverage, fame
from oeiswb.cache.gram_writer import GramWriter
from oeiswb.cache.head_writer import HeadWriter
from oeiswb.cache.rows import EntryRow, Rows
from oeiswb.core.anumbers import cited

_RERANKED_AT_ONCE = 5000
_ADD_COUNTS = (
    "INSERT INTO {} VALUES (?, ?) ON CONFLICT (number) DO UPDATE SET count = count + excluded.count"
)


class IndexWriter:
    """Is shown each row before it is stored, and must be finished before the commit."""

    def __init__(self, db: Connection) -> None:
        self._rows = Rows(db)
        self._grams = GramWriter(db)
        self._heads = HeadWriter(self._rows)
        self._mentioned: set[int] = set()  # entries whose stored fame is out of date
        self._citers: Counter[int] = Counter()  # changes to `citers` that are still to be stored
        self._share: float = db.exec_driver_sql("SELECT share FROM coverage").scalar_one()
        self._may_cover_more = False

    def recite(self, before: Iterable[int], after: Iterable[int]) -> None:
        """Note which entries some full entries used to cite, and which they cite now."""
        self._citers.update(after)
        self._citers.subtract(before)
        self._may_cover_more = True

    def update(self, changes: list[tuple[EntryRow, EntryRow]], batch: Batch | None) -> None:
        """Index each (old, new) pair of rows, which may come of a batch, and set its new fame."""
        self._rename([(new.number, old.name, new.name) for old, new in changes])
        retermed = {new.number: new.terms for old, new in changes if new.terms != old.terms}
        for indexed in _index_rows(retermed, batch):
            self._grams.add(indexed.postings)
            self._heads.add(indexed.heads)
        self._rank([new for _, new in changes])

    def finish(self) -> None:
        """Write what was held back."""
        self._count_citers()
        numbers = sorted(self._mentioned)
        for start in range(0, len(numbers), _RERANKED_AT_ONCE):
            found = self._rows.select(
                "SELECT number, staple, name FROM entries WHERE number IN {}",
                numbers[start : start + _RERANKED_AT_ONCE],
            )
            rows = [EntryRow(number, staple=staple, name=name) for number, staple, name in found]
            self._rank(rows)
            self._rows.write(
                "UPDATE entries SET fame = ? WHERE number = ?", [(r.fame, r.number) for r in rows]
            )
        self._grams.flush()
        self._heads.flush()

    def _count_citers(self) -> None:
        changes = sorted((number, more) for number, more in self._citers.items() if more)
        self._rows.write(_ADD_COUNTS.format("citers"), changes)
        self._mentioned.update(number for number, _ in changes)
        self._citers.clear()
        if self._share < 0:  # a migration has counted the citations
            self._mentioned.update(self._rows.numbers("citers"))
            self._may_cover_more = True
        if self._may_cover_more and (share := coverage(self._rows.count("details"))) != self._share:
            self._share = share
            self._rows.write("UPDATE coverage SET share = ?", [(share,)])
            self._mentioned.update(self._rows.numbers("mentions"))

    def _rename(self, names: list[tuple[int, str, str]]) -> None:
        gone = [(number, old) for number, old, new in names if old and old != new]
        come = [(number, new) for number, old, new in names if old != new]
        self._rows.write("INSERT INTO names(names, rowid, name) VALUES ('delete', ?, ?)", gone)
        self._rows.write("INSERT INTO names(rowid, name) VALUES (?, ?)", come)
        mentions = Counter(_mentions(come))
        mentions.subtract(_mentions(gone))
        self._rows.write(_ADD_COUNTS.format("mentions"), list(mentions.items()))
        self._mentioned.update(mentions)

    def _rank(self, rows: list[EntryRow]) -> None:
        numbers = [row.number for row in rows]
        mentions = dict(self._rows.numbered("mentions", numbers))
        citers = dict(self._rows.numbered("citers", numbers))
        found = self._rows.numbered("details", numbers, "number, keywords, citations")
        details = {number: (words.split(","), stated) for number, words, stated in found}
        for row in rows:
            keywords, citations = details.get(row.number, ((), None))
            row.fame = fame(
                row.number,
                row.name,
                mentions.get(row.number, 0),
                keywords,
                citations,
                row.staple,
                citers.get(row.number, 0),
                self._share,
            )
        self._mentioned.difference_update(numbers)
        self._heads.rank({row.number: row.fame for row in rows})


def _index_rows(terms: dict[int, str], batch: Batch | None) -> Iterator[IndexRows]:
    """Take a batch's own index rows where its terms are those in use, and work out the others."""
    if terms and batch and batch.indexed:
        given = batch.terms
        if same := [number for number, used in terms.items() if given.get(number) == used]:
            yield batch.indexed.only(same)
        terms = {number: used for number, used in terms.items() if given.get(number) != used}
    if terms:
        yield index_rows(terms)


def _mentions(names: list[tuple[int, str]]) -> list[int]:
    return [n for number, name in names if "A" in name for n in cited(name) if n != number]
