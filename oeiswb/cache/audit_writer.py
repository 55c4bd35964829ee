"""Storing an audit as it goes. Each call is one transaction, so an interruption loses little."""

import secrets
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager

from oeiswb.cache.audits import WHOLE, StoredEntry, StoredLine
from oeiswb.cache.database import in_list
from oeiswb.cache.rows import Rows
from oeiswb.cache.store import Cache
from oeiswb.cache.transaction import transaction
from oeiswb.core.progress import Progress


def replace_audited(
    cache: Cache,
    numbers: Collection[int],
    entries: Sequence[StoredEntry],
    lines: Sequence[StoredLine],
    progress: Progress,
) -> None:
    """Forget the audit of some entries, and store other rows in its place."""
    with transaction(cache.path, progress) as db:
        for table, rows in (("audited", entries), ("audited_lines", lines)):
            db.exec_driver_sql(*in_list(f"DELETE FROM {table} WHERE number IN {{}}", numbers))
            if rows:
                marks = ", ".join("?" * len(rows[0]))
                Rows(db).write(f"INSERT INTO {table} VALUES ({marks})", list(map(tuple, rows)))


@contextmanager
def completing(cache: Cache, digest: int, progress: Progress) -> Iterator[None]:
    """Mark the audit as complete after a block, unless entries were written during it."""
    begun = -1 - secrets.randbits(60)  # no digest, and not the mark of another process
    replace_audited(cache, [WHOLE], [StoredEntry(WHOLE, begun, "", None)], [], progress)
    yield
    with transaction(cache.path, progress) as db:
        update = "UPDATE audited SET digest = ? WHERE number = ? AND digest = ?"
        db.exec_driver_sql(update, (digest, WHOLE, begun))
