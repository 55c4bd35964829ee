"""Reading the cache."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from oeiswb.cache import connection
from oeiswb.cache.database import Database
from oeiswb.cache.downloads import fetch_advice
from oeiswb.cache.texts import texts
from oeiswb.core.anumbers import anumber, number_of
from oeiswb.core.errors import NotCachedError
from oeiswb.formats.records import FullText, integers

if TYPE_CHECKING:
    from oeiswb.core.sequence import Finite

_REMEMBERED_CHARACTERS = 20_000_000
_CHARACTERS_PER_SEQUENCE = 500  # what a sequence takes besides its terms


class Origin(NamedTuple):
    """Where data came from and when. `kind` is starter, stripped, names, entry or b-file."""

    kind: str
    location: str
    stored_at: str
    dated: str | None


class CachedEntry(NamedTuple):
    """What is cached of one entry.

    `keywords` and `references` are None until it is fetched, though the starter set marks its
    own tables `tabl` or `tabf`. If the starter set continues the OEIS's terms, `computed_after`
    is the number of those. `formulas` are the lines of its formulas and comments, or None if it
    was not fetched, or was fetched before they were kept. `text` has each field apart, or is None
    if the whole text is not cached. `citations` is the count that the OEIS gave, and `cited_by`
    the number of cached full entries that cite this one.
    """

    number: int
    name: str
    terms: list[int]
    offset: int | None
    origin: Origin | None
    listed: int
    listed_origin: Origin | None
    keywords: tuple[str, ...] | None
    references: tuple[int, ...] | None
    citations: int | None
    bfile_notes: tuple[str, ...]
    computed_after: int | None = None
    formulas: tuple[str, ...] | None = None
    text: FullText | None = None
    cited_by: int = 0

    @property
    def computed(self) -> bool:
        """Tell whether the terms are the starter set's, not the OEIS's own."""
        return self.origin is not None and self.origin.kind == "starter"


class Scope(NamedTuple):
    """What a search has searched: entries from the OEIS, computed ones, and the dump's date."""

    entries: int
    computed: int
    dated: str | None

    def __str__(self) -> str:
        starter = f"the {self.computed:,} computed entries of the starter set"
        if not self.entries:
            return starter
        real = f"the {self.entries:,} cached entries" + (f" of {self.dated}" if self.dated else "")
        return f"{real} and {starter}" if self.computed else real

    def as_json(self) -> dict[str, Any]:
        return {**self._asdict(), "description": str(self)}


class _Sequences(dict[int, "Finite"]):
    """The entries that were read lately, and about how many characters they take."""

    size = 0


def _prepared(path: Path) -> Path:
    from oeiswb.cache.setup import prepared  # only now is SQLAlchemy worth its time

    return prepared(path)


class Cache(Database):
    """The local store of OEIS entries. On first use it is created, with the starter set.

    `path` defaults to `OEISWB_DB`, or else to a file in the user's data folder. A cache may be
    used from any thread.

    >>> with Cache() as cache:
    ...     cache.sequence("A000040").take(5)
    [2, 3, 5, 7, 11]
    """

    def __init__(self, path: str | Path | None = None) -> None:
        place = Path(path or connection.default_path())
        super().__init__(place.expanduser().absolute(), _prepared)

    def __repr__(self) -> str:
        return f"Cache({str(self.path)!r})"

    def __reduce__(self) -> tuple[type[Cache], tuple[Path]]:
        """Let another process open the same file."""
        return Cache, (self.path,)

    def __contains__(self, entry: str | int) -> bool:
        """Tell whether an entry has cached terms."""
        query = "SELECT 1 FROM entries WHERE number = ? AND terms_origin IS NOT NULL"
        return bool(self._rows(query, number_of(entry)))

    def sequence(self, entry: str | int) -> Finite:
        """Return an entry's cached terms, from its b-file where there is one."""
        number = entry if isinstance(entry, int) else number_of(entry)
        with self._turn:
            remembered = self._kept(_Sequences, _Sequences)
            if number not in remembered:
                from oeiswb.core.sequence import Finite

                rows = self._rows("SELECT terms FROM entries WHERE number = ?", number)
                if not rows or not rows[0][0]:
                    raise _not_cached(number)
                if remembered.size > _REMEMBERED_CHARACTERS:
                    remembered.clear()
                    remembered.size = 0
                remembered.size += len(rows[0][0]) + _CHARACTERS_PER_SEQUENCE
                remedy = f" {fetch_advice(self, number)}"
                remembered[number] = Finite(integers(rows[0][0]), anumber(number), remedy, number)
            return remembered[number]

    def entry(self, entry: str | int) -> CachedEntry:
        """Return everything that is cached of an entry."""
        number = number_of(entry)
        rows = self._rows(
            "SELECT name, e.terms, e.first_index, terms_origin, listed, listed_origin, "
            "coalesce(d.keywords, nullif(s.keywords, '')), refers_to, citations, problem, "
            "disagreement, continues, coalesce(count, 0) FROM entries e "
            "LEFT JOIN details d USING (number) LEFT JOIN citers USING (number) "
            "LEFT JOIN bfiles USING (number) LEFT JOIN starter s USING (number) WHERE number = ?",
            number,
        )
        if not rows:
            raise _not_cached(number)
        name, terms, offset, origin, listed, listed_origin, keywords, refers_to, *rest = rows[0]
        citations, problem, disagreement, computed_after, cited_by = rest
        text = texts(self, [number]).get(number)
        notes = (problem and f"The b-file is read only up to {problem}", disagreement)
        return CachedEntry(
            number,
            name,
            integers(terms),
            offset,
            self._origin(origin),
            listed,
            self._origin(listed_origin),
            None if keywords is None else tuple(filter(None, keywords.split(","))),
            None if refers_to is None else tuple(map(int, filter(None, refers_to.split(",")))),
            citations,
            tuple(filter(None, notes)),
            computed_after,
            text.formulas + text.comments if text else self._mixed_lines(number),
            text,
            cited_by,
        )

    def _mixed_lines(self, number: int) -> tuple[str, ...] | None:
        rows = self._rows("SELECT lines FROM formula_lines WHERE number = ?", number)
        return tuple(filter(None, rows[0][0].split("\n"))) if rows else None

    def names(self, numbers: Iterable[int]) -> dict[int, str]:
        """Return the names of those entries that are cached."""
        return dict(self._rows_for("SELECT number, name FROM entries WHERE number IN {}", numbers))

    def computed(self, numbers: Iterable[int]) -> set[int]:
        """Return those of the entries whose terms are the starter set's."""
        query = (
            "SELECT number FROM entries JOIN origins ON id = terms_origin "
            "WHERE number IN {} AND kind = 'starter'"
        )
        return {number for (number,) in self._rows_for(query, numbers)}

    def scope(self) -> Scope:
        """Count what a search looks through."""
        return self._kept(Scope, self._count)

    def _count(self) -> Scope:
        ((total, computed, dated),) = self._rows(
            "SELECT count(terms_origin), "
            "total(terms_origin = (SELECT id FROM origins WHERE kind = 'starter')), "
            "(SELECT max(dated) FROM origins WHERE kind = 'stripped') FROM entries"
        )
        return Scope(total - int(computed), int(computed), dated)

    def _origin(self, origin: int | None) -> Origin | None:
        query = "SELECT kind, location, stored_at, dated FROM origins WHERE id = ?"
        return next((Origin(*row) for row in self._rows(query, origin)), None)


def _not_cached(number: int) -> NotCachedError:
    name = anumber(number)
    return NotCachedError(
        f"{name} is not in the cache. Get it with `oeiswb fetch {name}`, or get every entry with "
        "`oeiswb sync`."
    )
