"""What the cache remembers of past downloads, and so what need not be asked for again."""

from collections.abc import Iterable
from datetime import UTC, datetime, timedelta
from typing import Literal, NamedTuple

from oeiswb.cache.database import Database
from oeiswb.core.anumbers import anumber
from oeiswb.formats.records import frame, length, unframe

# A real b-file may be uploaded for an entry that had a synthesized one, or none.
STAND_IN_LIFE = timedelta(days=30)
# A refresh that was interrupted longer ago than this starts again.
REFRESH_LIFE = timedelta(days=2)

# Of a row with a `number`: its whole text is cached, and is that of its listed terms.
_HAS_ITS_TEXT = (
    "number IN (SELECT number FROM texts) "
    "AND number NOT IN (SELECT number FROM versions WHERE shift IS NOT 0)"
)


class Validators(NamedTuple):
    """What one server said of a path, by which it can tell later that nothing has changed."""

    server: str
    etag: str | None = None
    last_modified: str | None = None


def entry_path(number: int) -> str:
    """Return the path of an entry's JSON. Unpadded, it would be redirected and lose its query."""
    return f"/{anumber(number)}?fmt=json"


def bfile_path(number: int) -> str:
    """Return the path of an entry's b-file."""
    return f"/{anumber(number)}/b{number:06d}.txt"


def _within(life: timedelta, stored_at: str) -> bool:
    return datetime.fromisoformat(stored_at) > datetime.now(UTC) - life


def recall(cache: Database, path: str) -> Validators | None:
    """Return what a server last said of a path."""
    rows = cache._rows("SELECT server, etag, last_modified FROM downloads WHERE path = ?", path)
    return Validators(*rows[0]) if rows else None


def recall_for(
    cache: Database, table: Literal["details", "bfiles"], number: int, server: str, path: str
) -> Validators | None:
    """Like `recall`, unless the stored copy has since come from elsewhere, or is not whole."""
    query = f"SELECT location FROM {table} JOIN origins ON id = origin WHERE number = ?"
    whole = "problem = ''" if table == "bfiles" else _HAS_ITS_TEXT
    query += f" AND {whole}"
    return recall(cache, path) if cache._rows(query, number) == [(server + path,)] else None


def cached_entries(cache: Database, numbers: Iterable[int]) -> set[int]:
    """Return those of the entries that are cached in full, in the version that is listed."""
    query = f"SELECT number FROM details WHERE number IN {{}} AND {_HAS_ITS_TEXT}"
    return {number for (number,) in cache._rows_for(query, numbers)}


def has_bfile(cache: Database, number: int, server: str) -> bool:
    """Tell whether asking for a b-file would be of no use.

    That is so if a sound one is cached, or the server was lately found to have none. One that
    stops at a bad line is not sound. Nor is a copy from elsewhere that disagrees with its entry
    or has fewer terms, since it is damaged or out of date.
    """
    path = bfile_path(number)
    query = "SELECT checked_at FROM downloads WHERE path = ? AND server = ?"
    times = [checked_at for (checked_at,) in cache._rows(query, path, server)]
    for problem, synthesized, location, stored_at, disagreement, terms, listed in cache._rows(
        "SELECT problem, synthesized, location, stored_at, disagreement, b.terms, listed "
        "FROM bfiles b JOIN origins ON id = origin JOIN entries USING (number) WHERE number = ?",
        number,
    ):
        if problem:
            return False
        if synthesized:
            times.append(stored_at)
        elif location == server + path or not (disagreement or length(terms) < listed):
            return True
    return any(_within(STAND_IN_LIFE, time) for time in times)


def fetch_advice(cache: Database, number: int) -> str:
    """Say which command may bring more terms of an entry."""
    ((problem, asked),) = cache._rows(
        "SELECT (SELECT problem FROM bfiles WHERE number = ?), "
        "EXISTS (SELECT 1 FROM downloads WHERE path = ?)",
        number,
        bfile_path(number),
    )
    command = f"oeiswb fetch {anumber(number)}"
    if problem:
        return f"Its b-file is read only up to {problem} `{command}` asks for it again."
    if problem is None and not asked:
        return f"`{command}` gets its b-file, which may have more."
    return f"`{command} --refresh` asks whether its b-file has more by now."


def stored_terms(cache: Database, number: int) -> tuple[str, int]:
    """Return an entry's listed terms, framed, and the number of terms in use."""
    for terms, listed in cache._rows("SELECT terms, listed FROM entries WHERE number = ?", number):
        return frame(unframe(terms, listed)), length(terms)
    return "", 0


def refreshed_paths(cache: Database, batch: str) -> set[str]:
    """Return the paths that a refresh had dealt with when it was lately interrupted."""
    rows = cache._rows("SELECT path, checked_at FROM refreshed WHERE batch = ?", batch)
    return {path for path, checked_at in rows if _within(REFRESH_LIFE, checked_at)}
