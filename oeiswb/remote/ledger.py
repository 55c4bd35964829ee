"""What the cache remembers of past downloads, and so what need not be asked for again."""

from collections.abc import Iterable
from datetime import UTC, datetime, timedelta

from oeiswb.cache import connection, schema
from oeiswb.cache.store import Cache
from oeiswb.cache.writer import Writer, now
from oeiswb.core.anumbers import anumber
from oeiswb.remote.client import Validators

# A real b-file may be uploaded for an entry that had a synthesized one, or none.
STAND_IN_LIFE = timedelta(days=30)


def entry_path(number: int) -> str:
    """Return the path of an entry's JSON. Unpadded, it would be redirected and lose its query."""
    return f"/{anumber(number)}?fmt=json"


def bfile_path(number: int) -> str:
    """Return the path of an entry's b-file."""
    return f"/{anumber(number)}/b{number:06d}.txt"


def require_writable(cache: Cache) -> None:
    """Refuse to download what could not be stored."""
    if connection.is_read_only(cache.path):
        raise connection.read_only_error(cache.path)


def remember(writer: Writer, path: str, validators: Validators) -> None:
    """Record that a path was asked for just now, and what the server said of it."""
    writer.put(schema.downloads, [{"path": path, "checked_at": now(), **validators._asdict()}])


def recall(cache: Cache, path: str) -> Validators | None:
    """Return what a server last said of a path."""
    rows = cache._rows("SELECT server, etag, last_modified FROM downloads WHERE path = ?", path)
    return Validators(*rows[0]) if rows else None


def recall_for(cache: Cache, table: str, number: int, server: str, path: str) -> Validators | None:
    """Like `recall`, unless the row in `details` or `bfiles` has since come from elsewhere."""
    query = f"SELECT location FROM {table} JOIN origins ON id = origin WHERE number = ?"
    return recall(cache, path) if cache._rows(query, number) == [(server + path,)] else None


def cached_entries(cache: Cache, numbers: Iterable[int]) -> set[int]:
    """Return those of the entries that are cached in full, and not only from the dumps."""
    query = "SELECT number FROM details WHERE number IN {}"
    return {number for (number,) in cache._rows_for(query, numbers)}


def has_bfile(cache: Cache, number: int, server: str) -> bool:
    """Tell whether a real b-file is cached, or the server was lately found to have none."""
    stored = cache._rows(
        "SELECT synthesized, stored_at FROM bfiles JOIN origins ON id = origin WHERE number = ?",
        number,
    )
    if stored and not stored[0][0]:
        return True
    asked = cache._rows(
        "SELECT checked_at FROM downloads WHERE path = ? AND server = ?", bfile_path(number), server
    )
    oldest = datetime.now(UTC) - STAND_IN_LIFE
    return any(datetime.fromisoformat(row[-1]) > oldest for row in stored + asked)
