"""Reading and writing rows inside a write transaction, with plain tuples for speed."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from sqlalchemy import Connection

from oeiswb.cache import schema
from oeiswb.cache.database import in_list
from oeiswb.formats.records import frame, length, unframe

_COLUMNS = schema.entries.columns.keys()
_VALUES = attrgetter(*_COLUMNS)
_DENSE = 10  # numbers are close together if at least one in so many is wanted


@dataclass(slots=True)
class EntryRow:
    """A row of `entries`, with its columns in order."""

    number: int
    fame: float = 0.0
    staple: bool = False
    listed: int = 0
    listed_origin: int | None = None
    terms_origin: int | None = None
    first_index: int | None = None
    step: int = 1
    name: str = ""
    terms: str = ""

    def copy(self) -> "EntryRow":
        return EntryRow(*_VALUES(self))

    def listed_terms(self) -> str:
        """Return the entry's own terms, without those that its b-file adds."""
        whole = length(self.terms) == self.listed
        return self.terms if whole else frame(unframe(self.terms, self.listed))


class Rows:
    """The tables as a writer sees them, its own changes included."""

    def __init__(self, db: Connection) -> None:
        self._db = db

    def select(self, statement: str, numbers: Iterable[int]) -> Sequence[Any]:
        """Run a query whose `{}` stands for a list of numbers."""
        wanted = list(numbers)
        return self._db.exec_driver_sql(*in_list(statement, wanted)).all() if wanted else []

    def numbered(self, table: str, numbers: Iterable[int], columns: str = "*") -> Sequence[Any]:
        """Return the rows that a table has for some entries."""
        wanted = set(numbers)
        if wanted and max(wanted) - min(wanted) < _DENSE * len(wanted):
            # A dump asks for a whole stretch of numbers, of which most tables have few.
            query = f"SELECT number FROM {table} WHERE number BETWEEN ? AND ?"
            stored = self._db.exec_driver_sql(query, (min(wanted), max(wanted)))
            wanted.intersection_update(stored.scalars().all())
        return self.select(f"SELECT {columns} FROM {table} WHERE number IN {{}}", wanted)

    def numbers(self, table: str) -> Sequence[int]:
        """Return all the entries for which a table has a row."""
        return self._db.exec_driver_sql(f"SELECT number FROM {table}").scalars().all()

    def count(self, table: str) -> int:
        """Count a table's rows."""
        return int(self._db.exec_driver_sql(f"SELECT count(*) FROM {table}").scalar_one())

    def write(self, statement: str, rows: list[tuple[Any, ...]]) -> None:
        """Run a statement once for each row."""
        if rows:
            self._db.exec_driver_sql(statement, rows)

    def entries(self, numbers: Iterable[int]) -> dict[int, EntryRow]:
        """Return those of the entries that are stored."""
        rows = self.numbered("entries", numbers)
        return {row[0]: EntryRow(*row) for row in rows}

    def put_entries(self, rows: Iterable[EntryRow]) -> None:
        """Store entries, each in place of any with its number."""
        marks = ", ".join("?" * len(_COLUMNS))
        self.write(f"INSERT OR REPLACE INTO entries VALUES ({marks})", list(map(_VALUES, rows)))

    def bfiles(self, numbers: Iterable[int]) -> dict[int, Any]:
        """Return the rows of `bfiles` for those entries that have one."""
        rows = self.numbered("bfiles", numbers)
        return {row.number: row for row in rows}

    def starter(self, numbers: Iterable[int]) -> dict[int, Any]:
        """Return the rows of `starter` for those entries that have one."""
        rows = self.numbered("starter", numbers)
        return {row.number: row for row in rows}

    def details(self, numbers: Iterable[int]) -> dict[int, Any]:
        """Return the rows of `details` for those entries that have one."""
        rows = self.numbered("details", numbers)
        return {row.number: row for row in rows}
